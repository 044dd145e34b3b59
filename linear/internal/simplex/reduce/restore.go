package reduce

import (
	"math"
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A step is a reduction that has been made. Undoing it extends an optimal basis
// of the program after the step to one of the program before.
type step interface{ undo(b *basis) }

// A basis has the duals and reduced costs that decide how steps are undone. A
// row that has not come back yet is basic, with a dual of zero. A column whose
// bounds are equal is at the one that the sign of its reduced cost picks.
type basis struct {
	states, cols, rows     []simplex.State // the whole and its two parts
	prices, reduced, duals []float64       // likewise
	costWeight             float64         // 1, or 0 for a Farkas ray
}

// Basis returns the states of all columns and then all rows, from those at which
// lp, the result of Reduce, has ended.
func (p *Program) Basis(lp *simplex.LP) []simplex.State {
	b := p.adopt(lp, lp.Duals())
	b.costWeight = 1
	reduced := lp.ReducedCosts()
	for j := range p.cols {
		if !p.cols[j].removed {
			b.reduced[j], reduced = reduced[0], reduced[1:]
		}
	}
	p.undo(b)
	return b.states
}

// FarkasBasis is Basis for an lp that has ended Infeasible. It also returns a
// row whose row of the basis inverse is a Farkas ray, and that row's multiplier
// in the ray, which is 0 if there is none.
//
// A ray is the duals of a program without costs. All basic variables but one
// have a reduced cost of zero in it, so that one counts as nonbasic while the
// steps are undone, and any row with a multiplier then completes the basis.
func (p *Program) FarkasBasis(lp *simplex.LP) (states []simplex.State, row simplex.Row, multiplier float64) {
	b := p.adopt(lp, lp.Ray())
	for _, e := range p.entries {
		b.reduced[e.col] -= b.duals[e.row] * e.value
	}
	culprit, top := -1, 0.0
	for j, d := range b.prices {
		if b.states[j] == simplex.Basic && !p.line(j).removed && math.Abs(d) > top {
			culprit, top = j, math.Abs(d)
		}
	}
	for j, d := range b.prices {
		if d != 0 && (j == culprit || b.states[j] != simplex.Basic) {
			b.states[j] = turned(simplex.AtLower, d < 0)
		}
	}
	p.undo(b)
	for i, y := range b.duals {
		if b.rows[i] != simplex.Basic && math.Abs(y) > math.Abs(multiplier) {
			row, multiplier = simplex.Row(i), y
		}
	}
	if multiplier != 0 {
		b.rows[row] = simplex.Basic
	}
	return b.states, row, multiplier
}

// line returns a column or, after those, a row.
func (p *Program) line(j int) *line {
	if j < len(p.cols) {
		return &p.cols[j]
	}
	return &p.rows[j-len(p.cols)]
}

// adopt returns the states of lp and the given duals in the numbering of p.
func (p *Program) adopt(lp *simplex.LP, duals []float64) *basis {
	n, size := len(p.cols), len(p.cols)+len(p.rows)
	b := &basis{states: make([]simplex.State, size), prices: make([]float64, size)}
	b.cols, b.rows, b.reduced, b.duals = b.states[:n], b.states[n:], b.prices[:n], b.prices[n:]
	states := lp.AppendBasis(nil)
	for j := range size {
		if p.line(j).removed {
			continue
		}
		b.states[j], states = states[0], states[1:]
		if j >= n {
			b.prices[j], duals = duals[0], duals[1:]
		}
	}
	return b
}

func (p *Program) undo(b *basis) {
	for _, s := range slices.Backward(p.steps) {
		s.undo(b)
	}
	p.work += int64(20*len(b.states) + 3*len(p.saved))
}

// turned returns the other side if turn is set and the state is a side.
func turned(s simplex.State, turn bool) simplex.State {
	if turn && (s == simplex.AtLower || s == simplex.AtUpper) {
		return simplex.AtLower + simplex.AtUpper - s
	}
	return s
}

// A column is one as it was when it was removed.
type column struct {
	index   int32
	cost    float64
	entries []entry
}

func (c column) reducedCost(b *basis) float64 {
	d := b.costWeight * c.cost
	for _, e := range c.entries {
		d -= b.duals[e.row] * e.value
	}
	return d
}

// A droppedRow always held, and stays basic.
type droppedRow struct{}

func (droppedRow) undo(*basis) {}

type fixedColumn struct {
	column
	side        simplex.State
	equalBounds bool
}

func (s fixedColumn) undo(b *basis) {
	d := s.reducedCost(b)
	b.cols[s.index], b.reduced[s.index] = s.side, d
	if s.equalBounds {
		b.cols[s.index] = turned(simplex.AtLower, d < 0)
	}
}

// A boundRow has become bounds of the column of its entry.
type boundRow struct {
	entry
	gaveLower, gaveUpper bool
}

// release makes the column basic if it rests on a bound that it was given, by
// moving its reduced cost to the row's dual. It returns the side at which its
// term was, or Basic if it did nothing, and the change of the dual.
func (s boundRow) release(b *basis) (side simplex.State, change float64) {
	side = b.cols[s.col]
	if given := side == simplex.AtLower && s.gaveLower || side == simplex.AtUpper && s.gaveUpper; !given {
		return simplex.Basic, 0
	}
	change = b.reduced[s.col] / s.value
	b.duals[s.row] += change
	b.cols[s.col], b.reduced[s.col] = simplex.Basic, 0
	return turned(side, s.value < 0), change
}

func (s boundRow) undo(b *basis) { b.rows[s.row], _ = s.release(b) }

// A doubleton gave the bounds of the source's column to the other of its equation.
type doubleton struct {
	boundRow
	source entry
}

func (s doubleton) undo(b *basis) {
	if side, change := s.release(b); side != simplex.Basic {
		b.cols[s.source.col], b.reduced[s.source.col] = turned(side, s.source.value > 0), -change*s.source.value
	}
}

// A forcingRow could reach its limit only with all its columns at their bounds.
type forcingRow struct {
	entries []entry
	limit   simplex.State
}

// undo raises the row's dual until no reduced cost has the wrong sign. The
// column that needs most becomes basic.
func (s forcingRow) undo(b *basis) {
	dual, entering := 0.0, entry{}
	for _, e := range s.entries {
		b.cols[e.col] = turned(s.limit, e.value > 0)
		if y := b.reduced[e.col] / e.value; s.limit == simplex.AtLower && y > dual || s.limit == simplex.AtUpper && y < dual {
			dual, entering = y, e
		}
	}
	if dual == 0 {
		return
	}
	for _, e := range s.entries {
		b.reduced[e.col] -= dual * e.value
	}
	b.cols[entering.col], b.rows[entering.row], b.duals[entering.row] = simplex.Basic, s.limit, dual
}

// A heldRow was made an equation at one of its limits.
type heldRow struct {
	row   int32
	limit simplex.State
}

func (s heldRow) undo(b *basis) { b.rows[s.row] = s.limit }

// A slackColumn was absorbed by its equation, and takes that row's state.
type slackColumn struct {
	entry
	dual float64 // the multiple of the equation that was taken from the costs
}

func (s slackColumn) undo(b *basis) {
	b.cols[s.col], b.reduced[s.col] = turned(b.rows[s.row], s.value > 0), -b.duals[s.row]*s.value
	b.rows[s.row] = simplex.AtLower
	b.duals[s.row] += b.costWeight * s.dual
}

// A substitution removed a column by an equation, in which it becomes basic.
type substitution struct {
	column
	pivot entry
}

func (s substitution) undo(b *basis) {
	b.duals[s.pivot.row] = s.reducedCost(b) / s.pivot.value
	b.cols[s.index], b.rows[s.pivot.row] = simplex.Basic, simplex.AtLower
}
