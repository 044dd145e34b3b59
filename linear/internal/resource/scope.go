package resource

import "github.com/cinch-solver/cinch/linear"

// A Scope gathers the variables of a propagator, each once.
type Scope struct {
	Vars   []linear.Var
	places map[linear.Var]linear.Place
	Owners []int32 // by place: the index of the item that brought it
}

// Always is the place of a flag that is certain.
const Always linear.Place = -1

// Add returns the place of x, which may be [Certain].
func (sc *Scope) Add(x linear.Var, owner int) linear.Place {
	if x == Certain {
		return Always
	}
	if sc.places == nil {
		sc.places = map[linear.Var]linear.Place{}
	}
	p, ok := sc.places[x]
	if !ok {
		p = linear.Place(len(sc.Vars))
		sc.Vars, sc.Owners, sc.places[x] = append(sc.Vars, x), append(sc.Owners, int32(owner)), p
	}
	return p
}

// AddInstant is [Scope.Add] for an instant.
func (sc *Scope) AddInstant(at Instant, owner int) TimeAt {
	return TimeAt{sc.Add(at.Var, owner), at.Offset}
}

// AddQuantity is [Scope.Add] for a quantity.
func (sc *Scope) AddQuantity(q Quantity, owner int) AmountAt {
	return AmountAt{sc.Add(q.Var, owner), q.Scale}
}

// LowerOf returns the lower end at p, which must be there and fit a word.
func LowerOf(b *linear.Box, p linear.Place) int64 {
	if p == Always {
		return 1
	}
	n, _ := b.Lower(p)
	small, _ := n.Int64()
	return small
}

// UpperOf is like [LowerOf].
func UpperOf(b *linear.Box, p linear.Place) int64 {
	if p == Always {
		return 1
	}
	n, _ := b.Upper(p)
	small, _ := n.Int64()
	return small
}

// ValueOf returns that of a bound, which must fit a word.
func ValueOf(bound linear.Bound) int64 {
	n, _ := bound.Value.Int64()
	return n
}

// A TimeAt is an instant within a box.
type TimeAt struct {
	Place  linear.Place
	Offset Time
}

// Lower returns its least value in the box.
func (t TimeAt) Lower(b *linear.Box) Time { return Time(LowerOf(b, t.Place)) + t.Offset }

// Upper returns its greatest value in the box.
func (t TimeAt) Upper(b *linear.Box) Time { return Time(UpperOf(b, t.Place)) + t.Offset }

// AtLeast returns the bound that it comes no sooner than a time.
func (t TimeAt) AtLeast(at Time) linear.Bound { return t.Place.AtLeast(int64(at - t.Offset)) }

// AtMost returns the bound that it comes no later than a time.
func (t TimeAt) AtMost(at Time) linear.Bound { return t.Place.AtMost(int64(at - t.Offset)) }

// In returns the time that a bound on its variable stands for.
func (t TimeAt) In(bound linear.Bound) Time { return Time(ValueOf(bound)) + t.Offset }

// An AmountAt is a quantity within a box.
type AmountAt struct {
	Place linear.Place
	Scale int64
}

// Lower returns its least value in the box.
func (a AmountAt) Lower(b *linear.Box) int64 { return a.Scale * LowerOf(b, a.Place) }

// Upper returns its greatest value in the box.
func (a AmountAt) Upper(b *linear.Box) int64 { return a.Scale * UpperOf(b, a.Place) }

// Reasons are the bounds of an explanation.
type Reasons []linear.Bound

// Add appends bounds.
func (r *Reasons) Add(bounds ...linear.Bound) { *r = append(*r, bounds...) }

// AddLower adds that the variable at a place is at least what it is now, unless that is certain.
func (r *Reasons) AddLower(b *linear.Box, p linear.Place) {
	if p != Always {
		r.Add(p.AtLeast(LowerOf(b, p)))
	}
}
