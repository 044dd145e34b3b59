package proptest_test

import (
	"fmt"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

func ExampleProblem_Solutions() {
	const x, y linear.Var = 0, 1
	p := proptest.Problem{
		Box: []intervals.Interval{intervals.New(0, 20), intervals.New(1, 8)},
		Rows: []linear.Constraint{
			linear.Sum(x.Times(3), y.Times(-5)).Equal(4),
			linear.Sum(x.Times(1), y.Times(1)).Below(20),
		},
	}
	fmt.Print(p)
	fmt.Println(p.Solutions())
	// Output:
	// x0 in 0..20
	// x1 in 1..8
	// 4 <= 3 x0 - 5 x1 <= 4
	// 1 x0 + 1 x1 < 20
	// [[3 1] [8 4]] <nil>
}

func ExampleMixedProblem_Best() {
	const x, n linear.Var = 0, 1
	p := proptest.MixedProblem{
		Vars: []proptest.Variable{{IsReal: true}, {Range: linear.RangeOf(intervals.New(0, 3))}},
		Rows: []linear.Constraint{
			linear.Sum(x.Times(3), n.Times(-2)).AtMost(0),
			linear.Sum(x.Times(3), n.Times(4)).AtMost(10),
		},
	}
	fmt.Println(p.Best(linear.Objective{Sum: linear.Sum(x.Times(1)), Maximize: true}))
	// Output: optimal 2/3 <nil>
}
