package linear

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
)

// A Hint is values for some variables, such as yesterday's solution. They need not be part of a solution.
type Hint map[Var]Number

// WithHint has [Solve] spend a short while on making a solution of a hint, and start from that. It keeps the hinted
// integers and solves for the rest. If that fails, it looks for the solution that is nearest in those integers.
// A hint changes the time taken and which best solution is found, never the optimum. The other calls ignore it.
func WithHint(hint Hint) Option { return func(s *settings) { s.hint = hint } }

// followHint returns a solution of sys, or nil if it finds none.
func (set settings) followHint(ctx context.Context, sys *System) (Values, error) {
	// Each of its two searches may do about as much as a quarter of a second, and a few hundred passes over the model.
	const baseWork, workPerTerm = 2e8, 3000
	hinted, whole := slices.Sorted(maps.Keys(set.hint)), make(Values, sys.NumVars())
	for _, x := range hinted {
		if err := sys.checkVar(x); err != nil {
			return nil, fmt.Errorf("the hint: %w", err)
		}
		whole[x] = set.hint[x]
		if !sys.IsReal(x) {
			whole[x] = nearest(whole[x])
		}
	}
	brief := set.forSearch()
	brief.work = baseWork + workPerTerm*fixpoint.Work(len(sys.model.Terms))
	if set.work > 0 {
		brief.work = min(brief.work, set.work/4+1)
	}
	// Many files leave out their zeros, so the hint may be a solution as it stands.
	if _, broken, err := sys.newChecker().firstViolation(whole.point()); err != nil {
		return nil, err
	} else if !broken {
		brief.start = whole
	}
	hinted = slices.DeleteFunc(hinted, sys.IsReal)
	if len(hinted) == 0 {
		return brief.start, nil
	}
	completed, err := brief.solve(ctx, sys.fixing(hinted, whole))
	if err != nil {
		return nil, err
	}
	if completed.Values != nil {
		return completed.Values, nil
	}
	near, err := brief.solve(ctx, sys.nearing(hinted, whole))
	if err != nil || near.Values == nil {
		return nil, err
	}
	brief.start = near.Values[:sys.NumVars()]
	completed, err = brief.solve(ctx, sys.fixing(hinted, brief.start))
	if err != nil {
		return nil, err
	}
	return completed.Values, nil
}

// fixing returns a copy of s in which some integer variables may have only the integers nearest to their values.
func (s *System) fixing(vars []Var, values Values) *System {
	fixed := s.Clone()
	for _, x := range vars {
		n := nearest(values[x]).num
		fixed.SetDomain(x, s.Domain(x).Intersect(intervals.Between(n, n)))
	}
	return fixed
}

// nearing returns a copy of s whose objective is the sum of the distances of some integer variables from
// whole values, less a constant. It has a variable more for each value that has room on both sides.
func (s *System) nearing(vars []Var, values Values) *System {
	near := s.Clone()
	var distance Expr
	for _, x := range vars {
		if s.Domain(x).Within(intervals.AtLeast(values[x].num)) {
			distance = append(distance, x.Times(1))
			continue
		}
		if s.Domain(x).Within(intervals.AtMost(values[x].num)) {
			distance = append(distance, x.Times(-1))
			continue
		}
		name := s.Name(x) + "'"
		for _, taken := near.Lookup(name); taken; _, taken = near.Lookup(name) {
			name += "'"
		}
		d := near.Var(name, intervals.AtLeast(intervals.Int{}))
		near.Add("", Constraint{Sum: Sum(d.Times(1), x.Times(1)), Lower: Inclusive(values[x])})
		near.Add("", Constraint{Sum: Sum(d.Times(1), x.Times(-1)), Lower: Inclusive(values[x].Neg())})
		distance = append(distance, d.Times(1))
	}
	near.Minimize(distance)
	return near
}
