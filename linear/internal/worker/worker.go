package worker

import (
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A Worker evaluates boxes of a problem, by one loop of propagation, learnt clauses and the relaxation.
type Worker struct {
	state
	LP          *relax.Relaxation // nil until [Worker.Relax]
	Clauses     *learn.Clauses    // nil until [Worker.StartLearning]
	Pseudocosts Pseudocosts
	// Relaxed is what the last evaluation made of the box, and Root the last that was made at level 0.
	Relaxed, Root relax.Result
	// Proved is the best bound that it has proved for the whole problem.
	Proved proof.Bound
	// SideWork is the part of its work that went into heuristics and trials of branches.
	SideWork fixpoint.Work

	borrowed  fixpoint.Work // work done for it by other engines
	charged   fixpoint.Work // the work that the board knows of
	crawls    uint          // bits by which the budget of [Worker.Settle] has shrunk
	fractions []Fraction
	snapshot  simplex.Snapshot
}

// New returns a worker with no relaxation yet.
func New(job Job) *Worker {
	return &Worker{state: newState(job), Pseudocosts: newPseudocosts(job.Problem.Vars())}
}

// Relax adds the relaxation of the present box to the loop, with the problem's cuts and these.
func (w *Worker) Relax(more []*cuts.Derivation) {
	w.LP = relax.New(w.Engine, w.Problem.Model, w.Problem.Cost, w.Seed)
	for _, cut := range slices.Concat(more, w.Problem.Cuts) {
		w.LP.AddCut(cut, engine.NoSide)
	}
	w.LP.Join(w.costSide, w.Problem.IsCostIntegral)
}

// StartLearning adds learnt clauses to the loop. No cut may be added to the engine afterwards.
func (w *Worker) StartLearning() { w.Clauses = learn.ClausesOf(w.Engine) }

// Clone returns a worker for another thread, which starts from the box and the basis of w. The engine must be at level 0.
func (w *Worker) Clone(seed uint64) *Worker {
	job := w.Job
	job.Problem, job.Seed = w.Problem.Copy(w.Engine), seed
	c := &Worker{state: newState(job), Pseudocosts: w.Pseudocosts.share()}
	c.LP = w.LP.Clone(c.Engine)
	c.LP.Join(c.costSide, c.Problem.IsCostIntegral)
	c.StartLearning()
	c.charged = c.Work()
	return c
}

// Cuts returns those that are in the relaxation.
func (w *Worker) Cuts() (rows []*cuts.Derivation) {
	if w.LP == nil {
		return w.Problem.Cuts
	}
	for cut := range w.LP.Cuts() {
		rows = append(rows, cut)
	}
	return rows
}

// Work returns the worker's effort so far, in units of about a nanosecond.
func (w *Worker) Work() fixpoint.Work {
	work := w.borrowed + w.Engine.Spent()
	if w.LP != nil {
		work += w.LP.Work()
	}
	if w.Clauses != nil {
		work += w.Clauses.Work
	}
	return work
}

// Borrow counts work that another engine has done for the worker.
func (w *Worker) Borrow(work fixpoint.Work) { w.borrowed += work }

// Poll charges the board with the work done, and reports whether the search must stop.
func (w *Worker) Poll() (stop bool) {
	work := w.Work()
	w.Board.Spend(work - w.charged)
	w.charged = work
	return w.Ctx.Err() != nil
}

// Settle applies the cutoff and runs the loop without the relaxation. A run that crawls is cut short, since branching will get further.
func (w *Worker) Settle() fixpoint.Outcome {
	const (
		rootParts, nodeParts = 16, 256 // a run gets one such part of the engine's default budget,
		workPerTerm          = 200     // and this much more
		mostCrawls           = 10
	)
	if !w.applyCutoff() {
		return fixpoint.Empty
	}
	budget := w.Engine.DefaultBudget() / rootParts
	if w.Engine.Level() > 0 {
		budget = w.Engine.DefaultBudget() / nodeParts
	}
	outcome := w.Engine.Run(w.Ctx, budget>>w.crawls+fixpoint.Work(workPerTerm*len(w.Problem.Model.Terms)))
	if outcome == fixpoint.Stopped {
		w.crawls = min(w.crawls+2, mostCrawls) // a crawl fills the trail and the proof, so the next run gets a quarter as much
	}
	w.Board.Fail(w.Engine.Fault())
	return outcome
}

// Evaluate is [Worker.Settle] with the relaxation. It sets Relaxed, and reports whether the box may still hold a better solution.
func (w *Worker) Evaluate(request relax.Request) (isOpen bool) {
	request.Incumbent = w.tie()
	outcome, result := w.LP.Propagate(w.Ctx, request, w.Settle)
	w.Relaxed = result
	if _, ok := result.Bound(); ok && w.Engine.Level() == 0 {
		w.Root = result
	}
	if outcome == fixpoint.Empty {
		return false
	}
	if result.Exact.Nums != nil {
		w.tryExact(result.Exact)
	}
	return !result.Reaches(w.tie())
}

// tie returns the incumbent's cost if a box can hold solutions that are just as good and yet pass the cutoff, and else nil.
func (w *Worker) tie() *big.Rat {
	if w.Problem.IsCostIntegral {
		return nil
	}
	t, _ := w.Target()
	return t.Cost
}

// FixAtRoot applies the root's reduced costs to the present cutoff. The engine must be at level 0.
func (w *Worker) FixAtRoot() fixpoint.Outcome {
	outcome, _ := w.LP.Propagate(w.Ctx, relax.Request{Reuse: &w.Root}, w.Settle)
	return outcome
}

// Closure proves that the box holds no better solution, once a run has found that.
func (w *Worker) Closure() proof.Bound {
	switch {
	case w.Engine.IsEmpty():
		return proof.Contradiction(w.Engine.Prover().Refutation())
	case w.costSide == engine.NoSide:
		return w.constantCost()
	}
	// The relaxation's bound has reached the incumbent. A whole number is shorter to write, if one will do.
	least := w.target.Cost
	if whole, _ := w.Relaxed.Bound(); whole.Cmp(w.target.Enough) >= 0 {
		least = presolve.Rat(whole)
	}
	return w.Bound(least)
}

// Bound proves that the box costs at least least, which the last evaluation must have shown.
func (w *Worker) Bound(least *big.Rat) proof.Bound {
	return proof.Bound{Line: w.LP.ProveBound(w.Relaxed, least), Least: w.Problem.OriginalCost(least)}
}

// Prove records a bound for the whole problem.
func (w *Worker) Prove(b proof.Bound) {
	if b.Compare(w.Proved) > 0 {
		w.Proved = b
		w.Board.Raise(b.Least)
	}
}

// IsOptimal reports whether the last evaluation left the simplex at an optimum.
func (w *Worker) IsOptimal() bool { return w.Relaxed.Status == simplex.Optimal }

// Explore calls f one level up, and then returns to the present box and to what is known of it. It returns the work that f did.
func (w *Worker) Explore(f func()) fixpoint.Work {
	start, level, relaxed := w.Work(), w.Engine.Level(), w.Relaxed
	w.Engine.Checkpoint()
	f()
	w.Engine.Rollback(level)
	w.Relaxed, w.SideWork = relaxed, w.SideWork+w.Work()-start
	return w.Work() - start
}

// RootBox returns the intervals at level 0.
func (w *Worker) RootBox() []intervals.Interval {
	e, box := w.Engine, make([]intervals.Interval, w.Problem.Vars())
	for x := range w.Problem.Vars() {
		box[x] = e.Model().Pool.Interval(e.LowBefore(model.Plus(x), e.RootEnd()), e.LowBefore(model.Minus(x), e.RootEnd()))
	}
	return box
}

// HasOpenEnd reports whether some integer variable is not bounded on both sides.
func (w *Worker) HasOpenEnd() bool {
	for s, low := range w.Engine.Words()[:2*w.Problem.Vars()] {
		if low == model.Open && !w.Problem.Model.IsReal(model.Side(s).Var()) {
			return true
		}
	}
	return false
}

// Integers yields the integer variables that are not fixed.
func (w *Worker) Integers(yield func(cuts.Var) bool) {
	for x := range w.Problem.Vars() {
		if !w.Engine.IsFixed(x) && !w.Problem.Model.IsReal(x) && !yield(x) {
			return
		}
	}
}

// HasOnlyRealsLeft reports whether the problem has real variables and every integer is fixed, so that branching cannot help.
func (w *Worker) HasOnlyRealsLeft() bool {
	if w.hasReals {
		for range w.Integers {
			return false
		}
	}
	return w.hasReals
}
