package presolve

import (
	"github.com/cinch-solver/cinch/intervals"
)

// A direction is +1 or −1 times a variable or the sum of a row. A lower limit is an upper limit
// on the negation, so each reduction is written once, for upper limits.
type direction uint8

const (
	up direction = iota
	down
)

var directions = [...]direction{up, down}

func (d direction) opposite() direction { return d ^ 1 }

// times returns n for up, and −n for down.
func (d direction) times(n intervals.Int) intervals.Int {
	if d == down {
		return n.Neg()
	}
	return n
}

// A limit is an upper limit. The zero value is none.
type limit struct {
	value  intervals.Int
	closed bool
}

func atMost(n intervals.Int) limit { return limit{n, true} }

// implies reports whether whatever keeps l also keeps other.
func (l limit) implies(other limit) bool {
	return !other.closed || l.closed && l.value.Cmp(other.value) <= 0
}

// A span is the limits on a quantity q, by direction: d·q ≤ span[d].
type span [2]limit

func spanOf(v intervals.Interval) (s span) {
	s[up].value, s[up].closed = v.Upper()
	if lower, ok := v.Lower(); ok {
		s[down] = atMost(lower.Neg())
	}
	return s
}

func exactly(n intervals.Int) span { return span{atMost(n), atMost(n.Neg())} }

func (s span) interval() intervals.Interval {
	v := intervals.All()
	if s[up].closed {
		v = intervals.AtMost(s[up].value)
	}
	if s[down].closed {
		v = v.Intersect(intervals.AtLeast(s[down].value.Neg()))
	}
	return v
}

// width returns the upper end less the lower, or false if one is open.
func (s span) width() (intervals.Int, bool) {
	return s[up].value.Add(s[down].value), s[up].closed && s[down].closed
}

func (s span) isPoint() bool {
	width, ok := s.width()
	return ok && width.IsZero()
}

func (s span) isEmpty() bool {
	width, ok := s.width()
	return ok && width.Sign() < 0
}

// plus returns the span of q + n.
func (s span) plus(n intervals.Int) span {
	for _, d := range directions {
		if s[d].closed {
			s[d].value = s[d].value.Add(d.times(n))
		}
	}
	return s
}

// times returns the span of n·q, for n ≠ 0.
func (s span) times(n intervals.Int) span {
	if n.Sign() < 0 {
		s[up], s[down] = s[down], s[up]
	}
	s[up].value, s[down].value = s[up].value.Mul(n.Abs()), s[down].value.Mul(n.Abs())
	return s
}

// over returns the span of q/n for n > 0, rounded inwards.
func (s span) over(n intervals.Int) span {
	s[up].value, s[down].value = s[up].value.FloorDiv(n), s[down].value.FloorDiv(n)
	return s
}

// onlySide returns the direction of the one limit, or false if there are two or none.
func (s span) onlySide() (direction, bool) {
	if s[up].closed {
		return up, !s[down].closed
	}
	return down, s[down].closed
}

func divides(d, n intervals.Int) bool { return n.Mod(d.Abs()).IsZero() }
