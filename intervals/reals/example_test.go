package reals_test

import (
	"context"
	"fmt"
	"math"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals/reals"
)

// A rectangle has area 2 and half a perimeter of 4.5. Its shorter side is at most 1.
func Example() {
	const short, long, area reals.Var = 0, 1, 2
	box := []reals.Interval{short: reals.New(0, 1), long: reals.New(0, math.Inf(1)), area: reals.New(2, 2)}
	box, outcome, err := reals.Narrow(context.Background(), fixpoint.Loop{Budget: 10_000}, box,
		reals.Product(short, long, area),
		reals.Linear(reals.New(4.5, 4.5), reals.Term{Coef: 1, Var: short}, reals.Term{Coef: 1, Var: long}))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(outcome, box[short], box[long])
	// Output: stable [0.4999999999999999, 0.5000000000000001] [3.9999999999999996, 4.000000000000001]
}

func ExampleInterval_Div() {
	one := reals.New(1, 1)
	fmt.Println(one.Div(reals.New(4, 4)))
	fmt.Println(one.Div(reals.New(3, 3)))
	fmt.Println(one.Div(reals.New(0, 2)))
	// Output:
	// [0.25, 0.25]
	// [0.3333333333333333, 0.33333333333333337]
	// [0.5, +Inf]
}
