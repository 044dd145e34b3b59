package relax

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A dual is whole multipliers mᵢ ≥ 0 for inequalities aᵢ·x ≤ bᵢ, and a scale D for the cost. Their sum,
//
//	D·cost·x + Σ mᵢ(aᵢ·x) = Σ dⱼxⱼ,
//
// is the dual row. With each variable at the bound that makes its term least, it gives
//
//	D·cost·x ≥ Σ dⱼ·boundⱼ − Σ mᵢbᵢ = least.
//
// That holds whatever the multipliers are. A Farkas ray is a dual whose scale is 0. A dual never changes.
type dual struct {
	multipliers []multiplier
	scale       factor
	least       intervals.Int // in the box for which it was made
	epoch       int32         // of the columns that its halves are over
}

type multiplier struct {
	factor
	half *half
}

// A factor is mantissa·2^shift, which lets a float's 53 bits stand anywhere in 128.
type factor struct {
	mantissa intervals.Int
	shift    uint
}

func (f factor) exact() intervals.Int { return f.mantissa.Mul(powerOfTwo(f.shift)) }

// factorOf rounds a finite v ≥ 0 to a whole number.
func factorOf(v float64) factor {
	if v < 1<<62 {
		return factor{mantissa: intervals.Of(int64(v + 0.5))}
	}
	shift := math.Ilogb(v) - 61
	return factor{intervals.Of(int64(math.Ldexp(v, -shift))), uint(shift)}
}

// bound returns the least cost that d allows: rounded up if only whole costs count, and else down. It is not for a ray.
func (d *dual) bound(isIntegral bool) intervals.Int {
	if isIntegral {
		return d.least.CeilDiv(d.scale.exact())
	}
	return d.least.FloorDiv(d.scale.exact())
}

// reaches reports whether d, which may be nil, shows that no point of the box costs less than cost, which may be too.
func (d *dual) reaches(cost *big.Rat) bool {
	return d != nil && cost != nil && !d.isRay() &&
		d.least.Mul(intervals.FromBig(cost.Denom())).Cmp(d.scale.exact().Mul(intervals.FromBig(cost.Num()))) >= 0
}

// room returns D·most − least, which is negative if no point of the box costs at most most.
func (d *dual) room(most intervals.Int) intervals.Int { return d.scale.exact().Mul(most).Sub(d.least) }

// A rowSum holds the coefficients dⱼ of the dual row that was last added up, by column.
type rowSum struct {
	of     *dual
	narrow []int128
	wide   []intervals.Int // in place of narrow, unless it is nil
}

// sumBits is the size below which a dual row is added up in two words.
const sumBits = 125

// addUp makes r.sum that of d.
func (r *Relaxation) addUp(d *dual) {
	if r.sum.of == d {
		return
	}
	r.sum.of = d
	// A shift goes to the coefficients, so each must still fit a word.
	fits := func(f factor, w *words) bool {
		return f.mantissa.BitLen() <= 62 && w.bits+int(f.shift) <= 62 &&
			f.mantissa.BitLen()+w.bits+int(f.shift)+bits.Len(uint(len(d.multipliers))) <= sumBits
	}
	if !fits(d.scale, &r.costWords) || slices.ContainsFunc(d.multipliers, func(m multiplier) bool { return !fits(m.factor, &m.half.words) }) {
		r.addUpWide(d)
		return
	}
	r.sum.wide, r.sum.narrow = nil, append(r.sum.narrow[:0], make([]int128, len(r.vars))...)
	r.addWords(&r.costWords, d.scale, 1)
	for _, m := range d.multipliers {
		r.addWords(&m.half.words, m.factor, m.half.sign)
	}
}

func (r *Relaxation) addWords(w *words, f factor, sign int64) {
	m, _ := f.mantissa.Int64()
	if m == 0 {
		return
	}
	sum, coefs, shift := r.sum.narrow, w.coefs[:len(w.cols)], f.shift&63
	m *= sign
	for k, c := range w.cols {
		sum[c].addProduct(m, coefs[k]<<shift)
	}
	r.work += fixpoint.Work(len(coefs))
}

func (r *Relaxation) addUpWide(d *dual) {
	sums := make([]intervals.Sum, len(r.vars))
	add := func(f factor, terms []cuts.Term) {
		m := f.exact()
		for _, t := range terms {
			if c := r.colOf[t.Var]; c != noCol {
				sums[c].AddProduct(m, t.Coef)
			}
		}
		r.work += fixpoint.Work(len(terms)) * fixpoint.Work(100+m.BitLen())
	}
	add(d.scale, r.costTerms)
	for _, m := range d.multipliers {
		add(m.factor, m.half.Inequality().Terms)
	}
	r.sum.wide = make([]intervals.Int, len(sums))
	for c := range sums {
		r.sum.wide[c] = sums[c].Int()
	}
}

// side returns the side of column c that has a positive coefficient in r.sum, or false if that is 0.
func (r *Relaxation) side(c int) (model.Side, bool) {
	if r.sum.wide != nil {
		return model.SideOf(cuts.Term{Coef: r.sum.wide[c], Var: r.vars[c]}), !r.sum.wide[c].IsZero()
	}
	d := r.sum.narrow[c]
	return model.Plus(r.vars[c]) + model.Side(uint64(d.high)>>63), !d.isZero()
}

// coefficient returns |dⱼ| for column c.
func (r *Relaxation) coefficient(c int) intervals.Int {
	if r.sum.wide != nil {
		return r.sum.wide[c].Abs()
	}
	return r.sum.narrow[c].abs().exact()
}

// slope returns the lesser of ⌊|dⱼ|/2ᵘⁿⁱᵗ⌋ and mostSlope, for column c.
func (r *Relaxation) slope(c int, unit uint) uint64 {
	if r.sum.wide == nil {
		return r.sum.narrow[c].abs().over(unit)
	}
	if slope, ok := r.sum.wide[c].Abs().FloorDiv(powerOfTwo(unit)).Int64(); ok {
		return min(uint64(slope), mostSlope)
	}
	return mostSlope
}

// evaluate returns the dual of these multipliers in the present box, or nil if it needs a bound that is open.
func (r *Relaxation) evaluate(multipliers []multiplier, scale factor) *dual {
	d := &dual{multipliers: multipliers, scale: scale, epoch: r.epoch}
	r.addUp(d)
	var least wideSum
	for c := range r.vars {
		s, ok := r.side(c)
		if !ok {
			continue
		}
		switch low := r.low(s); {
		case low == 0:
		case low == model.Open:
			return nil
		case r.sum.wide != nil:
			least.low.AddProduct(r.coefficient(c), r.engine.Value(low))
		default:
			least.addProduct(r.sum.narrow[c].abs(), r.engine.Value(low))
		}
	}
	subtract := func(f factor, n intervals.Int) {
		if r.sum.wide != nil {
			least.low.AddProduct(f.exact(), n.Neg())
			return
		}
		var m int128
		mantissa, _ := f.mantissa.Int64()
		m.addProduct(mantissa, 1<<f.shift)
		least.addProduct(m, n.Neg())
	}
	subtract(scale, r.fixedCost.Neg())
	for _, m := range multipliers {
		subtract(m.factor, m.half.Inequality().Upper)
	}
	r.work += fixpoint.Work(4*len(r.vars) + 20*len(multipliers))
	d.least = least.exact()
	return d
}
