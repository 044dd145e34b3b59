package constraints

import (
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A view is the variable at a place, or its negation. An upper bound on x is a lower bound on −x, so a rule on views is written once.
type view struct {
	at        linear.Place
	isNegated bool
}

func (v view) neg() view { return view{v.at, !v.isNegated} }

func (v view) lower(b *linear.Box) (intervals.Int, bool) {
	if !v.isNegated {
		return b.Lower(v.at)
	}
	upper, ok := b.Upper(v.at)
	return upper.Neg(), ok
}

func (v view) upper(b *linear.Box) (intervals.Int, bool) {
	lower, ok := v.neg().lower(b)
	return lower.Neg(), ok
}

func (v view) atLeast(n intervals.Int) linear.Bound {
	if v.isNegated {
		return linear.Bound{Place: v.at, End: linear.Upper, Value: n.Neg()}
	}
	return linear.Bound{Place: v.at, End: linear.Lower, Value: n}
}

func (v view) atMost(n intervals.Int) linear.Bound { return v.neg().atLeast(n.Neg()) }

// limit returns the n of a bound that is atLeast(n) or atMost(n).
func (v view) limit(bound linear.Bound) intervals.Int {
	if v.isNegated {
		return bound.Value.Neg()
	}
	return bound.Value
}

// A placement lists the variables of a propagator once each, however often a constraint has them.
type placement struct {
	vars   []linear.Var
	places map[linear.Var]linear.Place
}

func (p *placement) place(x linear.Var) linear.Place {
	at, ok := p.places[x]
	if !ok {
		if p.places == nil {
			p.places = map[linear.Var]linear.Place{}
		}
		at = linear.Place(len(p.vars))
		p.vars, p.places[x] = append(p.vars, x), at
	}
	return at
}

// A signed is a variable, or its negation.
type signed struct {
	x         linear.Var
	isNegated bool
}

func (p *placement) view(s signed) view { return view{p.place(s.x), s.isNegated} }

func (s signed) sum() linear.Expr {
	if s.isNegated {
		return linear.Sum(s.x.Times(-1))
	}
	return linear.SumOf(s.x)
}

func (s signed) atLeast(n intervals.Int) linear.Literal {
	if s.isNegated {
		return linear.Literal{Var: s.x, End: linear.Upper, Value: n.Neg()}
	}
	return linear.Literal{Var: s.x, End: linear.Lower, Value: n}
}

// mirrored returns the negations of the members of v if isNegated, and else v.
func mirrored(v intervals.Interval, isNegated bool) intervals.Interval {
	if !isNegated || v.IsEmpty() {
		return v
	}
	image := intervals.All()
	if lower, ok := v.Lower(); ok {
		image = intervals.AtMost(lower.Neg())
	}
	if upper, ok := v.Upper(); ok {
		image = image.Intersect(intervals.AtLeast(upper.Neg()))
	}
	return image
}

// spanning returns the least interval that holds both v and w.
func spanning(v, w intervals.Interval) intervals.Interval {
	switch {
	case v.IsEmpty():
		return w
	case w.IsEmpty():
		return v
	}
	both := intervals.All()
	a, hasA := v.Lower()
	if b, hasB := w.Lower(); hasA && hasB {
		if b.Cmp(a) < 0 {
			a = b
		}
		both = intervals.AtLeast(a)
	}
	a, hasA = v.Upper()
	if b, hasB := w.Upper(); hasA && hasB {
		if b.Cmp(a) > 0 {
			a = b
		}
		both = both.Intersect(intervals.AtMost(a))
	}
	return both
}
