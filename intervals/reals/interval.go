package reals

import (
	"fmt"
	"math"
)

// An Interval is the set of reals between two floats, finite ends included. An infinite
// end is no bound, and is not a member. The zero value is [0, 0].
type Interval struct {
	// Each set has one form: no NaN, no −0, and the empty set is [+∞, −∞].
	lower, upper float64
}

// New returns the reals from lower to upper, of which there may be none.
// An end that is NaN says nothing, so it is no bound.
func New(lower, upper float64) Interval {
	if math.IsNaN(lower) {
		lower = math.Inf(-1)
	}
	if math.IsNaN(upper) {
		upper = math.Inf(+1)
	}
	if lower > upper || math.IsInf(lower, +1) || math.IsInf(upper, -1) {
		return empty()
	}
	return Interval{plainZero(lower), plainZero(upper)}
}

func empty() Interval { return Interval{math.Inf(+1), math.Inf(-1)} }

func plainZero(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x
}

// Bounds returns the ends of v. Those of the empty interval are +∞ and −∞.
func (v Interval) Bounds() (lower, upper float64) { return v.lower, v.upper }

// IsEmpty reports whether v holds no real.
func (v Interval) IsEmpty() bool { return v.lower > v.upper }

// Equal reports whether v and w are the same set.
func (v Interval) Equal(w Interval) bool { return v == w }

// String writes each end with the fewest digits that identify its float.
func (v Interval) String() string {
	if v.IsEmpty() {
		return "empty"
	}
	return fmt.Sprintf("[%v, %v]", v.lower, v.upper)
}

// Intersect returns the reals that are in both v and w.
func (v Interval) Intersect(w Interval) Interval {
	return New(max(v.lower, w.lower), min(v.upper, w.upper))
}

// Add returns the smallest interval that holds a + b for all a in v and b in w.
func (v Interval) Add(w Interval) Interval {
	if v.IsEmpty() || w.IsEmpty() {
		return empty()
	}
	return v.exact().add(w.exact()).outward()
}

// Sub returns the smallest interval that holds a − b for all a in v and b in w.
func (v Interval) Sub(w Interval) Interval { return v.Add(w.neg()) }

// Mul returns the smallest interval that holds a·b for all a in v and b in w.
// So [0, 0] times an unbounded interval is [0, 0].
func (v Interval) Mul(w Interval) Interval {
	if v.IsEmpty() || w.IsEmpty() {
		return empty()
	}
	return v.exact().mul(w.exact()).outward()
}

// Div returns the smallest interval that holds a/b for all a in v and b ≠ 0 in w.
// So [1, 2] over [0, 4] is [0.25, +∞], and anything over [0, 0] is empty.
func (v Interval) Div(w Interval) Interval {
	quotient := empty()
	for _, half := range w.halves() {
		if !v.IsEmpty() && !half.Equal(Interval{}) {
			quotient = quotient.hull(v.exact().over(half.exact()))
		}
	}
	return quotient
}

func (v Interval) neg() Interval { return New(-v.upper, -v.lower) }

func (v Interval) holdsZero() bool { return v.lower <= 0 && 0 <= v.upper }

// hull returns the smallest interval that holds v and w.
func (v Interval) hull(w Interval) Interval {
	return New(min(v.lower, w.lower), max(v.upper, w.upper))
}

// halves cuts v into intervals that are not empty, and in which the sign does not change.
func (v Interval) halves() []Interval {
	switch {
	case v.IsEmpty():
		return nil
	case v.lower < 0 && 0 < v.upper:
		return []Interval{{v.lower, 0}, {0, v.upper}}
	default:
		return []Interval{v}
	}
}
