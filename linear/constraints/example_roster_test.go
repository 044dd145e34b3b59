package constraints_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/constraints"
)

// Thirty people share four weeks of shifts, as evenly as the rules allow.
func Example_roster() {
	const people, days = 30, 28
	const off, early, late, night = 0, 1, 2, 3
	needed := []int64{early: 8, late: 7, night: 4}

	// Nobody moves to an earlier shift without a day off. The state is yesterday's shift.
	var forward constraints.Automaton
	for last := range constraints.State(night + 1) {
		forward.Accepting = append(forward.Accepting, last)
		for next := range constraints.State(night + 1) {
			if next == off || next >= last {
				forward.Transitions = append(forward.Transitions, constraints.Transition{From: last, Value: int64(next), To: next})
			}
		}
	}

	m := constraints.New()
	shift := m.Matrix("shift", people, days, intervals.New(off, night))
	count := func(vars []linear.Var, kind int64) linear.Expr {
		var has []linear.Literal
		for _, x := range vars {
			has = append(has, m.Equal(x, kind))
		}
		return m.Count(has...)
	}
	for day := range days {
		for kind := int64(early); kind <= night; kind++ {
			m.Add("cover", count(shift.Column(day), kind).Equal(needed[kind]))
		}
	}
	nights := m.Vars("nights", people, intervals.New(0, days))
	for p, own := range shift {
		m.Regular("sequence", own, forward)
		for day := range days - 5 {
			m.Add("five days at most", count(own[day:day+6], off).AtLeast(1))
		}
		m.Clause("leave", m.Equal(own[p*5%days], off))
		m.Add("days off", count(own, off).Between(10, 11))
		m.Add("nights", count(own, night).Minus(linear.SumOf(nights[p])).Equal(0))
	}
	most, fewest := m.Var("most", intervals.New(0, days)), m.Var("fewest", intervals.New(0, days))
	m.Max("most nights", most, nights...)
	m.Min("fewest nights", fewest, nights...)
	m.Minimize(linear.Sum(most.Times(1), fewest.Times(-1)))

	answer, err := linear.Solve(context.Background(), m.System)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Status, "with", answer.Solution[fewest], "to", answer.Solution[most], "nights each")
	// Output: optimal with 3 to 4 nights each
}
