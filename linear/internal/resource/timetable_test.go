package resource

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// A crowd is holders whose windows are narrow, so that most have a compulsory part. Some are long, and some can stretch.
type crowd struct {
	holders  []Holder
	box      [][2]int64 // by variable: its ends
	capacity int64
}

func drawCrowd(t *rapid.T) (c crowd) {
	between := func(least, most int64) int64 { return rapid.Int64Range(least, most).Draw(t, "n") }
	newVar := func(lower, width int64) linear.Var {
		c.box = append(c.box, [2]int64{lower, lower + width})
		return linear.Var(len(c.box) - 1)
	}
	c.capacity = between(4, 6)
	for range 3 {
		duration := rapid.SampledFrom([]Time{1, 2, 3, 9}).Draw(t, "duration")
		x := newVar(between(0, 4), between(0, 2)+between(0, 1)*(9-int64(duration)))
		h := Holder{Start: Instant{x, 0}, End: Instant{x, duration}, Duration: duration, Amount: Quantity{Certain, between(2, 4)}}
		if between(0, 3) == 3 {
			h.End = Instant{newVar(c.box[x][1]+int64(duration)+between(0, 2)-1, between(0, 3)), 1} // late enough for any start
		}
		if between(0, 2) == 2 {
			h.Amount = Quantity{newVar(0, 2), 2}
		}
		c.holders = append(c.holders, h)
	}
	return c
}

func (c *crowd) domains() (all []intervals.Interval) {
	for _, ends := range c.box {
		all = append(all, intervals.New(ends[0], ends[1]))
	}
	return all
}

func (c *crowd) window(h Holder) Window {
	w := Window{Earliest: Time(c.box[h.Start.Var][0]), Latest: Time(c.box[h.Start.Var][1]), Least: h.Amount.Scale, Most: h.Amount.Scale}
	w.EarliestEnd, w.LatestEnd = Time(c.box[h.End.Var][0])+h.End.Offset, Time(c.box[h.End.Var][1])+h.End.Offset
	if h.Amount.Var != Certain {
		w.Least, w.Most = w.Least*c.box[h.Amount.Var][0], w.Most*c.box[h.Amount.Var][1]
	}
	return w
}

// isBlocked reports whether, at some time of from..to−1, the compulsory parts of all holders but one leave less than an amount.
func (c *crowd) isBlocked(but int, from, to Time, amount int64) bool {
	for now := from; now < to; now++ {
		load := amount
		for i, h := range c.holders {
			if w := c.window(h); i != but && w.Latest <= now && now < w.EarliestEnd {
				load += w.Least
			}
		}
		if load > c.capacity {
			return true
		}
	}
	return false
}

// shave takes one value that the timetable rules out off the box, and reports whether there was one.
func (c *crowd) shave() (isShaved, isEmpty bool) {
	for i, h := range c.holders {
		w, x, end := c.window(h), h.Start.Var, 1
		switch {
		case c.isBlocked(i, w.Latest, w.EarliestEnd, w.Least):
			return false, true
		case c.isBlocked(i, w.Latest, w.EarliestEnd, w.Most):
			x = h.Amount.Var
		case c.isBlocked(i, w.Earliest, w.EarliestEnd, w.Least):
			end = 0
		case c.isBlocked(i, w.Latest, w.LatestEnd, w.Least):
			x = h.End.Var
		default:
			continue
		}
		c.box[x][end] += [2]int64{1, -1}[end]
		return true, c.box[x][0] > c.box[x][1]
	}
	return false, false
}

func TestTheTimetableReachesTheFixpointOfItsRule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			c, sys := drawCrowd(t), linear.NewSystem()
			for x, domain := range c.domains() {
				sys.Var(string(rune('a'+x)), domain)
			}
			sys.AddPropagator(Timetable("crew", c.holders, c.capacity))
			got, err := linear.Propagate(t.Context(), sys, linear.WithCuts(linear.NoCuts))
			require.NoError(t, err)
			isShaved, isEmpty := true, false
			for isShaved && !isEmpty {
				isShaved, isEmpty = c.shave()
			}
			require.Equal(t, isEmpty, got.Status() == linear.Infeasible)
			for x, want := range c.domains() {
				require.True(t, isEmpty || want.Equal(got.Interval(linear.Var(x))), "variable %d", x)
			}
		}
	})
}

func TestTheTimetableOfACrowdKeepsTheLaws(t *testing.T) {
	proptest.CheckFamily(t, func(t *rapid.T) proptest.Spec {
		c := drawCrowd(t)
		return proptest.Spec{
			Propagator: Timetable("crew", c.holders, c.capacity), Domains: c.domains(),
			Holds: func(p proptest.Point) bool { return fits(c.holders, c.capacity, p) },
		}
	})
}
