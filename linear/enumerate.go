package linear

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/enumerate"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// Solutions yields every solution of sys exactly once, whatever the objective, and finds each only when it is
// asked for. Each is the caller's to keep. With open ends it goes through growing boxes, so every solution
// comes in the end, but the sequence ends only if propagation refutes all that lies further out.
//
// An error comes with no solution, and is the last pair. It is the cause of ctx if that ends, [ErrBudget] if
// the budget of [WithBudget] is spent, or says that sys has a real variable, that it or an option is invalid, or that a propagator
// misbehaved. It wraps [ErrInternal] if a solution fails the check that [Solve] describes.
// By default there is no budget. The search uses one thread, and cannot write a certificate.
func Solutions(ctx context.Context, sys *System, opts ...Option) iter.Seq2[Solution, error] {
	return func(yield func(Solution, error) bool) {
		e, err := newEnumeration(ctx, sys, opts)
		if err == nil {
			err = e.walk(ctx, func(values Solution) bool { return yield(values, nil) })
		}
		if errors.Is(err, enumerate.ErrBudget) {
			err = ErrBudget
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// Count returns the number of solutions of sys, whatever the objective. The status says how to read it:
//
//   - [Optimal]: it is exact, and positive.
//   - [Infeasible]: there are none.
//   - [Unbounded]: there are infinitely many, and the number is 0.
//   - [Stopped]: ctx ended or the budget was spent, and there are at least so many.
//
// It need not visit each solution: parts of the system that share no constraint are counted apart, and
// variables whose rows all hold throughout the box are counted at once. The options are as for [Solutions].
func Count(ctx context.Context, sys *System, opts ...Option) (intervals.Int, Status, error) {
	e, err := newEnumeration(ctx, sys, opts)
	if err != nil {
		return intervals.Int{}, Stopped, err
	}
	n, status, err := e.count(ctx)
	if fault := e.engine.Fault(); fault != nil {
		return intervals.Int{}, Stopped, fault
	}
	if errors.Is(err, enumerate.ErrBudget) || ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) {
		return n, Stopped, nil
	}
	return n, status, err
}

// An enumeration is a run, and a search of the box that it has left.
type enumeration struct {
	*run
	search *enumerate.Search
}

func newEnumeration(ctx context.Context, sys *System, opts []Option) (*enumeration, error) {
	set, err := configure(sys, opts)
	if err != nil {
		return nil, err
	}
	if err := sys.requireIntegers("counting or listing solutions"); err != nil {
		return nil, err
	}
	if set.certificate != nil {
		return nil, errors.New("no certificate can be written for a count or a list of solutions")
	}
	if set.work == 0 {
		set.work = fixpoint.Unlimited
	}
	sys = sys.snapshot()
	sys.objective = Objective{}
	e, err := propagateRoot(ctx, sys, set)
	if err == nil && set.cuts == FastCuts && len(e.search.OpenSides()) > 0 && e.search.Left() > 0 {
		// The relaxation may close ends that no single row does.
		set.cuts, set.work = FullCuts, e.search.Left()
		return propagateRoot(ctx, sys, set)
	}
	return e, err
}

// propagateRoot leaves most of the budget to the search, since propagation need not end.
func propagateRoot(ctx context.Context, sys *System, set settings) (*enumeration, error) {
	budget := set.work
	set.work = min(budget/2+1, 16*enumerate.PropagationLimit(&sys.model))
	r, err := newRun(sys, set)
	if err != nil {
		return nil, err
	}
	r.propagate(ctx) // the search takes up whatever is left undone
	return &enumeration{r, enumerate.New(r.engine, r.model, sys.scopes(r.numbers), budget-r.engine.Spent())}, r.engine.Fault()
}

// walk checks each solution and calls visit with it, until that returns false.
func (e *enumeration) walk(ctx context.Context, visit func(Solution) bool) error {
	check := e.sys.newChecker()
	var refused error
	err := e.search.Walk(ctx, func() bool {
		values := e.point()
		refused = check.confirm(values.Values())
		return refused == nil && visit(values)
	})
	return cmp.Or(refused, err)
}

func (e *enumeration) count(ctx context.Context) (intervals.Int, Status, error) {
	if ray := e.findRay(ctx); ray != nil {
		if err := e.sys.newChecker().confirmRay(ray.Values()); err != nil {
			return intervals.Int{}, Stopped, err
		}
		switch exists, err := e.search.Exists(ctx); {
		case err != nil:
			return intervals.Int{}, Stopped, err
		case exists:
			return intervals.Int{}, Unbounded, nil
		}
		return intervals.Int{}, Infeasible, nil
	}
	switch n, err := e.search.Count(ctx); {
	case err != nil:
		return n, Stopped, err
	case n.IsZero():
		return n, Infeasible, nil
	default:
		return n, Optimal, nil
	}
}

// findRay returns [enumerate.Search.FindRay] over the system's variables.
func (e *enumeration) findRay(ctx context.Context) Solution {
	direction := e.search.FindRay(func(cone *model.Model, budget fixpoint.Work) iter.Seq[[]intervals.Int] {
		return func(yield func([]intervals.Int) bool) {
			for values, err := range Solutions(ctx, systemOf(cone), WithBudget(budget)) {
				if err != nil || !yield(values) {
					return
				}
			}
		}
	})
	if direction == nil {
		return nil
	}
	ray := make(Solution, len(direction))
	for x := range ray {
		ray[x] = direction[e.numbers.NewVar(cuts.Var(x))]
	}
	return ray
}

// systemOf returns a system with the variables and rows of m.
func systemOf(m *model.Model) *System {
	sys := NewSystem()
	for x, name := range m.Names {
		sys.Var(name, m.Domain(cuts.Var(x)))
	}
	for r := range model.RowID(len(m.Rows)) {
		var c Constraint
		for _, t := range m.AppendLeft(nil, r.Upper()) {
			c.Sum = append(c.Sum, Term{Coef: Whole(t.Coef), Var: Var(t.Var)})
		}
		c.Lower, c.Upper = limitsOf(m.Limits(r))
		sys.Add("", c)
	}
	return sys
}
