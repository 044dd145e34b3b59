package constraints

import (
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A reached states that some candidate is at least the target: the half of a maximum that rows cannot state.
// With guards, a candidate counts only if its guard holds, which gives one end of the hull of an element.
type reached struct {
	target     view
	candidates []view
	guards     []guard // by candidate, or none
	watched    [][2]bool
}

// A guard holds if its view is at least some number.
type guard struct {
	view
	least intervals.Int
}

func newReached(name string, target signed, candidates []signed, guards []linear.Literal) linear.Propagator {
	var p placement
	r := &reached{target: p.view(target)}
	for _, c := range candidates {
		r.candidates = append(r.candidates, p.view(c))
	}
	for _, l := range guards {
		v := p.view(signed{l.Var, l.End == linear.Upper})
		r.guards = append(r.guards, guard{v, v.limit(linear.Bound{Value: l.Value})})
	}
	r.watched = make([][2]bool, len(p.vars))
	watchUpper := func(v view) { r.watched[v.at][v.atMost(intervals.Int{}).End] = true }
	watchUpper(r.target.neg())
	for _, c := range r.candidates {
		watchUpper(c)
	}
	for _, g := range r.guards {
		watchUpper(g.view)
	}
	return linear.Propagator{Name: name, Vars: p.vars, New: func() linear.Reducer { return r }}
}

// Watches implements [linear.Watcher].
func (r *reached) Watches(at linear.Place, end linear.End) bool { return r.watched[at][end] }

// isBarred reports whether the guard of a candidate is false.
func (r *reached) isBarred(b *linear.Box, i int) bool {
	if r.guards == nil {
		return false
	}
	upper, ok := r.guards[i].upper(b)
	return ok && upper.Cmp(r.guards[i].least) < 0
}

func (g guard) denial() linear.Bound { return g.atMost(g.least.Sub(intervals.Of(1))) }

// capsTarget is the note of an upper bound on the target, and of a failure. Any other is the index of the last candidate that can reach it.
const capsTarget linear.Note = -1

// Reduce implements [linear.Reducer].
func (r *reached) Reduce(b *linear.Box) {
	need, hasNeed := r.target.lower(b)
	ceiling, hasCeiling := r.target.upper(b)
	var highest intervals.Int
	counted, able, last, isCapped := 0, 0, 0, true
	for i, c := range r.candidates {
		if r.isBarred(b, i) {
			continue
		}
		upper, ok := c.upper(b)
		if counted == 0 || upper.Cmp(highest) > 0 {
			highest = upper
		}
		counted++
		if !ok || !hasNeed || upper.Cmp(need) >= 0 {
			able, last = able+1, i
		}
		isCapped = isCapped && ok && (!hasCeiling || upper.Cmp(ceiling) < 0)
		if !isCapped && able > 1 {
			return
		}
	}
	switch {
	case counted == 0:
		b.Fail(capsTarget)
	case isCapped && !b.Tighten(r.target.atMost(highest), capsTarget):
	case able == 1 && hasNeed:
		b.Tighten(r.candidates[last].atLeast(need), linear.Note(last))
	}
}

// Explain implements [linear.Reducer].
func (r *reached) Explain(b *linear.Box, claim linear.Claim) (reasons []linear.Bound) {
	limit := r.target.limit(claim.Bound) // which no other candidate passes
	if claim.Note != capsTarget {
		limit = r.candidates[claim.Note].limit(claim.Bound).Sub(intervals.Of(1))
		for i, c := range r.candidates {
			if upper, _ := c.upper(b); linear.Note(i) != claim.Note && !r.isBarred(b, i) && upper.Cmp(limit) > 0 {
				limit = upper
			}
		}
		reasons = append(reasons, r.target.atLeast(limit.Add(intervals.Of(1))))
	}
	for i, c := range r.candidates {
		switch upper, ok := c.upper(b); {
		case linear.Note(i) == claim.Note:
		case !claim.Failed && ok && upper.Cmp(limit) <= 0:
			reasons = append(reasons, c.atMost(limit))
		default:
			reasons = append(reasons, r.guards[i].denial())
		}
	}
	return reasons
}
