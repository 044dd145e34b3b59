package linear_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func ExamplePropagate() {
	sys := linear.NewSystem()
	x, y := sys.Var("x", intervals.New(0, 9)), sys.Var("y", intervals.New(1, 8))
	sys.Add("balance", linear.Sum(x.Times(3), y.Times(-5)).Equal(4))

	result, err := linear.Propagate(context.Background(), sys)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status(), result.Interval(x), result.Interval(y))
	// Output: fixpoint 3..8 1..4
}

// The bounds rule is not idempotent: 3x − 5y = 4 needs two applications.
func ExampleConstraint_Narrow() {
	const x, y linear.Var = 0, 1
	balance := linear.Sum(x.Times(3), y.Times(-5)).Equal(4)

	box := []intervals.Interval{intervals.New(0, 9), intervals.New(1, 8)}
	for range 3 {
		var err error
		if box, err = balance.Narrow(box); err != nil {
			log.Fatal(err)
		}
		fmt.Println(box)
	}
	// Output:
	// [3..9 1..4]
	// [3..8 1..4]
	// [3..8 1..4]
}

func ExampleCut_Derivation() {
	sys := linear.NewSystem()
	x, y := sys.Var("x", intervals.New(0, 9)), sys.Var("y", intervals.New(0, 9))
	sys.Add("load", linear.Sum(x.Times(4), y.Times(6)).AtMost(21))

	result, err := linear.Propagate(context.Background(), sys)
	if err != nil {
		log.Fatal(err)
	}
	for _, cut := range result.Cuts() {
		d := cut.Derivation()
		fmt.Println(d.Inequality(), "rounds down")
		for _, p := range d.Premises() {
			fmt.Printf("%v/%v of %v\n", p.Multiplier, d.Divisor(), p.From.Inequality())
		}
	}
	// Output:
	// 2x0 + 3x1 <= 10 rounds down
	// 1/2 of 4x0 + 6x1 <= 21
}

func ExampleLimit() {
	fmt.Println(linear.Inclusive(linear.Int(7)))
	fmt.Println(linear.Strict(linear.Int(7)))
	fmt.Println(linear.Limit{})
	// Output:
	// 7
	// 7 (strict)
	// none
}

// Two kilns fire 9.5 tonnes between them. Lighting one has a cost, and so has each tonne.
func ExampleSystem_Real() {
	decimal := func(text string) linear.Limit {
		n, _ := linear.Decimal(text)
		return linear.Inclusive(n)
	}
	sys := linear.NewSystem()
	x, y := sys.Real("x", linear.Range{Lower: decimal("0")}), sys.Real("y", linear.Range{Lower: decimal("0")})
	litX, litY := sys.Var("litX", intervals.New(0, 1)), sys.Var("litY", intervals.New(0, 1))
	sys.Add("demand", linear.Constraint{Sum: linear.Sum(x.Times(1), y.Times(1)), Lower: decimal("9.5")})
	sys.Add("kilnX", linear.Sum(x.Times(3), litX.Times(-20)).AtMost(0))
	sys.Add("kilnY", linear.Sum(y.Times(1), litY.Times(-8)).AtMost(0))
	sys.Minimize(linear.Sum(x.Times(2), y.Times(3), litX.Times(10), litY.Times(4)))

	result, _ := linear.Propagate(context.Background(), sys)
	fmt.Println(result.Range(x), result.Range(litY))
	answer, _ := linear.Solve(context.Background(), sys)
	fmt.Println(answer.Status, answer.Objective, answer.Values[x], answer.Values[y])
	// Output:
	// 1.5..6.666666667 1..1
	// optimal 215/6 20/3 17/6
}

func ExampleWithDuals() {
	sys := linear.NewSystem()
	fromZero := linear.Range{Lower: linear.Inclusive(linear.Int(0))}
	oats, soy := sys.Real("oats", fromZero), sys.Real("soy", fromZero)
	energy := sys.Add("energy", linear.Sum(oats.Times(3), soy.Times(2)).AtLeast(12))
	sys.Add("protein", linear.Sum(oats.Times(1), soy.Times(3)).AtLeast(7))
	sys.Minimize(linear.Sum(oats.Times(4), soy.Times(6)))

	answer, err := linear.Solve(context.Background(), sys, linear.WithDuals())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Objective, answer.Values[oats], answer.Values[soy], answer.Duals[energy])
	// Output: 142/7 22/7 9/7 6/7
}
