package cuts

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

// A Point is a fractional point that cuts should exclude. It only guides the separators:
// whatever it holds, even NaN, their cuts are valid.
type Point struct {
	// Offset is how far each variable lies from its origin.
	Offset []float64
	// Origin lets a float describe a point among huge numbers. If it is nil, every origin is 0.
	Origin []intervals.Int
}

// A Quota limits what one call of a separator returns.
type Quota struct {
	Cuts  int // the most cuts
	Terms int // the most terms in one of them
}

// A Relaxation is rows, a box and a point, prepared for the separators, which are its
// methods. Their floats only choose multipliers, and each cut is then derived exactly.
// A Relaxation is for one goroutine at a time.
type Relaxation struct {
	rows  []relaxedRow
	vars  []relaxedVar
	reals Reals
	point Point
	quota Quota
	work  effort

	isMixed     bool // some row has a real variable
	isProjected bool // the rows end with those of addProjections

	columns [][]occurrence // built on first use
	taken   []direction    // of the cuts that deriveDiverse has derived
	near    []nearBounds   // by variable; built on first use
	bounds  [2][]*Derivation
}

type relaxedRow struct {
	*Derivation
	coefs []float64 // of its terms
	slack float64   // at the point; never negative
	norm  float64
	twin  int32 // the other half of an equality, or -1
	isCut bool  // see [Relaxation.MarkCuts]
}

type relaxedVar struct {
	domain       intervals.Interval
	below, above float64 // how far the point is from the lower and the upper bound; +Inf if that is open
	steps        float64 // how many of its units make one of the caller's
	isReal       bool
}

// An occurrence is a coefficient in a row.
type occurrence struct {
	coef float64
	row  int32
}

// These thresholds only steer the search for cuts.
const (
	// negligible is a distance that is taken for the simplex's rounding error.
	negligible = 1e-6
	// minEfficacy is the least distance by which a cut must pass the point to be worth deriving.
	minEfficacy = 1e-4
)

// NewRelaxation prepares rows, over variables that have their intervals in box. The
// two halves of an equality should be adjacent. The cuts take the rows as premises,
// and the bounds as given under the slots [VarLower] and [VarUpper].
func NewRelaxation(rows []*Derivation, box []intervals.Interval, point Point, quota Quota) (*Relaxation, error) {
	if len(point.Offset) != len(box) || point.Origin != nil && len(point.Origin) != len(box) {
		return nil, errors.New("the point and the box differ in length")
	}
	r := &Relaxation{rows: make([]relaxedRow, len(rows)), vars: make([]relaxedVar, len(box)), point: point, quota: quota}
	for _, d := range rows {
		if d != nil {
			r.reals, r.isMixed = r.reals.longer(d.reals), r.isMixed || d.isMixed
		}
	}
	for x, domain := range box {
		v := relaxedVar{domain: domain, isReal: r.reals.Has(Var(x)), steps: 1, below: math.Inf(1), above: math.Inf(1)}
		if lower, ok := domain.Lower(); ok {
			v.below = snapped(point.Offset[x] - r.fromOrigin(Var(x), lower))
		}
		if upper, ok := domain.Upper(); ok {
			v.above = snapped(r.fromOrigin(Var(x), upper) - point.Offset[x])
		}
		r.vars[x] = v
	}
	for i, d := range rows {
		if d == nil || d.IsConditional() {
			return nil, fmt.Errorf("row %d is nil or rests on an assumption", i)
		}
		if !r.covers(d) {
			return nil, fmt.Errorf("row %d has a variable that is not in the box", i)
		}
		r.rows[i] = r.relax(d)
		r.rows[i].slack = snapped(r.rows[i].slack)
		if i > 0 && r.rows[i-1].twin < 0 && isOppositeHalf(rows[i-1].inequality, d.inequality) {
			r.rows[i-1].twin, r.rows[i-1].slack, r.rows[i].twin, r.rows[i].slack = int32(i), 0, int32(i-1), 0
		}
	}
	if r.isMixed {
		r.snapMixed()
	}
	return r, nil
}

// SetScales says that variable x stands for steps[x] times a variable of the caller's, in whose
// units distances are then measured. An entry that is missing, or not positive and finite, is 1.
func (r *Relaxation) SetScales(steps []float64) {
	for x, s := range steps[:min(len(steps), len(r.vars))] {
		if s > 0 && !math.IsInf(s, 1) {
			r.vars[x].steps = s
		}
	}
	r.snapMixed()
}

// MarkCuts says that the rows from first on are earlier cuts, and not the model's. [Relaxation.Paths] follows
// the structure of the model, and so prefers the model's.
func (r *Relaxation) MarkCuts(first int) {
	for i := range r.rows {
		r.rows[i].isCut = i >= first
	}
}

