package linear

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/explain"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/search"
)

// An oracle answers the questions of package explain with [Propagate] and [Solve].
type oracle struct {
	sys  *System // with no objective
	set  settings
	view *explain.System
}

// explainable returns s, which must have no objective, as package explain sees it.
func (s *System) explainable(set settings) *explain.System {
	view := &explain.System{Model: s.unconditional(), Conditions: make(map[model.RowID]explain.Condition, len(s.conditions))}
	for r, when := range s.conditions {
		view.Conditions[model.RowID(r)] = explain.Condition{Var: cuts.Var(when.x), WhenOne: when.one}
	}
	view.Scopes = s.scopes(model.Renumbering{})
	view.Oracle = oracle{s, set, view}
	return view
}

// ownSteps returns the coarsest grid on which the bounds of the real variable x are exact.
func (s *System) ownSteps(x Var) intervals.Int { return s.Range(x).widen(one) }

// unconditional returns the model of s with each real variable on its own grid, and each row without its condition.
func (s *System) unconditional() *model.Model {
	if s.NumReals() == 0 {
		return &s.model
	}
	bare := *s
	bare.conditions = nil
	m, _, _, _ := bare.gridModel(s.ownSteps) // only a condition can make it fail
	return m
}

// Refute tries the rows alone before the cuts, since their conflict tends to rest on fewer.
func (o oracle) Refute(ctx context.Context) (explain.Finding, error) {
	const passes, leastWork = 200, 100_000
	set := settings{algorithm: o.set.algorithm, seed: o.set.seed, seeded: o.set.seeded, history: true}
	set.work = leastWork + passes*fixpoint.Work(len(o.sys.model.Terms)+o.sys.NumVars())
	for _, level := range [...]CutLevel{NoCuts, FastCuts} {
		set.cuts = level
		r, err := newRun(o.sys, set)
		if err != nil {
			return explain.Finding{}, err
		}
		var found explain.Finding
		if r.propagate(ctx) == fixpoint.Empty {
			used := explain.ConflictMembers(r.engine, r.numbers, o.sys.NumRows(), model.RowID(len(r.model.Rows)))
			found = explain.Finding{Verdict: explain.Infeasible, Used: used}
		}
		if err := r.engine.Fault(); err != nil || found.Verdict == explain.Infeasible || ctx.Err() != nil {
			return found, err
		}
	}
	return explain.Finding{}, nil
}

// Solve asks only whether there is a solution, and for any one. So it may presolve, although that drops solutions.
func (o oracle) Solve(ctx context.Context) (explain.Finding, error) {
	m, err := newSearchModel(o.sys)
	if err != nil {
		return explain.Finding{}, err
	}
	task := o.set.forSearch().task(m)
	result := search.Solve(ctx, task)
	switch {
	case result.Err != nil:
		return explain.Finding{}, result.Err
	case result.Best != nil:
		values := m.values(result.Best.Solution)
		return explain.Finding{Verdict: explain.Feasible, Solution: o.onGrid(values)}, o.sys.newChecker().confirmValue(values, Number{})
	case result.Complete:
		return explain.Finding{Verdict: explain.Infeasible, Used: o.cited(ctx, m, task, result.Work)}, nil
	}
	return explain.Finding{}, nil
}

// cited repeats, with a proof, a search that took so much work to find no solution, and returns the rows that the
// proof cites. A proof cannot presolve, which may make it far longer, so it has a budget. Failing that, all members are returned.
func (o oracle) cited(ctx context.Context, m *searchModel, task search.Task, work fixpoint.Work) (used []explain.Member) {
	const slowdown, passes, leastWork = 4, 2000, 1_000_000
	if o.sys.checkProvable() != nil {
		return o.view.Members()
	}
	task.Budget = slowdown*work + passes*fixpoint.Work(len(m.model.Terms)) + leastWork
	task.Log = proof.NewLog(m.model, m.cost.logged())
	defer task.Log.Close()
	rows, ok := task.Log.RefutedRows(search.Solve(ctx, task).Claim())
	if !ok {
		return o.view.Members()
	}
	for _, r := range rows {
		if second := int(r) - o.sys.NumRows(); second >= 0 {
			r = m.owners[second]
		}
		used = append(used, explain.Member(r))
	}
	return used
}

