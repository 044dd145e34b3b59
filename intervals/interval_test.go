package intervals_test

import (
	"math"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
)

// A sample is an interval and which of the points origin−3 to origin+3 it has, as bits.
// Its ends are within 2 of the origin, so the outer points stand for open ends.
type sample struct {
	intervals.Interval
	members uint8
}

func samples(origin intervals.Int) []sample {
	const every = 1<<7 - 1
	at := func(i int64) intervals.Int { return origin.Add(intervals.Of(i - 3)) }
	all := []sample{{intervals.All(), every}}
	for i := int64(1); i <= 5; i++ {
		from := uint8(every) >> i << i
		all = append(all, sample{intervals.AtLeast(at(i)), from}, sample{intervals.AtMost(at(i)), every >> (6 - i)})
		for j := int64(1); j <= 5; j++ {
			all = append(all, sample{intervals.Between(at(i), at(j)), from & (every >> (6 - j))})
		}
	}
	return all
}

func membersOf(v intervals.Interval, origin intervals.Int) (members uint8) {
	for i := range int64(7) {
		if v.Contains(origin.Add(intervals.Of(i - 3))) {
			members |= 1 << i
		}
	}
	return members
}

func TestIntervalsBehaveAsSets(t *testing.T) {
	for _, origin := range []intervals.Int{{}, intervals.Of(math.MaxInt64), intervals.Of(math.MinInt64)} {
		for _, v := range samples(origin) {
			require.Equal(t, v.members, membersOf(v.Interval, origin), v)
			require.Equal(t, v.members == 0, v.IsEmpty(), v)
			value, single := v.Value()
			require.Equal(t, bits.OnesCount8(v.members) == 1, single, v)
			require.True(t, !single || v.Contains(value), v)
			for _, w := range samples(origin) {
				require.Equal(t, v.members&^w.members == 0, v.Within(w.Interval), "%v within %v", v, w)
				require.Equal(t, v.members == w.members, v.Equal(w.Interval), "%v = %v", v, w)
				require.Equal(t, v.members&w.members, membersOf(v.Intersect(w.Interval), origin), "%v and %v", v, w)
			}
		}
	}
}

func TestEndsAndText(t *testing.T) {
	for want, v := range map[string]intervals.Interval{
		"..":    {},
		"-3..":  intervals.AtLeast(intervals.Of(-3)),
		"..0":   intervals.AtMost(intervals.Of(0)),
		"0..9":  intervals.New(0, 9),
		"5..-2": intervals.New(5, -2),
	} {
		assert.Equal(t, want, v.String())
		ends := ".."
		if lower, ok := v.Lower(); ok {
			ends = lower.String() + ends
		}
		if upper, ok := v.Upper(); ok {
			ends += upper.String()
		}
		assert.Equal(t, want, ends)
	}
}
