package cuts_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// A demand of 1 lies at the end of a chain that is too long for Paths. Each arc is wide open but the
// first two, which run side by side and are open by 0.3 each, far above what their big-M asks.
func TestACutSetFindsTheNarrowestPlace(t *testing.T) {
	const arcs = 14 // the flows, and then their switches
	for _, direction := range []int64{1, -1} {
		reals, box, at := make(cuts.Reals, arcs), make([]intervals.Interval, 2*arcs), make([]float64, 2*arcs)
		for x := range arcs {
			reals[x], box[x], box[arcs+x], at[x], at[arcs+x] = true, intervals.New(0, 50), intervals.New(0, 1), 1, 1
		}
		at[0], at[1], at[arcs], at[arcs+1] = 0.5, 0.5, 0.3, 0.3
		var system rows
		for x := range arcs {
			system = append(system, reals.Given(cuts.Inequality{Terms: []cuts.Term{term(1, x), term(-50, arcs+x)}}, cuts.Slot{}))
		}
		for x := 1; x < arcs; x++ {
			for _, sign := range []int64{direction, -direction} {
				balance := cuts.Inequality{Terms: []cuts.Term{term(sign, x)}, Upper: of(sign)}
				if x+1 < arcs {
					balance = cuts.Inequality{Terms: []cuts.Term{term(sign, x), term(-sign, x+1)}}
				}
				if x == 1 {
					balance.Terms = append(balance.Terms, term(sign, 0))
				}
				system = append(system, reals.Given(balance, cuts.Slot{}))
			}
		}
		assert.Equal(t, []string{"-x14 - x15 <= -1"}, texts(relax(t, system, box, at...).CutSets(t.Context())))
	}
}

// Two commodities, with demands of 6 and 7 at the same site, share two links of capacity 10 that lead there.
func TestSharedLinksCarryAllDemandsInWholeUnits(t *testing.T) {
	reals, flow, binary := cuts.Reals{true, true, true, true}, intervals.New(0, 10), intervals.New(0, 1)
	system := rows{mixedRow(reals, 0, 1, 0, 1, 0, -10), mixedRow(reals, 0, 0, 1, 0, 1, 0, -10)}
	for _, sign := range []int64{1, -1, -1, 1} {
		system = append(system, mixedRow(reals, 6*sign, sign, sign))
	}
	for _, sign := range []int64{1, -1, -1, 1} {
		system = append(system, mixedRow(reals, 7*sign, 0, 0, sign, sign))
	}
	r := relax(t, system, []intervals.Interval{flow, flow, flow, flow, binary, binary}, 3, 3, 3.5, 3.5, 0.65, 0.65)
	assert.Contains(t, texts(r.CutSets(t.Context())), "-x4 - x5 <= -2")
}
