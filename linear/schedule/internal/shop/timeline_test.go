package shop

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// drawTimeline also returns whether it is on leave at a time.
func drawTimeline(random *rand.Rand, period Time) (*Timeline, func(Time) bool) {
	spans := func(n int, within Time) (all []Span) {
		for range n {
			start := Time(random.Int64N(int64(within)))
			all = append(all, Span{start, min(start+Time(random.IntN(5)<<(random.IntN(4)/3*2)), within)})
		}
		return all
	}
	once, cycle := spans(random.IntN(4), 25), Cycle{Time(random.IntN(12)), period, spans(random.IntN(3), period)}
	in := func(all []Span, t Time) bool {
		return slices.ContainsFunc(all, func(s Span) bool { return s.Start <= t && t < s.End })
	}
	return NewTimeline(once, cycle), func(t Time) bool { return in(once, t) || t >= cycle.From && in(cycle.Spans, (t-cycle.From)%period) }
}

func TestATimelineAgreesWithGoingThroughEachMoment(t *testing.T) {
	const last, far = 90, 400
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 2))
		period := 1 + Time(random.IntN(8))
		tl, isAway := drawTimeline(random, period)
		if other, otherIsAway := drawTimeline(random, period); tl != nil && other != nil && seed%2 == 0 {
			first := isAway
			tl, isAway = together([]*Timeline{tl, other}), func(t Time) bool { return first(t) || otherIsAway(t) }
		}
		worked := []Time{0}
		for now := range Time(far + 10) {
			worked = append(worked, worked[now]+Time(oneIf(!isAway(now))))
		}
		firstFrom := func(now Time, passes func(Time) bool) Time {
			for ; now < far; now++ {
				if passes(now) {
					return now
				}
			}
			return Never
		}
		leave := Time(0)
		for s := range tl.Leave(3, last) {
			leave += s.End - s.Start - worked[s.End] + worked[s.Start]
		}
		require.Equal(t, last-3-worked[last]+worked[3], leave, "seed %d", seed)
		for now := range Time(last) {
			length := 1 + Time(random.IntN(6))
			fits := func(at Time) bool {
				return worked[max(at+length, 0)]-worked[max(at, 0)] == max(at+length, 0)-max(at, 0)
			}
			back := now
			for !fits(back) {
				back--
			}
			want := [...]Time{
				worked[now], firstFrom(now, func(at Time) bool { return !isAway(at) }), firstFrom(now, fits), back,
				firstFrom(now, func(at Time) bool { return worked[at]-worked[now] == length }),
			}
			got := [...]Time{tl.Worked(now), tl.Next(now), tl.Fit(now, length), tl.fitBack(now, length), tl.Finish(now, length)}
			if want != got {
				t.Fatalf("seed %d, %+v at %d for %d: %v, not %v", seed, tl, now, length, got, want)
			}
		}
	}
}
