package linear

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/prooflog"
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
	if set.method == ClauseLearning && set.certificate != nil {
		return nil, errors.New("clause learning cannot write a certificate")
	}
	m, _, err := sys.plain()
	if err != nil {
		return nil, err
	}
	objective := costOf(sys.objective, model.Renumbering{})
	check := sys.newChecker()
	if err := check.start(set.start); err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	task := set.task(sys, m, objective)
	var refused error // of the first improvement that failed its check
	if set.improved != nil {
		task.Improved = func(p search.Point, sum intervals.Int) {
			values, value := append(Solution{}, p...), objective.value(sum)
			refused = cmp.Or(refused, check.confirmValue(values, value))
			if refused != nil {
				stop()
				return
			}
			set.improved(values, value)
		}
	}
	result := search.Solve(ctx, task)
	defer result.Log.Close()
	if err := cmp.Or(result.Err, refused); err != nil {
		return nil, err
	}
	answer := answerOf(result, objective)
	if err := check.confirmAnswer(answer, Solution(result.Ray)); err != nil {
		return nil, err
	}
	if result.Log != nil {
		claim := prooflog.Claim{Solution: result.Best, Proved: result.Complete, Proof: result.Proof}
		if err := result.Log.WriteTo(set.certificate, objective.logged(), claim); err != nil {
			return nil, fmt.Errorf("writing the certificate: %w", err)
		}
	}
	return answer, nil
}

func (set settings) task(sys *System, m *model.Model, objective cost) search.Task {
	task := search.Task{
		Model: m, Cost: objective.terms, Threads: cmp.Or(set.threads, runtime.GOMAXPROCS(0)), Budget: set.work,
		Learning: set.method == ClauseLearning, Certify: set.certificate != nil, Suggest: set.suggest, Bare: set.bare,
		Host: func(e *engine.Engine) {
			for _, p := range sys.propagators {
				host(e, p, model.Renumbering{})
			}
		},
	}
	if set.start != nil {
		task.Start = append(search.Point{}, set.start...)
	}
	for _, p := range sys.propagators {
		if task.Opaque == nil {
			task.Opaque = []cuts.Var{}
		}
		for _, x := range p.Vars {
			task.Opaque = append(task.Opaque, cuts.Var(x))
		}
	}
	if set.heuristic != nil {
		task.Heuristic = func() search.Point { return slices.Clone(search.Point(set.heuristic())) }
	}
	if set.progress != nil {
		task.Progress = func(r search.Report) {
			now := Progress{Nodes: r.Nodes}
			if r.HasBound {
				now.Bound = Inclusive(objective.value(r.Bound))
			}
			if r.Best != nil {
				now.Best = Inclusive(objective.value(r.Cost))
			}
			set.progress(now)
		}
	}
	return task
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
	a := &Answer{Solution: Solution(result.Best), Nodes: result.Nodes}
	if result.Best != nil {
		a.Objective = objective.value(result.Cost)
	}
	if result.HasBound {
		a.Bound = Inclusive(objective.value(result.Bound))
	}
	switch {
	case result.Unbounded:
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
