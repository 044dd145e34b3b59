// Package search finds a best solution of a model, and proves it best. It only wires the parts together:
//
//	search.go      the board that all parts share, and the result
//	lp.go          a model with no integers, which needs no search
//	ray.go         whether the cost can fall for ever
//	simplify.go    the restatements of a problem before it is searched (package presolve)
//	components.go  independent parts of a problem, each searched alone
//	plan.go        the parts and limits of a main search, and of a heuristic's search of a neighbourhood
//	root.go        branch and cut: the root (packages separate and primal), the tree (package tree), and restarts (package presolve)
//	scout.go       what the other threads do during the root
//	partner.go     clause learning in turns with the tree
//	learning.go    clause learning alone
//	turns.go       clause learning first, and then in turns with branch and cut
//	list.go        all solutions, by clause learning
package search

import (
	"context"
	"math/big"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/exact"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/portfolio"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A Point is a value for each variable.
type Point = presolve.Point

// A Method is a way to search.
type Method uint8

// The methods.
const (
	BranchAndCut   Method = iota
	ClauseLearning        // for a model of integers; any other gets BranchAndCut
	TakingTurns           // likewise, and only with no log
	// BranchOnly has no cuts and no heuristics, and starts all threads at once, so that a test's small model needs a tree.
	BranchOnly
	// CutsInTreeOnly is BranchOnly with cuts at the nodes, also for tests.
	CutsInTreeOnly
	// ScoutsAtOnce is BranchAndCut with scouts on the smallest model, also for tests.
	ScoutsAtOnce
	// TurnsAtOnce is TakingTurns with no head start, and under an odd seed as for a large model, also for tests.
	TurnsAtOnce
)

// A Task is a model to search, and how.
type Task struct {
	Model       *model.Model
	Cost        []cuts.Term           // to be made least; in order of variable, with no common factor
	Propagators *presolve.Propagators // or nil
	Implied     []model.RowID         // rows that follow from the rest
	Advice      learn.Advice
	Log         *proof.Log // of the model, or nil if no certificate is wanted
	Start       *Point     // a solution, or nil

	Method    Method
	Threads   int
	Budget    fixpoint.Work // 0 is unlimited
	MostNodes int64         // likewise
	Seed      uint64
	// SkipPresolve has the model searched as it is given, but for the variables that get fixed.
	SkipPresolve bool

	// Suggest, if set, may overwrite whatever numbers come from the simplex. It is for tests.
	Suggest func([]float64)

	// These may be nil. They are called by one goroutine at a time.
	Improved  func(*worker.Incumbent)
	Progress  func(Report)
	IsEnough  func(Report) bool      // ends the search
	Heuristic func() []intervals.Int // suggests a solution in whole numbers, or nil
}

// Offer makes a solution the start of t, and reports it as an improvement, unless the start is as good.
func (t *Task) Offer(p Point) {
	offered := &Incumbent{Solution: p, Cost: p.Cost(t.Cost)}
	if t.Start != nil && t.Start.Cost(t.Cost).Cmp(offered.Cost) <= 0 {
		return
	}
	t.Start = &p
	if t.Improved != nil {
		t.Improved(offered)
	}
}

// An Incumbent is the best solution at some moment.
type Incumbent = worker.Incumbent

// A Report is how far a search has got.
type Report = portfolio.Report[Point]

// A Result is the end of a search.
type Result struct {
	Report
	Complete bool            // there is no better solution than Best
	Ray      []intervals.Int // if the cost is unbounded: a step that leads from any solution to a cheaper one
	Err      error           // the fault of a propagator
	Work     fixpoint.Work   // what was charged to the budget; 0 for a linear program
	proved   proof.Bound
	duals    *exact.Vector // if it has come by them
}

// Claim returns what the certificate of the search shows.
func (r Result) Claim() proof.Claim {
	claim := proof.Claim{Bound: r.proved, Ray: r.Ray}
	if r.Best != nil {
		claim.Solution, claim.Den = r.Best.Solution.Nums, r.Best.Solution.Den
	}
	return claim
}

// Solve searches until it is done, the budget is spent or ctx ends.
func Solve(ctx context.Context, task Task) Result {
	if isLinearProgram(task) {
		return solveLinearProgram(ctx, task)
	}
	ray := findRay(ctx, task)
	if ray == nil {
		return solve(ctx, task)
	}
	// With a ray, the model is unbounded unless it has no solution. That is a search with no cost.
	cost := task.Cost
	task.Cost, task.Improved, task.Progress, task.IsEnough = nil, nil, nil, nil
	result := solve(ctx, task)
	result.Bound = nil
	if result.Best != nil {
		result.Best = &worker.Incumbent{Solution: result.Best.Solution, Cost: result.Best.Solution.Cost(cost)}
		result.Complete, result.Ray = false, ray
	}
	if !result.Complete {
		result.proved = proof.Bound{}
	}
	return result
}

// solve is [Solve] but for rays.
func solve(ctx context.Context, task Task) Result {
	options := portfolio.Options[Point]{Budget: task.Budget, MostNodes: task.MostNodes, Improved: task.Improved, Progress: task.Progress, IsEnough: task.IsEnough}
	if task.Start != nil {
		options.Start = &worker.Incumbent{Solution: *task.Start, Cost: task.Start.Cost(task.Cost)}
	}
	lead := newLeader(task)
	if lead != nil {
		options.Follow, task.Method = lead.follow, TakingTurns
	}
	board, ctx := portfolio.New(ctx, options)
	defer board.Stop()
	job := worker.Job{Ctx: ctx, Board: board, Problem: presolve.New(task.Model, task.Cost, task.Propagators, task.Log.Frame()), Seed: task.Seed}
	outside := newOutsideHeuristic(job, task.Heuristic)

	var proved proof.Bound
	gaveUp := lead == nil || !lead.start(job, &task)
	if learnsAsGiven(task) {
		job.Problem = clausal(task)
	} else if gaveUp {
		board.Enter(portfolio.Presolve)
		job.Problem = lead.othersProblem(job.Problem)
		job.Problem = simplifierFor(task, presolve.Thorough)(job)
		job.Problem = solveComponents(job, task)
	}
	if task.Method == ClauseLearning && !job.Problem.HasReals() {
		board.Enter(portfolio.Learning)
		proved, gaveUp = learnClauses(job, task, outside)
	}
	if gaveUp {
		scouts := newScouts(task)
		proved = stronger(proved, branchAndCut(job, planFor(task, outside, scouts)))
		proved = stronger(proved, scouts.end())
	}
	proved = stronger(proved, lead.end())

	result := Result{Report: board.Report(), Err: board.Err(), Work: board.Spent(), proved: proved}
	// The bound is the one with a proof. It is never below the board's, which only serves reports of progress.
	result.Complete, result.Bound = job.IsClosedBy(proved) && result.Err == nil, proved.Least
	if result.Complete {
		result.Bound = costOf(result.Best)
	}
	return result
}

func costOf(best *worker.Incumbent) *big.Rat {
	if best == nil {
		return nil
	}
	return best.Cost
}

func stronger(a, b proof.Bound) proof.Bound {
	if b.Compare(a) > 0 {
		return b
	}
	return a
}
