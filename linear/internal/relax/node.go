package relax

import (
	"math"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// What a search needs of a relaxation, besides its duals.

// LP returns the simplex, whose bounds and rows must be left to the relaxation.
func (r *Relaxation) LP() *simplex.LP { return r.lp }

// Vars returns the variable of each column. The slice must not be changed.
func (r *Relaxation) Vars() []cuts.Var { return r.vars }

// Values returns the simplex's solution by column, each value measured from its origin.
func (r *Relaxation) Values() []float64 { return r.suggested(r.lp.Values()) }

// Offset returns what the cost is more than the simplex's objective.
func (r *Relaxation) Offset() intervals.Int { return r.offset }

// Sync copies to the simplex the bounds that have moved, or been rolled back, since the last
// time. The engine must keep its history. It reports whether they exclude the last solution.
func (r *Relaxation) Sync() (excluded bool) {
	if r.cursor == nil {
		r.cursor = r.engine.NewCursor()
	}
	kept, before := int(*r.cursor), len(r.synced)
	for _, m := range r.engine.Moves()[kept:] {
		r.synced = append(r.synced, m.Side.Var())
	}
	var values []float64
	if before == kept && len(r.synced) > kept {
		r.scratch = append(r.scratch[:0], r.lp.Values()...)
		values = r.scratch
	}
	for _, x := range r.synced[kept:] {
		if int(x) < len(r.colOf) && r.colOf[x] != noCol {
			lower, upper := r.ends(x)
			excluded = excluded || values == nil || values[r.colOf[x]] < lower-1e-6 || values[r.colOf[x]] > upper+1e-6
			r.lp.SetBounds(r.colOf[x], lower, upper)
		}
	}
	r.work += 20 * int64(len(r.synced)-kept)
	r.synced, *r.cursor = slices.Delete(r.synced, kept, before), r.engine.Now()
	return excluded
}

// AddCut adds d as a row that may be retired later.
func (r *Relaxation) AddCut(d *cuts.Derivation) {
	r.add(row{upper: d, slot: engine.NoSide, isCut: true})
}

// CutRows returns the cuts that are in the simplex.
func (r *Relaxation) CutRows() []*cuts.Derivation {
	var rows []*cuts.Derivation
	for _, w := range r.rows {
		if w.isCut {
			rows = append(rows, w.upper)
		}
	}
	return rows
}

// Clone returns a relaxation like r for e, which has the same variables and no wider a box.
func (r *Relaxation) Clone(e *engine.Engine) *Relaxation {
	c := *r
	c.engine, c.lp, c.rows = e, r.lp.Clone(), slices.Clone(r.rows)
	c.cursor, c.synced, c.scratch, c.dual = nil, nil, nil, Dual{}
	for col, x := range c.vars {
		lower, upper := c.ends(x)
		c.lp.SetBounds(simplex.Col(col), lower, upper)
	}
	return &c
}

// Nearest returns the value of x that is nearest to one of the simplex, within its bounds.
func (r *Relaxation) Nearest(x cuts.Var, value float64) intervals.Int {
	lower, upper := r.ends(x)
	domain := r.engine.Interval(x)
	low, hasLow := domain.Lower()
	high, hasHigh := domain.Upper()
	var n intervals.Int
	switch {
	case hasLow && value <= lower:
		return low
	case hasHigh && value >= upper:
		return high
	case math.Abs(value) < 1<<62:
		n = intervals.Of(int64(math.Round(value)))
	default:
		whole, _ := cuts.Rationalize([]float64{value}, 1)
		n = whole[0]
	}
	if n = n.Add(r.Origin(x)); hasLow && n.Cmp(low) < 0 {
		return low
	} else if hasHigh && n.Cmp(high) > 0 {
		return high
	}
	return n
}
