package exact

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A solver is the state of one call. Its variables are the columns, then the sums of the rows.
type solver struct {
	*Program
	meter
	cols   int
	cost   []intervals.Int
	states []simplex.State
	kernel *kernel // of the states, or nil if not yet factored
	vertex *vertex // of the states, or nil if not yet located

	exponents   []int // see units
	refinements int   // how many more may be tried
	boundZoom   int   // the power of two by which the last refinement magnified the bounds
	costZoom    *int  // the same for the true costs, if any has
	degenerate  bool  // whether the last exact pivot did not move the point
}

// maxRefinements leaves the last word to exact pivots, which are sure to end.
const maxRefinements = 40

func newSolver(ctx context.Context, p *Program, budget int64) *solver {
	size := len(p.Box) + len(p.Rows)
	s := &solver{
		Program: p, meter: meter{ctx: ctx, budget: budget}, cols: len(p.Box),
		cost: make([]intervals.Int, size), states: make([]simplex.State, size), refinements: maxRefinements,
	}
	for _, t := range p.Cost {
		s.cost[t.Var] = s.cost[t.Var].Add(t.Coef)
	}
	s.spend(1000 + 20*size)
	return s
}

func (s *solver) bounds(j int) intervals.Interval {
	if j < s.cols {
		return s.Box[j]
	}
	return s.Rows[j-s.cols].Limits
}

// columns returns v without the sums of the rows.
func (s *solver) columns(v Vector) Vector { return Vector{v.Nums[:s.cols:s.cols], v.Den} }

func (s *solver) optimal(p *pricing) Result {
	return Result{Status: simplex.Optimal, Values: s.columns(s.vertex.Vector), Duals: p.duals}
}

func (s *solver) solve(warm bool) Result {
	for j := range s.states {
		if s.bounds(j).IsEmpty() {
			return Result{Status: simplex.Infeasible, Duals: zeros(len(s.Rows))}
		}
	}
	if warm && s.locate() && s.vertex.feasible {
		if p, ok := s.price(s.cost); ok && len(p.improving) == 0 {
			return s.optimal(p)
		}
	}
	return s.finish(s.solveInFloats())
}

// finish goes from what the float simplex says of the present basis to a proof.
// Each round checks the basis exactly, and then changes it: by a refinement in
// floats while those help, and otherwise by one exact pivot.
func (s *solver) finish(last hint) Result {
	// Phase 1 minimizes the violations. Until floats doubt that they can be
	// removed, it is quicker to keep the true costs while removing them.
	phase1 := false
	for !s.stopped() {
		if last.status == simplex.Infeasible {
			if y, ok := s.farkasRay(last); ok {
				return Result{Status: simplex.Infeasible, Duals: y}
			}
		}
		if !s.locate() {
			break
		}
		phase1 = !s.vertex.feasible && (phase1 || last.status != simplex.Optimal || s.refinements == 0)
		cost := s.cost
		if phase1 {
			cost = s.violationCost()
		}
		p, ok := s.price(cost)
		if !ok {
			break
		}
		switch settled := len(p.improving) == 0; {
		case settled && s.vertex.feasible:
			return s.optimal(p)
		case settled && phase1:
			if s.isFarkasRay(p.duals) {
				return Result{Status: simplex.Infeasible, Duals: p.duals}
			}
			return Result{Status: simplex.Stopped} // only a stop can fail that check
		}
		entering := -1
		if last.status == simplex.Unbounded && slices.Contains(p.improving, last.variable) {
			entering = last.variable
		} else if s.refinements > 0 {
			s.refinements--
			last = s.refine(p, phase1)
			if s.vertex == nil {
				continue // the basis has changed
			}
			if !s.vertex.feasible && !phase1 {
				phase1 = true
				continue
			}
		}
		if entering < 0 {
			entering = s.chooseEntering(p)
		}
		last = hint{status: simplex.Optimal}
		if ray, endless := s.pivot(p, entering); endless && s.vertex.feasible && s.isImprovingRay(ray) {
			return Result{Status: simplex.Unbounded, Values: s.columns(s.vertex.Vector), Ray: s.columns(ray)}
		}
	}
	return Result{Status: simplex.Stopped}
}

// farkasRay tries the row of the basis inverse that the float simplex took for a Farkas ray.
func (s *solver) farkasRay(h hint) (Vector, bool) {
	if !s.factor() || h.variable < 0 || s.states[h.variable] != simplex.Basic {
		return Vector{}, false
	}
	cost := make([]intervals.Int, len(s.states))
	cost[h.variable] = intervals.Of(h.sign)
	y, ok := s.duals(cost)
	return y, ok && s.isFarkasRay(y)
}
