package intervals

// An Interval is the set of integers between two ends, either of which may be open.
// The zero value is every integer. An interval whose ends cross is empty; it keeps
// those ends, so that a message can show them.
type Interval struct {
	lower, upper       Int
	hasLower, hasUpper bool
}

// New returns lower..upper, both included.
func New(lower, upper int64) Interval { return Between(Of(lower), Of(upper)) }

// Between is [New] for ends of any size.
func Between(lower, upper Int) Interval {
	return Interval{lower: lower, upper: upper, hasLower: true, hasUpper: true}
}

// AtLeast returns the integers from lower up.
func AtLeast(lower Int) Interval { return Interval{lower: lower, hasLower: true} }

// AtMost returns the integers up to upper.
func AtMost(upper Int) Interval { return Interval{upper: upper, hasUpper: true} }

// All returns the interval of every integer.
func All() Interval { return Interval{} }

// Lower returns the lower end, or false if it is open.
func (v Interval) Lower() (Int, bool) { return v.lower, v.hasLower }

// Upper returns the upper end, or false if it is open.
func (v Interval) Upper() (Int, bool) { return v.upper, v.hasUpper }

// Value returns the only member of v, or false if it has none or several.
func (v Interval) Value() (Int, bool) {
	if v.hasLower && v.hasUpper && v.lower.Equal(v.upper) {
		return v.lower, true
	}
	return Int{}, false
}

// IsEmpty reports whether v has no member.
func (v Interval) IsEmpty() bool { return v.hasLower && v.hasUpper && v.lower.Cmp(v.upper) > 0 }

// Contains reports whether n is a member of v.
func (v Interval) Contains(n Int) bool {
	return (!v.hasLower || v.lower.Cmp(n) <= 0) && (!v.hasUpper || n.Cmp(v.upper) <= 0)
}

// Within reports whether every member of v is a member of w.
func (v Interval) Within(w Interval) bool {
	return v.IsEmpty() ||
		(!w.hasLower || v.hasLower && w.lower.Cmp(v.lower) <= 0) &&
			(!w.hasUpper || v.hasUpper && v.upper.Cmp(w.upper) <= 0)
}

// Equal reports whether v and w have the same members. All empty intervals are equal.
func (v Interval) Equal(w Interval) bool { return v.Within(w) && w.Within(v) }

// Intersect returns the integers in both v and w.
func (v Interval) Intersect(w Interval) Interval {
	if w.hasLower && (!v.hasLower || w.lower.Cmp(v.lower) > 0) {
		v.lower, v.hasLower = w.lower, true
	}
	if w.hasUpper && (!v.hasUpper || w.upper.Cmp(v.upper) < 0) {
		v.upper, v.hasUpper = w.upper, true
	}
	return v
}

// String writes v as 0..9, with nothing in the place of an open end.
func (v Interval) String() string {
	text := ".."
	if v.hasLower {
		text = v.lower.String() + text
	}
	if v.hasUpper {
		text += v.upper.String()
	}
	return text
}
