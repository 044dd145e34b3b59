package resource

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// oneMachine returns the two edge finders over tasks of these durations, whose starts are the first variables.
func oneMachine(durations ...Time) []linear.Propagator {
	var holders []Holder
	for i, d := range durations {
		x := linear.Var(i)
		holders = append(holders, Holder{Start: Instant{x, 0}, End: Instant{x, d}, Duration: d, Amount: Quantity{Certain, 1}, Least: 1, Most: 1})
	}
	return EdgeFinders("press", holders)
}

// fitsInSomeOrder reports whether the tasks that are left can start within their intervals, from a time on.
func fitsInSomeOrder(durations []Time, starts [][2]int64, left uint, now int64) bool {
	for t, d := range durations {
		if start := max(now, starts[t][0]); left>>t&1 == 1 && start <= starts[t][1] && fitsInSomeOrder(durations, starts, left&^(1<<t), start+int64(d)) {
			return true
		}
	}
	return left == 0
}

func TestEdgeFindingPutsATaskAfterThoseThatLeaveItNoRoom(t *testing.T) {
	box, _, err := oneMachine(4, 3, 3)[0].Narrow([]intervals.Interval{intervals.New(0, 20), intervals.New(1, 6), intervals.New(1, 6)})
	require.NoError(t, err)
	assert.Equal(t, intervals.New(7, 20), box[0])
}

func TestTheReasonsOfEdgeFindingLeaveNoOrderThatBreaksTheClaim(t *testing.T) {
	random, steps := rand.New(rand.NewPCG(1, 2)), 0
	for range 3000 {
		var durations []Time
		var box []intervals.Interval
		for range 3 + random.IntN(3) {
			release := random.Int64N(10)
			durations, box = append(durations, 1+Time(random.IntN(5))), append(box, intervals.New(release, release+random.Int64N(14)))
		}
		for _, p := range oneMachine(durations...) {
			_, reasons, err := p.Narrow(box)
			require.NoError(t, err)
			for _, r := range reasons {
				starts := slices.Repeat([][2]int64{{-100, 100}}, len(durations))
				impose := func(at linear.Place, end linear.End, n int64) {
					if end == linear.Lower {
						starts[at][0] = max(starts[at][0], n)
					} else {
						starts[at][1] = min(starts[at][1], n)
					}
				}
				for _, b := range r.Because {
					impose(b.Place, b.End, ValueOf(b))
				}
				if b := r.Claim.Bound; !r.Claim.Failed {
					impose(b.Place, linear.Upper-b.End, ValueOf(b)-1+2*int64(b.End))
				}
				require.False(t, fitsInSomeOrder(durations, starts, 1<<len(durations)-1, -100), "%v in %v: %+v", durations, box, r)
				steps++
			}
		}
	}
	assert.Greater(t, steps, 1000)
}
