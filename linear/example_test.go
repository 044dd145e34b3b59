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
