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
	task := set.task(sys, m, objective)
	if err := checkStart(ctx, task); err != nil {
		return nil, err
	}
	result := search.Solve(ctx, task)
	defer result.Log.Close()
	if result.Err != nil {
		return nil, result.Err
	}
	if result.Log != nil {
		claim := prooflog.Claim{Solution: result.Best, Proved: result.Complete, Proof: result.Proof}
		if err := result.Log.WriteTo(set.certificate, objective.logged(), claim); err != nil {
			return nil, fmt.Errorf("writing the certificate: %w", err)
		}
	}
	return answerOf(result, objective), nil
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
	if set.improved != nil {
		task.Improved = func(p search.Point, sum intervals.Int) { set.improved(append(Solution{}, p...), objective.value(sum)) }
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

// checkStart returns an error if the task has a start that is no solution.
func checkStart(ctx context.Context, task search.Task) error {
	if task.Start == nil {
		return nil
	}
	if len(task.Start) != len(task.Model.Names) {
		return fmt.Errorf("the start has %d values for %d variables", len(task.Start), len(task.Model.Names))
	}
	e := engine.New(task.Model, engine.Config{})
	task.Host(e)
	if !search.Accepts(context.WithoutCancel(ctx), e, task.Start) {
		return cmp.Or(e.Fault(), errors.New("the start is not a solution"))
	}
	return nil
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
