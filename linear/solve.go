package linear

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/search"
)

// Solve finds a best solution of sys and proves it so, or proves that there is none or no best.
// It leaves sys unchanged. Floats guide the search, but decide nothing.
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
	if err := sys.requireIntegers("solving"); err != nil {
		return nil, err
	}
	m, _, err := sys.plain()
	if err != nil {
		return nil, err
	}
	objective := costOf(sys.objective, m, model.Renumbering{})
	check := sys.newChecker()
	if err := check.start(set.start); err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	task := set.task(sys, m, objective)
	defer task.Log.Close()
	var refused error // of the first improvement that failed its check
	if set.improved != nil {
		task.Improved = func(best *search.Incumbent) {
			values, value := append(Solution{}, best.Solution...), objective.at(best.Cost)
			refused = cmp.Or(refused, check.confirmValue(values.Values(), value))
			if refused != nil {
				stop()
				return
			}
			set.improved(values, value)
		}
	}
	result := search.Solve(ctx, task)
	if err := cmp.Or(result.Err, refused); err != nil {
		return nil, err
	}
	answer := answerOf(result, objective)
	if err := check.confirmAnswer(answer, Solution(result.Ray).Values()); err != nil {
		return nil, err
	}
	if err := task.Log.Write(set.certificate, result.Claim()); err != nil {
		return nil, fmt.Errorf("writing the certificate: %w", err)
	}
	return answer, nil
}

func (set settings) task(sys *System, m *model.Model, objective cost) search.Task {
	task := search.Task{
		Model: m, Cost: objective.terms, Propagators: sys.hostedPropagators(), Method: search.BranchAndCut,
		Threads: cmp.Or(set.threads, runtime.GOMAXPROCS(0)), Budget: set.work, Seed: set.seed, Suggest: set.suggest,
	}
	if set.method == ClauseLearning {
		task.Method = search.ClauseLearning
	} else if set.bare {
		task.Method = search.BranchOnly
	}
	if set.certificate != nil {
		task.Log = proof.NewLog(m, objective.logged())
	}
	if set.start != nil {
		task.Start = append(search.Point{}, set.start...)
	}
	if set.heuristic != nil {
		task.Heuristic = func() search.Point { return slices.Clone(search.Point(set.heuristic())) }
	}
	if set.progress != nil {
		task.Progress = func(r search.Report) {
			now := Progress{Nodes: r.Nodes, Bound: objective.limitAt(r.Bound)}
			if r.Best != nil {
				now.Best = objective.limitAt(r.Best.Cost)
			}
			set.progress(now)
		}
	}
	return task
}

// hostedPropagators returns those of s for a search, or nil if it has none.
func (s *System) hostedPropagators() *presolve.Propagators {
	if len(s.propagators) == 0 {
		return nil
	}
	hosted := &presolve.Propagators{Host: func(e *engine.Engine) {
		for _, p := range s.propagators {
			host(e, p, model.Renumbering{})
		}
	}}
	for _, p := range s.propagators {
		for _, x := range p.Vars {
			hosted.Vars = append(hosted.Vars, cuts.Var(x))
		}
	}
	return hosted
}

// start returns an error if the caller has given a start that is no solution.
func (c *checker) start(values Solution) error {
	if values == nil {
		return nil
	}
	if len(values) != c.sys.NumVars() {
		return fmt.Errorf("the start has %d values for %d variables", len(values), c.sys.NumVars())
	}
	_, broken, err := c.firstViolation(pointOf(values))
	if broken {
		return errors.New("the start is not a solution")
	}
	return err
}

func answerOf(result search.Result, objective cost) *Answer {
	a := &Answer{Bound: objective.limitAt(result.Bound), Nodes: result.Nodes}
	if result.Best != nil {
		a.Solution, a.Objective = Solution(result.Best.Solution), objective.at(result.Best.Cost)
		a.Values = a.Solution.Values()
	}
	switch {
	case result.Ray != nil:
		a.Status = Unbounded
	case result.Complete && result.Best != nil:
		a.Status = Optimal
	case result.Complete:
		a.Status = Infeasible
	case result.Best != nil:
		a.Status = Feasible
	}
	return a
}
