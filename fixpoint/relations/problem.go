package relations

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
)

// A Problem is a constraint satisfaction problem. A solution gives each variable a
// value of its domain so that every constraint holds.
type Problem[V cmp.Ordered] struct {
	// Domains lists the values of each variable.
	Domains [][]V
	// Constraints each have at least one variable. Tuples outside the domains do not count.
	Constraints []Relation[V]
}

// Reduce applies the rule's functions with the loop, whose zero value will do, and
// returns a problem with the same solutions. It leaves p as it was. The domains of the
// result are ascending, and its constraints lie within them. The outcome is
//
//   - [fixpoint.Stable] if the result is the greatest common fixpoint below p, which is
//     the same for every algorithm and agenda;
//   - [fixpoint.Empty] if the rule shows that there is no solution, and then every domain
//     and constraint of the result is empty;
//   - [fixpoint.Stopped] if the budget or the context ran out, and then the result may
//     reduce further, or be p itself.
//
// Whatever waits in the loop's agenda is dropped first. An error means that p is
// malformed or does not suit the rule, or is [ErrTooLarge].
func (p Problem[V]) Reduce(ctx context.Context, rule Rule, loop fixpoint.Loop) (Problem[V], fixpoint.Outcome, error) {
	plan, err := p.plan(rule)
	if err != nil {
		return Problem[V]{}, fixpoint.Stopped, err
	}
	components, err := p.components(ctx, plan.standard)
	if errors.Is(err, ErrTooLarge) {
		return Problem[V]{}, fixpoint.Stopped, err
	}
	if ctx.Err() != nil {
		return p, fixpoint.Stopped, nil //nolint:nilerr // as for the loop, an interruption is an outcome
	}
	outcome := fixpoint.Empty
	if !slices.ContainsFunc(components, Relation[V].IsEmpty) {
		components, outcome, err = iterate(ctx, loop, components, plan.steps)
		if err != nil {
			return Problem[V]{}, fixpoint.Stopped, err
		}
	}
	if outcome == fixpoint.Empty {
		for i := range components {
			components[i].tuples = nil
		}
	}
	return determined(components[:len(p.Domains)], components[len(p.Domains):]), outcome, nil
}

// plan checks p, and lays the rule out over it.
func (p Problem[V]) plan(rule Rule) (plan, error) {
	if rule.plan == nil {
		return plan{}, errors.New("relations: the zero Rule is not a rule")
	}
	s := shape{vars: len(p.Domains)}
	for i, c := range p.Constraints {
		if len(c.scheme) == 0 {
			return plan{}, fmt.Errorf("relations: constraint %d has no variable", i)
		}
		if x := slices.Max(c.scheme); int(x) >= s.vars {
			return plan{}, fmt.Errorf("relations: variable %d of constraint %d has no domain", x, i)
		}
		s.schemes = append(s.schemes, c.scheme)
	}
	return rule.plan(s)
}

// components returns the least element of the order: the domains, then the constraints.
// Given standard schemes, there is one constraint for each instead: the intersection of
// those over the same variables, which is the product of the domains if there are none.
func (p Problem[V]) components(ctx context.Context, standard [][]Var) ([]Relation[V], error) {
	all := make([]Relation[V], len(p.Domains))
	for x, values := range p.Domains {
		all[x] = setOf([]Var{Var(x)}, slices.Collect(slices.Chunk(values, 1)))
	}
	if standard == nil {
		for _, c := range p.Constraints {
			all = append(all, c.within(all))
		}
		return all, nil
	}
	size := 0
	for _, s := range standard {
		var parts []Relation[V]
		for _, c := range p.Constraints {
			if len(c.scheme) == len(s) && !slices.ContainsFunc(c.scheme, func(x Var) bool { return !slices.Contains(s, x) }) {
				parts = append(parts, c)
			}
		}
		for _, x := range s {
			parts = append(parts, all[x])
		}
		joined, err := Join(ctx, parts...)
		if err != nil {
			return nil, err
		}
		size += len(joined.tuples) * len(s)
		if size > maxSize {
			return nil, fmt.Errorf("%w: %d constraints in standard form", ErrTooLarge, len(standard))
		}
		all = append(all, joined.project(s))
	}
	return all, nil
}

// within returns the tuples of r whose values lie in the domains.
func (r Relation[V]) within(domains []Relation[V]) Relation[V] {
	r.tuples = slices.DeleteFunc(slices.Clone(r.tuples), func(t []V) bool {
		for i, x := range r.scheme {
			if _, found := slices.BinarySearchFunc(domains[x].tuples, t[i:i+1], slices.Compare); !found {
				return true
			}
		}
		return false
	})
	return r
}

// determined returns the problem with these domains, and the constraints restricted to them.
func determined[V cmp.Ordered](domains, constraints []Relation[V]) Problem[V] {
	var p Problem[V]
	for _, d := range domains {
		p.Domains = append(p.Domains, slices.Concat(d.tuples...))
	}
	for _, c := range constraints {
		p.Constraints = append(p.Constraints, c.within(domains))
	}
	return p
}

// iterate hands the steps to the loop as functions over the components.
func iterate[V cmp.Ordered](ctx context.Context, loop fixpoint.Loop, components []Relation[V], steps []step) ([]Relation[V], fixpoint.Outcome, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var failure error
	state := fixpoint.NewProduct(components...)
	for _, s := range steps {
		state.Add(func(rs []Relation[V]) {
			joined, err := Join(ctx, rs...)
			if err != nil {
				failure = cmp.Or(failure, err)
				stop()
				return
			}
			for i := len(s.reads); i < len(rs); i++ {
				rs[i] = joined.project(rs[i].scheme)
			}
		}, slices.Concat(s.reads, s.reduces)...)
	}
	for loop.Agenda != nil && loop.Agenda.Len() > 0 {
		loop.Agenda.Choose() // a function of some other state
	}
	outcome := loop.Run(ctx, state, state.Funcs()...)
	if errors.Is(failure, ErrTooLarge) {
		return nil, fixpoint.Stopped, failure
	}
	if failure != nil {
		outcome = fixpoint.Stopped // an interrupted function only seemed stable
	}
	return state.Values(), outcome, nil
}
