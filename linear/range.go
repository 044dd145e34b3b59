package linear

import (
	"github.com/cinch-solver/cinch/intervals"
)

// A Range is the real numbers between two limits. The zero value is all of them.
// The limits of a variable's range are inclusive.
type Range struct{ Lower, Upper Limit }

// RangeOf returns the range that has the ends of an interval.
func RangeOf(v intervals.Interval) Range {
	lower, upper := limitsOf(v)
	return Range{lower, upper}
}

func limitsOf(domain intervals.Interval) (lower, upper Limit) {
	if n, ok := domain.Lower(); ok {
		lower = Inclusive(Whole(n))
	}
	if n, ok := domain.Upper(); ok {
		upper = Inclusive(Whole(n))
	}
	return lower, upper
}

// IsEmpty reports whether no number lies in r.
func (r Range) IsEmpty() bool {
	if !r.Lower.set || !r.Upper.set {
		return false
	}
	order := r.Lower.value.Cmp(r.Upper.value)
	return order > 0 || order == 0 && r.isStrict()
}

// Value returns the only number in r, or false if there are none or several.
func (r Range) Value() (Number, bool) {
	if r.Lower.set && r.Upper.set && !r.isStrict() && r.Lower.value.Cmp(r.Upper.value) == 0 {
		return r.Lower.value, true
	}
	return Number{}, false
}

// Contains reports whether a lies in r.
func (r Range) Contains(a Number) bool {
	_, _, broken := outside(unreduced(a), r.Lower, r.Upper)
	return !broken
}

// Equal reports whether r and other hold the same numbers.
func (r Range) Equal(other Range) bool {
	same := func(a, b Limit) bool { return a.set == b.set && a.strict == b.strict && a.value.Cmp(b.value) == 0 }
	return same(r.Lower, other.Lower) && same(r.Upper, other.Upper) || r.IsEmpty() && other.IsEmpty()
}

// String writes r as an interval is written, such as "0.5..2/3" or "0..". A strict limit has "<" beside the dots.
func (r Range) String() string {
	var lower, upper string
	if r.Lower.set {
		lower = r.Lower.value.String()
	}
	if r.Upper.set {
		upper = r.Upper.value.String()
	}
	if r.Lower.strict {
		lower += "<"
	}
	if r.Upper.strict {
		upper = "<" + upper
	}
	return lower + ".." + upper
}

func (r Range) isStrict() bool { return r.Lower.strict || r.Upper.strict }

// intersect returns the numbers that lie in both of two inclusive ranges.
func (r Range) intersect(other Range) Range {
	if !r.Lower.set || other.Lower.set && other.Lower.value.Cmp(r.Lower.value) > 0 {
		r.Lower = other.Lower
	}
	if !r.Upper.set || other.Upper.set && other.Upper.value.Cmp(r.Upper.value) < 0 {
		r.Upper = other.Upper
	}
	return r
}

// inwards returns the integers in r.
func (r Range) inwards() intervals.Interval {
	v := intervals.All()
	if r.Lower.strict {
		v = intervals.AtLeast(r.Lower.value.Floor().Add(one))
	} else if r.Lower.set {
		v = intervals.AtLeast(r.Lower.value.Ceil())
	}
	if r.Upper.strict {
		v = v.Intersect(intervals.AtMost(r.Upper.value.Ceil().Sub(one)))
	} else if r.Upper.set {
		v = v.Intersect(intervals.AtMost(r.Upper.value.Floor()))
	}
	return v
}

// outwards returns the least interval with whole ends that holds steps·x for every x in r.
// That of an empty range is empty.
func (r Range) outwards(steps intervals.Int) intervals.Interval {
	if r.IsEmpty() {
		return Range{Inclusive(r.Lower.value.Mul(Whole(steps))), Inclusive(r.Upper.value.Mul(Whole(steps)))}.inwards()
	}
	v := intervals.All()
	if r.Lower.set {
		v = intervals.AtLeast(r.Lower.value.num.Mul(steps).FloorDiv(r.Lower.value.Den()))
	}
	if r.Upper.set {
		v = v.Intersect(intervals.AtMost(r.Upper.value.num.Mul(steps).CeilDiv(r.Upper.value.Den())))
	}
	return v
}

// widen returns the least multiple of steps that puts both limits of r on the grid of 1/steps.
func (r Range) widen(steps intervals.Int) intervals.Int {
	return r.Lower.value.widen(r.Upper.value.widen(steps))
}
