package cuts_test

import (
	"context"
	"fmt"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// Any two of three variables add up to at most 1. Half the sum of those rows says that all three do.
func ExampleRound() {
	one := intervals.Of(1)
	var premises []cuts.Premise
	for x := range cuts.Var(3) {
		pair := cuts.Inequality{Terms: []cuts.Term{{Coef: one, Var: x}, {Coef: one, Var: (x + 1) % 3}}, Upper: one}
		premises = append(premises, cuts.Given(pair, cuts.Slot{Index: int32(x)}).Times(one))
	}
	cut, err := cuts.Round(intervals.Of(2), premises...)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(cut.Inequality())
	// Output: x0 + x1 + x2 <= 1
}

func ExampleFast() {
	row := func(index int32, a, b, upper int64) *cuts.Derivation {
		terms := []cuts.Term{{Coef: intervals.Of(a), Var: 0}, {Coef: intervals.Of(b), Var: 1}}
		return cuts.Given(cuts.Inequality{Terms: terms, Upper: intervals.Of(upper)}, cuts.Slot{Index: index})
	}
	rows := []*cuts.Derivation{row(0, 1, 1, 3), row(1, 1, -1, 0)}
	for _, cut := range cuts.Fast(context.Background(), rows) {
		for _, p := range cut.Premises() {
			fmt.Printf("%v times %v\n", p.Multiplier, p.From.Inequality())
		}
		fmt.Printf("over %v gives %v\n", cut.Divisor(), cut.Inequality())
	}
	// Output:
	// 1 times x0 - x1 <= 0
	// 1 times x0 + x1 <= 3
	// over 2 gives x0 <= 1
}