// onGrid returns values in the units of the view's model.
func (o oracle) onGrid(values Values) explain.Point {
	p := explain.Point{Nums: make([]intervals.Int, len(values)), Den: one}
	for _, value := range values {
		p.Den = value.widen(p.Den)
	}
	for x, value := range values {
		p.Nums[x] = value.times(p.Den).Mul(o.view.Model.StepsOf(cuts.Var(x)))
	}
	return p
}

func (o oracle) Accepts(m explain.Member, at explain.Point) (bool, error) {
	p, values := o.sys.propagators[int(m)-o.sys.NumRows()], Solution(at.Nums)
	if !at.Den.Equal(one) {
		values = make(Solution, len(at.Nums))
		for _, x := range p.Vars { // which are integers
			values[x] = at.Nums[x].FloorDiv(at.Den)
		}
	}
	return new(evaluator).evaluate(p, pointOf(values))
}

func (o oracle) Linearized() (*model.Model, []model.RowID, error) {
	if len(o.sys.conditions) == 0 {
		return o.view.Model, nil, nil
	}
	m, owners, _, err := o.sys.gridModel(o.sys.ownSteps)
	return m, owners, err
}

func (o oracle) Restrict(members []explain.Member, vars []cuts.Var) *explain.System {
	return o.sys.restrict(o.sys.selection(members), vars).explainable(o.set)
}

func (o oracle) Lift(bounds []model.Side) *explain.System {
	lifted := o.sys.Clone()
	for _, side := range bounds {
		x := Var(side.Var())
		c, rest := Constraint{Sum: Sum(x.Times(1))}, lifted.Range(x)
		if side.IsMinus() {
			c.Upper, rest.Upper = rest.Upper, Limit{}
		} else {
			c.Lower, rest.Lower = rest.Lower, Limit{}
		}
		lifted.SetRange(x, rest)
		lifted.Add("", c)
	}
	return lifted.explainable(o.set)
}

// restrict returns a system of the selection over vars, which must be in order and hold all that it reads.
func (s *System) restrict(sel Selection, vars []cuts.Var) *System {
	part := NewSystem()
	for _, x := range vars {
		if x := Var(x); s.IsReal(x) {
			part.Real(s.Name(x), s.Range(x))
		} else {
			part.Var(s.Name(x), s.Domain(x))
		}
	}
	renumbered := func(x Var) Var {
		i, _ := slices.BinarySearch(vars, cuts.Var(x))
		return Var(i)
	}
	for _, r := range sel.Rows {
		c := s.Constraint(r)
		for i, t := range c.Sum {
			c.Sum[i].Var = renumbered(t.Var)
		}
		if c.when.set {
			c.when.x = renumbered(c.when.x)
		}
		part.Add(s.RowName(r), c)
	}
	for _, id := range sel.Propagators {
		p := s.propagators[id]
		p.Vars = slices.Clone(p.Vars)
		for i, x := range p.Vars {
			p.Vars[i] = renumbered(x)
		}
		part.AddPropagator(p)
	}
	return part
}

func (s *System) members(sel Selection) (members []explain.Member) {
	for _, r := range sel.Rows {
		members = append(members, explain.Member(r))
	}
	for _, p := range sel.Propagators {
		members = append(members, explain.Member(s.NumRows())+explain.Member(p))
	}
	return members
}

func (s *System) selection(members []explain.Member) (sel Selection) {
	for _, m := range members {
		if int(m) < s.NumRows() {
			sel.Rows = append(sel.Rows, Row(m))
		} else {
			sel.Propagators = append(sel.Propagators, PropagatorID(int(m)-s.NumRows()))
		}
	}
	return sel
}
