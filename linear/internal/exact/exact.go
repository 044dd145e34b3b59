// Package exact solves linear programs over the rationals.
//
// The float simplex suggests a basis. Its point and duals are then computed
// exactly, by factoring it modulo a prime and lifting the solution p-adically,
// and are checked against the rows. If they prove nothing, what they violate is
// magnified until floats can see it, and the float simplex pivots on. Exact
// pivots are the last resort, so every solve that is not stopped ends in a proof.
//
// Inside, the sum of row i is a variable too, sᵢ = aᵢ·x, numbered after the
// columns. Its bounds are the row's limits and its reduced cost is the row's dual.
package exact

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A Row holds a sum within limits. Term.Var indexes [Program.Box], and no variable repeats.
type Row struct {
	Terms  []cuts.Term
	Limits intervals.Interval
}

// A Program is a linear program with integer data, which this package only reads.
type Program struct {
	Box  []intervals.Interval // the bounds of the variables, all of which are continuous
	Rows []Row
	Cost []cuts.Term // minimized; may be empty
	// Unit is optional: the float simplex works with about x/Unit[x]. It affects speed, not truth.
	Unit []float64
}

// A Vector is a list of fractions over one positive denominator.
type Vector struct {
	Nums []intervals.Int
	Den  intervals.Int
}

// A Result is a verdict with its proof, which has been checked exactly.
type Result struct {
	Status simplex.Status // Optimal, Infeasible, Unbounded or Stopped
	// Values is an optimal point or, if Unbounded, a feasible one.
	Values Vector
	// Duals has a multiplier for each row; a positive one picks the lower limit.
	// They are optimal duals or, if Infeasible, a Farkas ray: Σ yᵢ·limitᵢ exceeds all
	// that (Aᵀy)·x reaches in the box. The ray is 0 if an interval is itself empty.
	Duals Vector
	// Ray is, if Unbounded, a direction in which the cost falls and nothing blocks.
	Ray   Vector
	Basis []simplex.State // the variables, then the rows
	Work  int64           // about a nanosecond a unit; the same call always costs the same
}

// Solve minimizes p. It tries start exactly before it turns to floats; start may
// be nil, or any states in the order of [Result.Basis], not even a basis.
// It stops when ctx ends or the work passes budget, of which 0 is unlimited.
func Solve(ctx context.Context, p *Program, start []simplex.State, budget int64) Result {
	s := newSolver(ctx, p, budget)
	s.setStates(start)
	result := s.solve(len(start) > 0)
	result.Basis, result.Work = s.states, s.work
	return result
}

// A meter counts work and says when to stop.
type meter struct {
	ctx          context.Context
	work, budget int64
}

func (m *meter) spend(work int) { m.work += int64(work) }

// stopped stays true once it has been.
func (m *meter) stopped() bool {
	return m.budget != 0 && m.work >= m.budget || m.ctx.Err() != nil
}
