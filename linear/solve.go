package linear

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/search"
)

// Solve finds a best solution of sys and proves it so, or proves that there is none or no best.
// It leaves sys unchanged. Floats guide the search, but decide nothing: real variables get exact fractions.
//
// It has no budget unless [WithBudget] gives one, and over open ends it need not end. If it is
// stopped, the answer has the best solution and the best bound so far. An error means that sys or an
// option is invalid, that a propagator misbehaved, or that a certificate could not be written.
//
// Each solution, its objective and the ray behind [Unbounded] are checked against the system as it
// was written, before they are returned or reported. If one fails, the error wraps [ErrInternal].
func Solve(ctx context.Context, sys *System, opts ...Option) (*Answer, error) {
	set, err := configure(sys, opts)
	if err != nil {
		return nil, err
	}
	return set.solve(ctx, sys)
}

func (set settings) solve(ctx context.Context, sys *System) (*Answer, error) {
	if set.improved != nil && sys.NumReals() > 0 {
		return nil, errors.New("a system with real variables needs WithImprovedValues in place of WithImprovements")
	}
	m, err := newSearchModel(sys)
	if err != nil {
		return nil, err
	}
	check := sys.newChecker()
	if err := check.start(set.start); err != nil {
		return nil, err
	}
	searchCtx, stop := context.WithCancel(ctx)
	defer stop()
	task := set.task(m)
	defer task.Log.Close()
	var refused error // of the first improvement that failed its check
	if set.improved != nil || set.improvedValues != nil {
		task.Improved = func(best *search.Incumbent) {
			values, value := m.values(best.Solution), m.cost.at(best.Cost)
			refused = cmp.Or(refused, check.confirmValue(values, value))
			switch {
			case refused != nil:
				stop()
			case set.improved != nil:
				set.improved(sys.solutionOf(values), value)
			default:
				set.improvedValues(values, value)
			}
		}
	}

	if len(set.hint) > 0 {
		set.report(Progress{Phase: InHint})
		values, err := set.followHint(ctx, sys)
		if err != nil {
			return nil, err
		}
		if values != nil {
			task.Offer(m.point(values))
		}
	}
	set.report(Progress{Phase: InPresolve})
	result := search.Solve(searchCtx, task)
	if err := cmp.Or(result.Err, refused); err != nil {
		return nil, err
	}
	last := m.progress(result.Report)
	last.Phase = InAnswer
	set.report(last)
	answer := m.answer(result)
	if err := check.confirmAnswer(answer, m.values(presolve.Whole(result.Ray))); err != nil {
		return nil, err
	}
	if set.duals && (answer.Status == Optimal || answer.Status == Feasible) {
		m.addDuals(ctx, answer, result, task)
	}
	if err := task.Log.Write(set.certificate, result.Claim()); err != nil {
		return nil, fmt.Errorf("writing the certificate: %w", err)
	}
	return answer, nil
}

func (set settings) report(now Progress) {
	if set.progress != nil {
		set.progress(now)
	}
}

func (set settings) task(m *searchModel) search.Task {
	task := search.Task{
		Model: m.model, Cost: m.cost.terms, Propagators: m.sys.hostedPropagators(), Method: search.BranchAndCut,
		Threads: cmp.Or(set.threads, runtime.GOMAXPROCS(0)), Budget: set.work, Seed: set.seed, Suggest: set.suggest,
		SkipPresolve: set.skipPresolve || set.bare, MostNodes: set.mostNodes, Advice: set.advice(m.sys),
	}
	for _, r := range m.sys.implied {
		task.Implied = append(task.Implied, model.RowID(r))
	}
	switch {
	case set.method == ClauseLearning:
		task.Method = search.ClauseLearning
	case set.method == TakingTurns:
		task.Method = search.TakingTurns
	case set.bare:
		task.Method = search.BranchOnly
	}
	if set.certificate != nil {
		task.Log = proof.NewLog(m.model, m.cost.logged())
	}
	if set.start != nil {
		task.Start = new(m.point(set.start))
	}
	if set.heuristic != nil {
		task.Heuristic = func() []intervals.Int {
			suggested := set.heuristic()
			if suggested == nil || len(suggested) != m.sys.NumVars() {
				return nil
			}
			return m.point(suggested.Values()).Nums
		}
	}
	if set.progress != nil {
		task.Progress = func(r search.Report) { set.progress(m.progress(r)) }
	}
	if set.gap.Sign() > 0 {
		task.IsEnough = func(r search.Report) bool {
			gap, ok := m.progress(r).Gap()
			return ok && gap.Cmp(set.gap) <= 0
		}
	}
	return task
}

// start returns an error if the caller has given a start that is no solution.
func (c *checker) start(values Values) error {
	if values == nil {
		return nil
	}
	if len(values) != c.sys.NumVars() {
		return fmt.Errorf("the start has %d values for %d variables", len(values), c.sys.NumVars())
	}
	v, broken, err := c.firstViolation(values.point())
	if broken && (v.Kind == OfRow || v.Kind == OfBound) {
		return fmt.Errorf("the start is not a solution: it breaks %s, with %v against the limit %v", v.subject(), v.Value, v.Limit)
	}
	if broken {
		return fmt.Errorf("the start is not a solution: it breaks %s", v.subject())
	}
	return err
}
