package worker

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/model"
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
	fractions []Fraction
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
	w.LP.Join(w.costSide)
}

// StartLearning adds learnt clauses to the loop. No cut may be added to the engine afterwards.
func (w *Worker) StartLearning() { w.Clauses = learn.NewClauses(w.Engine) }

// Clone returns a worker for another thread, which starts from the box and the basis of w. The engine must be at level 0.
func (w *Worker) Clone(seed uint64) *Worker {
	job := w.Job
	job.Problem, job.Seed = w.Problem.Copy(w.Engine), seed
	c := &Worker{state: newState(job), Pseudocosts: w.Pseudocosts.clone()}
	c.LP = w.LP.Clone(c.Engine)
	c.LP.Join(c.costSide)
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
	)
	if !w.applyCutoff() {
		return fixpoint.Empty
	}
	budget := w.Engine.DefaultBudget() / rootParts
	if w.Engine.Level() > 0 {
		budget = w.Engine.DefaultBudget() / nodeParts
	}
	outcome := w.Engine.Run(w.Ctx, budget+fixpoint.Work(workPerTerm*len(w.Problem.Model.Terms)))
	w.Board.Fail(w.Engine.Fault())
	return outcome
}

// Evaluate is [Worker.Settle] with the relaxation. It sets Relaxed, and reports whether the box may still hold a better solution.
func (w *Worker) Evaluate(request relax.Request) (isOpen bool) {
	outcome, result := w.LP.Propagate(w.Ctx, request, w.Settle)
	w.Relaxed = result
	if _, ok := result.Bound(); ok && w.Engine.Level() == 0 {
		w.Root = result
	}
	return outcome != fixpoint.Empty
}

// FixAtRoot applies the root's reduced costs to the present cutoff. The engine must be at level 0.
func (w *Worker) FixAtRoot() fixpoint.Outcome {
	outcome, _ := w.LP.Propagate(w.Ctx, relax.Request{Reuse: &w.Root}, w.Settle)
	return outcome
}

// Refutation proves that the box holds no better solution, once a run has found that.
func (w *Worker) Refutation() proof.Bound {
	if !w.Engine.IsEmpty() {
		return w.beaten()
	}
	return proof.Contradiction(w.Engine.Prover().Refutation())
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

// TrySolution submits the simplex's solution, rounded, if the engine accepts it.
func (w *Worker) TrySolution() bool {
	defer w.Engine.Rollback(w.Engine.Level())
	w.Engine.Checkpoint()
	for c, value := range w.LP.Values() {
		x := w.LP.Vars()[c]
		Fix(w.Engine, x, w.LP.Nearest(x, value))
	}
	if w.Settle() != fixpoint.Stable {
		return false
	}
	w.Submit()
	return true
}

// RootBox returns the intervals at level 0.
func (w *Worker) RootBox() []intervals.Interval {
	e, box := w.Engine, make([]intervals.Interval, w.Problem.Vars())
	for x := range w.Problem.Vars() {
		box[x] = e.Model().Pool.Interval(e.LowBefore(model.Plus(x), e.RootEnd()), e.LowBefore(model.Minus(x), e.RootEnd()))
	}
	return box
}

// HasOpenEnd reports whether some variable is not bounded on both sides.
func (w *Worker) HasOpenEnd() bool {
	return slices.Contains(w.Engine.Words()[:2*w.Problem.Vars()], model.Open)
}
