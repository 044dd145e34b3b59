package proptest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

type box = []intervals.Interval

const (
	windowPoints = 600 // the most in a window
	attempts     = 12  // at drawing a centre that is a solution
)

// A trial is one case on which a law is checked.
type trial struct {
	Spec
	centre Point
	window box // around centre, and small enough to enumerate
	box    box // what the propagator is given: window, or a wide box that contains it
	inner  box // within box, and not empty
	rows   []linear.Constraint
	seed   uint64
}

// GoString is what rapid prints of a trial.
func (c trial) GoString() string { return fmt.Sprint(c.box) }

// trials draws boxes within the domains of s.
func trials(s Spec, wide bool) *rapid.Generator[trial] {
	return rapid.Custom(func(t *rapid.T) trial {
		c := trial{Spec: s, centre: s.drawCentre(t, wide), seed: rapid.Uint64().Draw(t, "seed")}
		c.window = s.drawWindow(t, c.centre)
		c.box, c.inner = slices.Clone(c.window), slices.Clone(c.window)
		for p, v := range c.window {
			lower, upper := ends(v)
			if wide {
				c.box[p] = drawEnd(t, lower, -1).Intersect(drawEnd(t, upper, +1)).Intersect(s.Domains[p])
			}
			if rapid.Bool().Draw(t, "inside") {
				from := clamp(lower.Add(upTo(t, 3)), v)
				c.inner[p] = intervals.Between(from, upper.Sub(upTo(t, 3)))
				if c.inner[p].IsEmpty() {
					c.inner[p] = intervals.Between(from, from)
				}
			}
		}
		if rapid.Bool().Draw(t, "rows") {
			c.rows = drawRows(t, c.centre, true)
		}
		return c
	})
}

// drawCentre draws a point near 0, or as near as the domains allow, and may move it far.
// It usually tries for a solution, since a box with none tests little.
func (s Spec) drawCentre(t *rapid.T, wide bool) Point {
	tries := 1
	if wide || pick(t, 4) < 3 {
		tries = attempts
	}
	near := s.drawUntilItHolds(t, tries, func(p int) intervals.Int {
		domain := s.Domains[p]
		around := clamp(intervals.Int{}, domain)
		if width, ok := widthOf(domain); ok && width < 64 {
			around, _ = domain.Lower()
			return around.Add(upTo(t, int(width)))
		}
		step := between(t, -9, 9)
		if !domain.Contains(around.Add(step)) {
			step = step.Neg()
		}
		return around.Add(step)
	})
	if kind := pick(t, 4); kind == 0 || kind == 1 && !wide {
		return near
	}
	// Moving all variables alike keeps differences, as between start times.
	// Other multiples of one offset keep sums, such as x + y = z.
	offset, alike := Edges().Draw(t, "offset"), !rapid.Bool().Draw(t, "apart")
	far := s.drawUntilItHolds(t, tries, func(p int) intervals.Int {
		times := int64(1)
		if !alike {
			times = []int64{0, 1, -1, 2}[pick(t, 4)]
		}
		for _, m := range []int64{times, -times} {
			if moved := near[p].Add(offset.Mul(intervals.Of(m))); s.Domains[p].Contains(moved) {
				return moved
			}
		}
		return near[p]
	})
	if rapid.Bool().Draw(t, "border") {
		s.moveToBorder(far, pick(t, len(far)), offset.Mul(intervals.Of(64)))
	}
	return far
}

// moveToBorder looks within reach of point, along place p, for a solution next to a
// non-solution, and moves point there. Only at such a border does an error of 1 lose a solution.
func (s Spec) moveToBorder(point Point, p int, reach intervals.Int) {
	holdsAt := func(v intervals.Int) bool {
		moved := slices.Clone(point)
		moved[p] = v
		return s.Holds(moved)
	}
	for _, step := range []intervals.Int{reach, reach.Neg()} {
		in, out := point[p], clamp(point[p].Add(step), s.Domains[p])
		if holdsAt(in) == holdsAt(out) {
			continue
		}
		if holdsAt(out) {
			in, out = out, in
		}
		for in.Sub(out).BitLen() > 1 {
			if middle := in.Add(out).FloorDiv(intervals.Of(2)); holdsAt(middle) {
				in = middle
			} else {
				out = middle
			}
		}
		point[p] = in
		return
	}
}