// snapMixed measures the real variables and their rows in the caller's units, and takes negligible distances for 0.
func (r *Relaxation) snapMixed() {
	for x := range r.vars {
		if v := &r.vars[x]; v.isReal {
			v.below, v.above = v.steps*snapped(v.below/v.steps), v.steps*snapped(v.above/v.steps)
		}
	}
	for i := range r.rows {
		row := &r.rows[i]
		if row.IsIntegral() {
			continue
		}
		squares := 0.0
		for k, t := range row.inequality.Terms {
			size := row.coefs[k] * r.vars[t.Var].steps
			squares += size * size
		}
		row.norm = math.Sqrt(squares)
		if row.slack < 1e-3*negligible*row.norm {
			row.slack = 0
		}
	}
}

func snapped(distance float64) float64 {
	if distance > negligible {
		return distance
	}
	return 0
}

func isOppositeHalf(p, q Inequality) bool {
	return p.Upper.Add(q.Upper).IsZero() &&
		slices.EqualFunc(p.Terms, q.Terms, func(s, t Term) bool { return s.Var == t.Var && s.Coef.Add(t.Coef).IsZero() })
}

func (r *Relaxation) fromOrigin(x Var, n intervals.Int) float64 {
	if r.point.Origin != nil {
		n = n.Sub(r.point.Origin[x])
	}
	return n.Float64()
}

// relax returns d in floats. Its slack is negative if the point violates it.
func (r *Relaxation) relax(d *Derivation) relaxedRow {
	q := d.inequality
	row := relaxedRow{Derivation: d, coefs: make([]float64, len(q.Terms)), twin: -1}
	for i, t := range q.Terms {
		a := t.Coef.Float64()
		size := a * r.vars[t.Var].steps
		row.coefs[i], row.slack, row.norm = a, row.slack-a*r.point.Offset[t.Var], row.norm+size*size
		if r.point.Origin != nil {
			q.Upper = q.Upper.Sub(t.Coef.Mul(r.point.Origin[t.Var]))
		}
	}
	row.slack, row.norm = row.slack+q.Upper.Float64(), math.Sqrt(row.norm)
	r.work += effort(len(q.Terms))
	return row
}

// efficacy returns the distance by which the point violates the row.
func (row *relaxedRow) efficacy() float64 { return -row.slack / row.norm }

// Work returns the effort so far, in terms read. It is the same on every machine.
func (r *Relaxation) Work() int64 { return int64(r.work) }

// mustStop reports whether a separator that may go on until this much work should stop.
func (r *Relaxation) mustStop(ctx context.Context, until effort) bool {
	return r.work > until || ctx.Err() != nil
}

// allowance returns the work up to which a separator may go: some passes over the rows.
func (r *Relaxation) allowance(passes effort) effort {
	terms := effort(1 << 12)
	for i := range r.rows {
		terms += effort(len(r.rows[i].coefs))
	}
	return r.work + passes*terms
}

// column returns the rows that x is in.
func (r *Relaxation) column(x Var) []occurrence {
	if r.columns == nil {
		r.columns = make([][]occurrence, len(r.vars))
		counts, total := make([]int, len(r.vars)), 0
		for i := range r.rows {
			for _, t := range r.rows[i].inequality.Terms {
				counts[t.Var]++
				total++
			}
		}
		space := make([]occurrence, total)
		for x, n := range counts {
			r.columns[x], space = space[:0:n], space[n:]
		}
		for i := range r.rows {
			for k, t := range r.rows[i].inequality.Terms {
				r.columns[t.Var] = append(r.columns[t.Var], occurrence{r.rows[i].coefs[k], int32(i)})
			}
		}
		r.work += effort(2 * total)
	}
	return r.columns[x]
}

// bound returns x ≤ u if upper is true, and −x ≤ −l if not. It is nil for an open end.
func (r *Relaxation) bound(x Var, upper bool) *Derivation {
	end, closed := r.vars[x].domain.Upper()
	cache, sign, kind := &r.bounds[0], one, VarUpper
	if !upper {
		end, closed = r.vars[x].domain.Lower()
		cache, sign, kind = &r.bounds[1], one.Neg(), VarLower
	}
	if !closed {
		return nil
	}
	if *cache == nil {
		*cache = make([]*Derivation, len(r.vars))
	}
	if (*cache)[x] == nil {
		(*cache)[x] = r.reals.Given(Inequality{Terms: []Term{{sign, x}}, Upper: sign.Mul(end)}, Slot{kind, int32(x)})
	}
	return (*cache)[x]
}

func (v *relaxedVar) isFixed() bool {
	_, fixed := v.domain.Value()
	return fixed
}

// isBinary reports whether v has exactly two values.
func (v *relaxedVar) isBinary() bool {
	lower, hasLower := v.domain.Lower()
	upper, hasUpper := v.domain.Upper()
	return !v.isReal && hasLower && hasUpper && upper.Sub(lower).Equal(one)
}

// isInside reports whether the point is at neither bound of v.
func (v *relaxedVar) isInside() bool { return v.below > 0 && v.above > 0 }
