package relax

import (
	"math"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A Dual is the simplex's multipliers y, scaled by D and rounded, and the identity that they give:
//
//	D·cost·x = Σ yᵢ(aᵢ·x) + Σ dⱼxⱼ.
//
// With each row at its limit and each variable at its bound, the right side is a bound on the
// cost. That one row prunes a node, fixes variables by their reduced costs, and proves both.
// It is computed in machine integers and does not allocate.
type Dual struct {
	r       *Relaxation
	y, d    []int64       // by row and by column
	scale   intervals.Int // D, or 0 for a ray
	least   intervals.Int // of the right side
	nonzero []simplex.Row
}

// wholeRow is a row in machine integers, if it fits them.
type wholeRow struct {
	cols    []simplex.Col
	coefs   []int64
	largest float64 // coefficient, in size; +Inf if they do not fit
}

func wholeRowOf(terms []cuts.Term, sign int64, cols []simplex.Col) wholeRow {
	w := wholeRow{cols: cols, coefs: make([]int64, len(terms))}
	for i, t := range terms {
		coef, _ := t.Coef.Int64()
		if w.coefs[i], w.largest = sign*coef, max(w.largest, math.Abs(float64(coef))); t.Coef.BitLen() > 60 {
			w.largest = math.Inf(1)
		}
	}
	return w
}

// Dual returns the present duals, made exact. It is valid until the next call. It is nil if they
// do not fit machine integers, or leave a residual on an open end; [Relaxation.Bound] may then still succeed.
func (r *Relaxation) Dual() *Dual { return r.round(r.suggested(r.lp.Duals()), true) }

// Ray is [Relaxation.Dual] for the ray of an infeasible simplex, with a cost of 0.
func (r *Relaxation) Ray() *Dual { return r.round(r.suggested(r.lp.Ray()), false) }

func (r *Relaxation) round(y []float64, withCost bool) *Dual {
	q, size := &r.dual, 0.0 // size bounds every |dⱼ|/D
	if q.r, q.nonzero = r, q.nonzero[:0]; withCost {
		size = max(r.wholeCost.largest, 1)
	}
	for i, v := range y {
		if w := &r.rows[i]; v > 0 && w.lower != nil || v < 0 && w.upper != nil {
			size, q.nonzero = size+math.Abs(v)*max(w.largest, 1), append(q.nonzero, simplex.Row(i))
		}
	}
	// Rounding at most doubles a multiplier, so two spare bits keep every sum within int64.
	shift := 59 - math.Ilogb(size)
	if size == 0 || math.IsInf(size, 0) || math.IsNaN(size) || withCost && shift < 0 {
		return nil
	}
	q.y, q.d, q.scale = append(q.y[:0], make([]int64, len(y))...), append(q.d[:0], make([]int64, len(r.vars))...), intervals.Int{}
	var least intervals.Sum
	if withCost {
		q.scale = intervals.Of(1 << shift)
		least.AddProduct(q.scale, r.fixedCost)
		for k, c := range r.wholeCost.cols {
			q.d[c] = r.wholeCost.coefs[k] << shift
		}
	}
	for _, i := range q.nonzero {
		w, m := &r.rows[i], int64(math.Round(math.Ldexp(y[i], shift)))
		if q.y[i] = m; m == 0 {
			continue
		}
		least.AddProduct(intervals.Of(-max(m, -m)), w.half(m).Inequality().Upper)
		d, coefs := q.d, w.coefs[:len(w.cols)]
		for k, c := range w.cols {
			d[c] -= m * coefs[k]
		}
		r.work += int64(len(coefs))
	}
	low := r.engine.Words()
	for c, d := range q.d {
		if w := low[q.side(c)]; w != 0 && d != 0 {
			if w == model.Open {
				return nil
			}
			least.AddProduct(intervals.Of(max(d, -d)), r.engine.Value(w))
		}
	}
	r.work += 4 * int64(len(q.d))
	q.least = least.Int()
	return q
}

// half returns the one that a multiplier of this sign uses.
func (w *row) half(multiplier int64) *cuts.Derivation {
	if multiplier > 0 {
		return w.lower
	}
	return w.upper
}

// side returns the side of column c that the dual has a positive coefficient for.
func (q *Dual) side(c int) model.Side {
	return model.Plus(q.r.vars[c]) + model.Side(uint64(q.d[c])>>63)
}

// Bound returns the least cost that the box allows. It is not for a ray.
func (q *Dual) Bound() intervals.Int { return q.least.CeilDiv(q.scale) }

// Refutes reports whether no point of the box costs at most cutoff. A ray ignores the cutoff.
func (q *Dual) Refutes(cutoff intervals.Int) bool { return q.least.Cmp(q.scale.Mul(cutoff)) > 0 }

// A Fixing is a bound Side ≥ Low that follows from a cutoff.
type Fixing struct {
	Side model.Side
	Low  intervals.Int
}

// A price says that the cost grows by at least Slope/D for each unit by which Side exceeds Low.
type price struct {
	Fixing
	Slope int64
}

// Prices is what a [Dual] says of the box for which it was made, kept for later cutoffs.
type Prices struct {
	prices       []price
	scale, least intervals.Int
}

// Prices sets p to those of the columns that are not fixed and have a reduced cost.
func (q *Dual) Prices(p *Prices) {
	p.prices, p.scale, p.least = p.prices[:0], q.scale, q.least
	low := q.r.engine.Words()
	for c, d := range q.d {
		if s := q.side(c); d != 0 && low[s] != -low[s.Neg()] {
			p.prices = append(p.prices, price{Fixing{s, q.r.engine.Value(low[s])}, max(d, -d)})
		}
	}
}

// Clone returns a copy that shares nothing with p.
func (p Prices) Clone() Prices {
	p.prices = slices.Clone(p.prices)
	return p
}

// Fixings appends the bounds that a cutoff gives and that improve on the lower bounds low:
// no side can rise so far that the cost passes the cutoff.
func (p *Prices) Fixings(buf []Fixing, cutoff intervals.Int, low []model.Word) []Fixing {
	gap := p.scale.Mul(cutoff).Sub(p.least)
	rough := 0.999 * gap.Float64() // only skips work
	for _, price := range p.prices {
		s := price.Side
		if upper := low[s.Neg()]; gap.Sign() >= 0 && (!upper.IsSmall() || (-float64(upper)-price.Low.Float64())*float64(price.Slope) > rough) {
			bound := price.Low.Add(gap.FloorDiv(intervals.Of(price.Slope))).Neg()
			if !upper.IsSmall() || bound.Cmp(intervals.Of(int64(upper))) > 0 {
				buf = append(buf, Fixing{s.Neg(), bound})
			}
		}
	}
	return buf
}

// Row derives Σ dⱼxⱼ ≤ b from the rows and from cutoff, a derivation of cost·x ≤ c that is nil for a ray.
func (q *Dual) Row(cutoff *cuts.Derivation) *cuts.Derivation {
	var premises []cuts.Premise
	if !q.scale.IsZero() {
		premises = append(premises, cutoff.Times(q.scale))
	}
	for _, i := range q.nonzero {
		if m := q.y[i]; m != 0 {
			premises = append(premises, q.r.rows[i].half(m).Times(intervals.Of(max(m, -m))))
		}
	}
	d, _ := cuts.Round(one, premises...)
	return d
}
