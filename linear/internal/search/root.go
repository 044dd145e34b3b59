package search

import (
	"math"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/portfolio"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/primal"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/separate"
	"github.com/cinch-solver/cinch/linear/internal/tree"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// branchAndCut searches the problem of a job, and returns the bound that it has proved.
// Whenever enough variables are fixed at the root, it restarts on the problem without them.
func branchAndCut(job worker.Job, plans planner) (proved proof.Bound) {
	for restarts := 0; ; restarts++ {
		r := &root{Worker: worker.New(job), plan: plans(restarts), restarts: restarts}
		r.pipeline = separate.Pipeline{Engine: r.Engine, Model: job.Problem.Model, Settle: r.Settle, Keep: separate.AsLemmas, Pool: new(separate.Pool)}
		next := r.run()
		proved = stronger(proved, r.Proved)
		if r.Poll() || next != restart || job.IsClosedBy(proved) {
			return proved
		}
		r.enter(portfolio.Presolve)
		job.Problem = job.Problem.Shrink(r.Engine, r.Cuts())
		job.Problem = r.plan.simplify(job)
	}
}

// A root is the first worker of one run of branch and cut.
type root struct {
	*worker.Worker
	plan       plan
	restarts   int // before this run
	pipeline   separate.Pipeline
	heuristics *primal.Scheduler
}

// A sequel is what should follow a step of the root.
type sequel uint8

const (
	nextStep sequel = iota
	finish          // the problem is closed, or a limit has been reached
	restart
)

// enter tells the board what the first thread is busy with.
func (r *root) enter(phase portfolio.Phase) {
	if !r.plan.isScout {
		r.Board.Enter(phase)
	}
}

func (r *root) run() sequel {
	fast := r.tighten()
	// A restart before the relaxation is built saves its time, but a later one would only repeat the probing.
	if next := r.review(r.Settle() != fixpoint.Empty); next == finish || next == restart && r.restarts == 0 {
		return next
	}
	r.plan.scouts.send(r.Worker)
	r.enter(portfolio.Relaxation)
	r.Relax(fast)
	r.LP.Suggest, r.heuristics = r.plan.suggest, r.plan.heuristics(r.Worker)
	if next := r.solveEarly(); next != nextStep {
		return next
	}
	if next := r.evaluate(); next != nextStep {
		return next
	}
	for _, step := range []func(){
		func() { r.tryHeuristics(r.heuristics.BetweenRounds) },
		r.separate,
		func() { r.tryHeuristics(r.heuristics.Root) },
		r.prepareTree,
	} {
		step()
		if next := r.evaluate(); next != nextStep {
			return next
		}
	}
	return r.branch()
}

// tryHeuristics runs heuristics of the root, unless there are scouts to do that.
func (r *root) tryHeuristics(run func(*worker.Worker)) {
	r.plan.scouts.send(r.Worker)
	if !r.plan.scouts.areOut() {
		defer r.enter(r.Board.Report().Phase)
		r.enter(portfolio.Heuristics)
		run(r.Worker)
	}
}

// solveEarly lets heuristics look for a solution while the first relaxation takes long.
// A good cutoff makes many more probes fail, and that can spare the rest of the relaxation.
func (r *root) solveEarly() sequel {
	known := r.Board.Best()
	r.tryHeuristics(r.heuristics.Early)
	if r.Board.Best() == known || r.plan.probing == 0 || r.Settle() != fixpoint.Stable {
		return nextStep
	}
	r.pipeline.Probe(r.Ctx, r.plan.probingEffort(len(r.Problem.Model.Terms)))
	return r.review(r.Settle() != fixpoint.Empty)
}

// branch searches the tree below the root.
func (r *root) branch() sequel {
	const smallTree = 3000 // nodes; the loss of more is not worth a smaller model
	r.enter(portfolio.Tree)
	options := r.plan.tree
	options.Heuristics, options.Pool = r.plan.heuristics, r.pipeline.Pool
	if r.plan.cutsInTree {
		plan := nodePlan()
		options.Separate = func() []*cuts.Derivation { return r.pipeline.Lemmas(r.Ctx, r.LP, plan) }
	}
	options.Abandon = func(_ *worker.Worker, nodes int64) bool { return nodes < smallTree && r.isWorthRestarting() }
	if tree.Search(r.Worker, r.heuristics, options) {
		return restart
	}
	return finish
}

// tighten takes the engine to the fixpoint of the fast cuts and of probing, and returns those cuts.
func (r *root) tighten() (fast []*cuts.Derivation) {
	const smallModel = 2000 // terms
	m, when := r.Problem.Model, r.plan.fastCuts
	if !r.Engine.IsEmpty() && (when >= ifWide && m.IsWide() || when == ifWideOrSmall && len(m.Terms) <= smallModel) {
		fast = r.pipeline.AddFast(r.Ctx)
	}
	if r.Settle() == fixpoint.Stable && r.plan.probing > 0 {
		r.pipeline.Probe(r.Ctx, r.plan.probingEffort(len(m.Terms)))
	}
	return fast
}

// evaluate solves the relaxation, and takes its solution if that is one.
func (r *root) evaluate() sequel {
	const mostPasses = 16 // wide intervals can give one solution after another, each a little better
	for range mostPasses {
		isOpen := r.Evaluate(relax.Request{})
		if least, ok := r.Relaxed.Bound(); ok && isOpen {
			r.Prove(r.Bound(presolve.Rat(least)))
		}
		if next := r.review(isOpen); next != nextStep || !r.IsIntegral() || !r.TrySolution() {
			return next
		}
	}
	return r.review(r.Evaluate(relax.Request{}))
}

// review says what follows a run of the loop, and proves the problem closed if the run found no room in the box.
func (r *root) review(isOpen bool) sequel {
	if !isOpen {
		r.Prove(r.Closure())
	}
	switch {
	case r.Poll() || r.IsClosedBy(r.Proved):
		return finish
	case r.isWorthRestarting():
		return restart
	}
	return nextStep
}

// isWorthRestarting reports whether enough is fixed at level 0, where the engine must be.
func (r *root) isWorthRestarting() bool {
	const (
		mostRestarts           = 8     // or a model that loses a few variables at a time would be rebuilt for ever
		leastFixed, fixedParts = 10, 5 // so many integers must be fixed, and more than one in so many
	)
	if !r.Problem.CanShrink() || r.restarts >= mostRestarts {
		return false
	}
	fixed, integers := 0, 0
	for x := range r.Problem.Vars() {
		if !r.Problem.Model.IsReal(x) {
			integers++
			if r.Engine.IsFixed(x) {
				fixed++
			}
		}
	}
	return fixed >= leastFixed && fixed > integers/fixedParts
}

// separate runs the rounds of cuts, and now and then rounds the optimum in the hope of a solution.
func (r *root) separate() {
	const roundsPerRounding, noGain = 3, 1e-9
	if r.plan.rounds == 0 {
		return
	}
	defer r.enter(portfolio.Relaxation)
	r.enter(portfolio.Cuts)
	plan, before := r.plan.cutPlan(r.Worker), r.LP.Objective()
	plan.Solved = func(round int) bool {
		if !r.Evaluate(relax.Request{}) {
			return false
		}
		if (round+1)%roundsPerRounding == 0 {
			r.tryHeuristics(r.heuristics.BetweenRounds)
		}
		return !r.Poll() && r.IsOptimal() && !r.IsIntegral()
	}
	if outcome, isOptimal := r.pipeline.Rounds(r.Ctx, r.LP, plan); isOptimal && outcome != fixpoint.Empty {
		if r.LP.Objective()-before <= noGain*(1+math.Abs(before)) && len(r.Problem.Cost) > 0 && len(r.Problem.Cuts) == 0 {
			r.LP.Retire(0) // where cuts cannot move the bound they only slow the tree, so it gets none
			r.pipeline.Pool = nil
		}
		r.pipeline.Pool.Add(r.LP, r.LP.Retire(1))
	}
}

// prepareTree has the loop propagate the short cuts too, and learn from its conflicts.
func (r *root) prepareTree() {
	r.LP.Refresh()
	for _, cut := range r.Cuts() {
		if len(cut.Inequality().Terms) <= separate.ShortCut {
			r.Engine.AddCut(r.Engine.Prover().Lemma(cut))
		}
	}
	r.StartLearning()
}