// drawUntilItHolds returns the first solution among so many points, or else the last of them.
func (s Spec) drawUntilItHolds(t *rapid.T, tries int, value func(place int) intervals.Int) Point {
	point := make(Point, len(s.Domains))
	for range tries {
		for p := range point {
			point[p] = value(p)
		}
		// A case that has shrunk to "stop here" does not depend on the attempts before it.
		if s.Holds(point) || pick(t, 16) == 0 {
			break
		}
	}
	return point
}

// drawWindow draws a box around centre. Places take their widths in turn, from a
// drawn one on, until the points are used up.
func (s Spec) drawWindow(t *rapid.T, centre Point) box {
	window, room := make(box, len(centre)), windowPoints
	first := pick(t, len(centre))
	for i := range centre {
		p := (first + i) % len(centre)
		width := min(pick(t, 8), room-1)
		lower := centre[p].Sub(upTo(t, width))
		window[p] = intervals.Between(lower, lower.Add(intervals.Of(int64(width)))).Intersect(s.Domains[p])
		kept, _ := widthOf(window[p])
		room /= int(kept) + 1
	}
	return window
}

// samples returns points of region near the window, which favour the ends of their intervals.
func (c trial) samples(region box) []Point {
	const count, reach = 48, 12
	if isEmpty(region) {
		return nil
	}
	random := rand.New(rand.NewPCG(0, 0))
	points := make([]Point, count)
	for i := range points {
		points[i] = make(Point, len(region))
		for p, v := range region {
			step := intervals.Of(random.Int64N(2*reach+1) - reach)
			points[i][p] = clamp(clamp(c.centre[p], v).Add(step), v)
		}
	}
	return points
}

// pointsWhere lists the points of a box, small by construction, that satisfy holds.
func pointsWhere(b box, holds func(Point) bool) []Point {
	points, _ := search(b, holds)
	return points
}

// ends returns the ends of an interval that has both.
func ends(v intervals.Interval) (lower, upper intervals.Int) {
	lower, _ = v.Lower()
	upper, _ = v.Upper()
	return lower, upper
}

// widthOf returns the upper end less the lower, or false if that is no int64.
func widthOf(v intervals.Interval) (int64, bool) {
	lower, hasLower := v.Lower()
	upper, hasUpper := v.Upper()
	width, fits := upper.Sub(lower).Int64()
	return width, hasLower && hasUpper && fits
}

// clamp returns the member of v that is nearest to n.
func clamp(n intervals.Int, v intervals.Interval) intervals.Int {
	if lower, ok := v.Lower(); ok && n.Cmp(lower) < 0 {
		return lower
	}
	if upper, ok := v.Upper(); ok && n.Cmp(upper) > 0 {
		return upper
	}
	return n
}

func isEmpty(b box) bool { return slices.ContainsFunc(b, intervals.Interval.IsEmpty) }

// within treats all empty boxes as one.
func within(inner, outer box) bool {
	return isEmpty(inner) || slices.EqualFunc(inner, outer, intervals.Interval.Within)
}

func same(a, b box) bool { return within(a, b) && within(b, a) }

func contains(b box, point Point) bool {
	return slices.EqualFunc(b, point, intervals.Interval.Contains)
}

// hull returns the least box of this arity that contains the points.
func hull(points []Point, arity int) box {
	b := slices.Repeat(box{intervals.New(1, 0)}, arity)
	if len(points) == 0 {
		return b
	}
	for p := range b {
		byValue := func(a, b Point) int { return a[p].Cmp(b[p]) }
		b[p] = intervals.Between(slices.MinFunc(points, byValue)[p], slices.MaxFunc(points, byValue)[p])
	}
	return b
}
