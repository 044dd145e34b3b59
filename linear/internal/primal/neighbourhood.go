package primal

import (
	"math"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A SubSearch searches the problem of a job for a better solution, within a budget. It returns the work
// that it did, and whether it has searched all of the problem.
type SubSearch func(job worker.Job, budget fixpoint.Work) (work fixpoint.Work, finished bool)

// within searches a box of the worker's problem for a short while. It returns the share of its budget that was left when it finished.
func (search SubSearch) within(w *worker.Worker, box []intervals.Interval) (spare float64, finished bool) {
	const (
		baseWork, parts         = 15e6, 10 // it may do this, and one such part of the worker's effort
		setUpWork, setUpPerTerm = 1e5, 100 // charged for building its model
	)
	job, budget := w.Job, baseWork+w.Work()/parts
	job.Problem = w.Problem.Within(func(x cuts.Var) intervals.Interval { return box[x] }, w.Cuts())
	work, finished := search(job, budget)
	w.Borrow(work + setUpWork + setUpPerTerm*fixpoint.Work(len(w.Problem.Model.Terms)))
	return 1 - float64(work)/float64(budget), finished
}

// A neighbourhood says where a large-neighbourhood search should look.
type neighbourhood interface {
	// fixings returns values for the integers that are free in the root's box, the surest first, and how many
	// of the last it would rather leave free. The list is nil if the neighbourhood does not apply.
	fixings(w *worker.Worker, free []cuts.Var) (list []fixing, doubtful int)
}

// A neighbourhoodSearch makes the fixings of a neighbourhood until few enough integers are free, and searches the rest.
// It propagates them, so those that follow from others count too. The number left free grows after a search
// that finishes, and shrinks after one that does not.
type neighbourhoodSearch struct {
	neighbourhood
	*searcher
	scale float64 // of that number
}

// A searcher is what the neighbourhoods of one worker share.
type searcher struct {
	search SubSearch
	engine *engine.Engine // for the fixings, since the worker's own is at some node; made when it is first needed
}

func (s *searcher) around(n neighbourhood) heuristic { return &neighbourhoodSearch{n, s, 1} }

// try searches one neighbourhood. In a long search it goes on to larger ones while they are soon found to hold nothing.
func (n *neighbourhoodSearch) try(w *worker.Worker, _ fixpoint.Work) bool {
	const mostTries, parts = 3, 20 // soon is within one such part of the worker's effort
	start, best := w.Work(), w.Board.Best()
	for range mostTries {
		scale := n.scale
		if !n.searchOnce(w) {
			return false
		}
		if start < slowRoot || n.scale <= scale || w.Work() > start+start/parts || w.Board.Best() != best || w.Ctx.Err() != nil {
			break
		}
	}
	return true
}

// searchOnce reports false if the neighbourhood does not apply.
func (n *neighbourhoodSearch) searchOnce(w *worker.Worker) bool {
	const (
		firstShare, firstBase, firstParts = 0.2, 120, 50 // at first this share is spare, or the base and one such part if that is less
		mostShare, fewest                 = 0.8, 5
		growth, shrinkage                 = 1.2, 0.7
		leap                              = 2 // more growth after a search that has needed none of its budget
	)
	box := w.RootBox()
	var free []cuts.Var
	for x := range w.Problem.Vars() {
		if _, isFixed := box[x].Value(); !isFixed && !w.Problem.Model.IsReal(x) {
			free = append(free, x)
		}
	}
	list, doubtful := n.fixings(w, free)
	if len(list) == 0 {
		return false
	}
	all := float64(len(free))
	first := float64(doubtful) + min(firstShare*all, firstBase+all/firstParts)
	size := min(max(n.scale*first, fewest), mostShare*all)
	n.narrow(w, box, list, len(free)-int(size))
	factor := shrinkage
	if spare, finished := n.search.within(w, box); finished {
		factor = growth + leap*math.Pow(max(spare, 0), 4)
	}
	n.scale = factor * size / first
	return true
}

// narrow makes fixings in box until so many integers have become fixed. It passes over those that fail.
func (s *searcher) narrow(w *worker.Worker, box []intervals.Interval, list []fixing, wanted int) {
	const baseWork, workPerTerm, buildPerTerm = 1e6, 300, 30
	m := w.Problem.Model
	if s.engine == nil {
		s.engine, _ = w.Problem.NewEngine()
		w.Borrow(buildPerTerm * fixpoint.Work(len(m.Terms)))
	}
	e, start := s.engine, s.engine.Spent()
	until := start + baseWork + workPerTerm*fixpoint.Work(len(m.Terms))
	defer func() {
		w.Board.Fail(e.Fault())
		e.Rollback(0)
		w.Borrow(e.Spent() - start)
	}()
	f := fixer{engine: e, settle: func() fixpoint.Outcome { return e.Run(w.Ctx, until-e.Spent()) }}
	isFixed := make([]bool, len(box))
	if !f.holds(func() {
		for x, domain := range box {
			if lower, ok := domain.Lower(); ok {
				e.Assume(model.Plus(cuts.Var(x)), lower)
			}
			if upper, ok := domain.Upper(); ok {
				e.Assume(model.Minus(cuts.Var(x)), upper.Neg())
			}
			_, isFixed[x] = domain.Value()
		}
	}) {
		return
	}
	for len(list) > 0 && wanted > 0 && e.Spent() < until && w.Ctx.Err() == nil {
		if isFixed[list[0].x] {
			list = list[1:]
			continue
		}
		const parts = 8 // a batch is a small part of what is still wanted, since it may fix many more
		seen := e.Now()
		list = list[max(1, f.advance(list, wanted/parts)):]
		for _, move := range e.Moves()[seen:] {
			if x := move.Side.Var(); x < w.Problem.Vars() && !isFixed[x] && !m.IsReal(x) && e.IsFixed(x) {
				isFixed[x], wanted = true, wanted-1
			}
		}
	}
	for x := range w.Problem.Vars() {
		if !m.IsReal(x) {
			box[x] = e.Interval(x)
		}
	}
}
