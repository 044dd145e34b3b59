// Package search finds best solutions by branch and cut on the engine's loop.
//
// Floats choose where to look. A node is closed only by a conflict of the engine or by
// an exact sum of rows, and a solution counts only once the engine has accepted it.
//
// A goal holds the best solution and bound. A stage is the search of one model towards it:
// a worker does the root (root.go), and climbers then share the tree (tree.go, branch.go),
// with heuristics between nodes (heuristics.go). A learner searches a stage by clause
// learning instead (learning.go).
package search

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/prooflog"
)

var one = intervals.Of(1)

// A Point is a value for each variable.
type Point []intervals.Int

// A Task is a model to search, and how.
type Task struct {
	Model *model.Model
	Cost  []cuts.Term // to be made least; in order of variable, with no common factor
	// Host adds the caller's propagators to an engine over the model's variables.
	Host func(*engine.Engine)
	// Opaque lists the variables that those read. It is nil if there are none.
	Opaque []cuts.Var

	Threads  int
	Budget   fixpoint.Work // 0 is unlimited
	Learning bool          // search by clause learning alone
	Certify  bool
	Start    Point // a solution, or nil

	// For tests: Suggest spoils the simplex's numbers, and Bare goes straight to the tree, with all threads.
	Suggest func([]float64)
	Bare    bool

	// These are called by one goroutine at a time.
	Improved  func(Point, intervals.Int)
	Progress  func(Report)
	Heuristic func() Point // suggests a solution, or nil
}

// A Report is how far a search has got.
type Report struct {
	Best     Point // nil if no solution is known
	Cost     intervals.Int
	Bound    intervals.Int // no solution costs less
	HasBound bool
	Nodes    int64
}

// A Result is the end of a search.
type Result struct {
	Report
	Complete  bool // there is no better solution than Best
	Unbounded bool
	Ray       Point // if Unbounded: a step that leads from any solution to a cheaper one
	Err       error // the fault of a propagator

	Log   *prooflog.Log // if the task asked for one; it must be closed
	Proof prooflog.Line // if Complete: of a contradiction, or else of cost ≥ Cost
}

// Solve searches until it is done, the budget is spent or ctx ends.
func Solve(ctx context.Context, task Task) Result {
	ray := findRay(ctx, task)
	if ray == nil {
		return solve(ctx, task)
	}
	// With a ray, the model is unbounded unless it has no solution.
	cost := task.Cost
	task.Cost, task.Improved, task.Progress = nil, nil, nil
	result := solve(ctx, task)
	result.HasBound = false
	if result.Best != nil {
		result.Unbounded, result.Complete, result.Cost = true, false, costOf(cost, result.Best)
		result.Ray = ray
	}
	return result
}

// solve is [Solve] but for rays.
func solve(ctx context.Context, task Task) Result {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	g := &goal{Task: task, stop: stop}
	if task.Start != nil {
		g.offer(task.Start, false)
	}
	top := &stage{goal: g, ctx: ctx, model: task.Model, cost: task.Cost, step: one}
	complete := top.run()
	result := Result{Report: g.report(), Complete: complete && g.err == nil, Err: g.err, Log: top.log, Proof: top.proof}
	if result.Complete {
		result.Bound, result.HasBound = result.Cost, result.Best != nil
	}
	return result
}

// Accepts reports whether p, which has a value for each of the model's own variables, is a solution in the box of e.
func Accepts(ctx context.Context, e *engine.Engine, p Point) bool {
	defer e.Rollback(e.Level())
	e.Checkpoint()
	for x, value := range p {
		fix(e, cuts.Var(x), value)
	}
	return e.Run(ctx, fixpoint.Unlimited) == fixpoint.Stable
}

func costOf(cost []cuts.Term, p Point) intervals.Int {
	var sum intervals.Sum
	for _, t := range cost {
		sum.AddProduct(t.Coef, p[t.Var])
	}
	return sum.Int()
}
