package cuts_test

import (
	"context"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// Three items that weigh 5, 6 and 7 fill a knapsack of 10 only in fractions: no two of them fit.
func ExampleRelaxation() {
	knapsack := cuts.Inequality{Upper: intervals.Of(10)}
	for x, weight := range []int64{5, 6, 7} {
		knapsack.Terms = append(knapsack.Terms, cuts.Term{Coef: intervals.Of(weight), Var: cuts.Var(x)})
	}
	rows := []*cuts.Derivation{cuts.Given(knapsack, cuts.Slot{})}
	box := slices.Repeat([]intervals.Interval{intervals.New(0, 1)}, 3)
	point := cuts.Point{Offset: []float64{0.8, 1, 0}}

	r, err := cuts.NewRelaxation(rows, box, point, cuts.Quota{Cuts: 10, Terms: 10})
	if err != nil {
		fmt.Println(err)
		return
	}
	ctx := context.Background()
	for _, cut := range r.Select(slices.Concat(r.Cliques(ctx), r.Covers(ctx))) {
		fmt.Println(cut.Inequality())
	}
	// Output: x0 + x1 + x2 <= 1
}
