package shop

import "github.com/cinch-solver/cinch/linear"

// A scope gathers the variables of a propagator, each once.
type scope struct {
	vars   []linear.Var
	places map[linear.Var]linear.Place
	owners []int32 // by place: the index of the item that brought it
}

// always is the place of a flag that is certain.
const always linear.Place = -1

func (sc *scope) add(x linear.Var, owner int) linear.Place {
	if x == certain {
		return always
	}
	if sc.places == nil {
		sc.places = map[linear.Var]linear.Place{}
	}
	p, ok := sc.places[x]
	if !ok {
		p = linear.Place(len(sc.vars))
		sc.vars, sc.owners, sc.places[x] = append(sc.vars, x), append(sc.owners, int32(owner)), p
	}
	return p
}

func (sc *scope) addInstant(at instant, owner int) timeAt {
	return timeAt{sc.add(at.x, owner), at.offset}
}

func (sc *scope) addQuantity(q quantity, owner int) amountAt {
	return amountAt{sc.add(q.x, owner), q.scale}
}

func (m *Model) addPropagator(sc *scope, label string, reducer func() linear.Reducer) {
	if len(sc.vars) > 0 {
		m.System.AddPropagator(linear.Propagator{Name: label, Vars: sc.vars, New: reducer})
	}
}

// Every variable of a shop has two ends, and both fit a word.
func lowerOf(b *linear.Box, p linear.Place) int64 {
	if p == always {
		return 1
	}
	n, _ := b.Lower(p)
	small, _ := n.Int64()
	return small
}

func upperOf(b *linear.Box, p linear.Place) int64 {
	if p == always {
		return 1
	}
	n, _ := b.Upper(p)
	small, _ := n.Int64()
	return small
}

func valueOf(bound linear.Bound) int64 {
	n, _ := bound.Value.Int64()
	return n
}

// A timeAt is an instant within a box.
type timeAt struct {
	place  linear.Place
	offset Time
}

func (t timeAt) lower(b *linear.Box) Time     { return Time(lowerOf(b, t.place)) + t.offset }
func (t timeAt) upper(b *linear.Box) Time     { return Time(upperOf(b, t.place)) + t.offset }
func (t timeAt) atLeast(at Time) linear.Bound { return t.place.AtLeast(int64(at - t.offset)) }
func (t timeAt) atMost(at Time) linear.Bound  { return t.place.AtMost(int64(at - t.offset)) }
func (t timeAt) in(bound linear.Bound) Time   { return Time(valueOf(bound)) + t.offset }

// An amountAt is a quantity within a box.
type amountAt struct {
	place linear.Place
	scale int64
}

func (a amountAt) lower(b *linear.Box) int64 { return a.scale * lowerOf(b, a.place) }
func (a amountAt) upper(b *linear.Box) int64 { return a.scale * upperOf(b, a.place) }

// reasons are the bounds of an explanation.
type reasons []linear.Bound

func (r *reasons) add(bounds ...linear.Bound) { *r = append(*r, bounds...) }

// addLower adds that the variable at a place is at least what it is now, unless that is certain.
func (r *reasons) addLower(b *linear.Box, p linear.Place) {
	if p != always {
		r.add(p.AtLeast(lowerOf(b, p)))
	}
}
