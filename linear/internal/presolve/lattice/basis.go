package lattice

import (
	"context"
	"math/big"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
)

var one = intervals.Of(1)

// A meter is what is left of a budget, in units of about a nanosecond.
type meter struct {
	ctx  context.Context
	left fixpoint.Work
}

func (m *meter) isSpent() bool { return m.left <= 0 || m.ctx.Err() != nil }

// charge counts so many multiplications of numbers with so many bits.
func (m *meter) charge(products, bits int) {
	const overhead, wordBits = 30, 64
	words := fixpoint.Work(bits/wordBits + 1)
	m.left -= fixpoint.Work(products) * (overhead + words*words)
}

// A vector is a point of a lattice, or a step between two.
type vector []intervals.Int

// add adds q·w to v.
func (v vector) add(q intervals.Int, w vector) {
	for i, c := range w {
		if !c.IsZero() {
			v[i] = v[i].Add(q.Mul(c))
		}
	}
}

// nearestQuotient returns a/d rounded to a nearest integer, for d ≠ 0.
func nearestQuotient(a, d intervals.Int) intervals.Int {
	if d.Sign() < 0 {
		a, d = a.Neg(), d.Neg()
	}
	return a.Add(a).Add(d).FloorDiv(d.Add(d))
}

// A basis is independent vectors b₀, b₁, … under the inner product Σ weightᵢ·vᵢ·wᵢ.
//
// Their Gram–Schmidt form is kept in whole numbers, after de Weger: dets[i] is the Gram determinant
// of the first i vectors, and mu[i][j] is the coefficient μᵢⱼ times dets[j+1]. It only chooses the
// steps. Each step swaps two vectors or adds a multiple of one to another, and so keeps the lattice.
type basis struct {
	vectors []vector
	weights []intervals.Int // by coordinate; positive
	dets    []*big.Int
	mu      [][]*big.Int
}

// reduce makes the basis LLL-reduced: nearly orthogonal, with the short vectors first.
// It reports false if the meter runs out before that.
func (b *basis) reduce(work *meter) bool {
	b.dets, b.mu = []*big.Int{big.NewInt(1)}, nil
	for k := 0; k < len(b.vectors); {
		if work.isSpent() {
			return false
		}
		if k == len(b.mu) {
			mu := b.orthogonalize(b.vectors[k])
			b.mu = append(b.mu, mu)
			b.dets = append(b.dets, b.project(b.vectors[k], mu, k))
			work.charge(k*(2*k+len(b.weights)), b.dets[k].BitLen())
		}
		products := 0
		if k > 0 && !b.shorten(b.vectors[k], b.mu[k], k-1).IsZero() {
			products += k + len(b.weights)
		}
		if k > 0 && b.isOutOfOrder(k) {
			b.swap(k)
			work.charge(products+6*(len(b.mu)-k+1), b.dets[k].BitLen())
			k--
			continue
		}
		for j := k - 2; j >= 0; j-- {
			if !b.shorten(b.vectors[k], b.mu[k], j).IsZero() {
				work.charge(j+len(b.weights), 0)
			}
		}
		work.charge(products+k, b.dets[k].BitLen())
		k++
	}
	return true
}

// orthogonalize returns the row of mu that v would have after the vectors that have one.
func (b *basis) orthogonalize(v vector) []*big.Int {
	mu := make([]*big.Int, len(b.mu))
	for j := range mu {
		mu[j] = b.project(v, mu, j)
	}
	return mu
}

// project returns entry j of v's row of mu, given those before it.
func (b *basis) project(v vector, mu []*big.Int, j int) *big.Int {
	var dot intervals.Sum
	for i, c := range b.vectors[j] {
		dot.AddProduct(c.Mul(v[i]), b.weights[i])
	}
	u := dot.Int().Big()
	var s, t big.Int
	for i := range j {
		s.Sub(s.Mul(u, b.dets[i+1]), t.Mul(mu[i], b.mu[j][i]))
		u.QuoRem(&s, b.dets[i], &t)
	}
	return u
}

// shorten subtracts from v, whose row is mu, the multiple of bⱼ that leaves |μⱼ| ≤ ½, and returns that multiple.
func (b *basis) shorten(v vector, mu []*big.Int, j int) intervals.Int {
	if mu[j].BitLen()+1 < b.dets[j+1].BitLen() {
		return intervals.Int{}
	}
	q := nearestQuotient(intervals.FromBig(mu[j]), intervals.FromBig(b.dets[j+1]))
	if q.IsZero() {
		return q
	}
	v.add(q.Neg(), b.vectors[j])
	factor, t := q.Big(), new(big.Int)
	mu[j].Sub(mu[j], t.Mul(factor, b.dets[j+1]))
	for i := range j {
		mu[i].Sub(mu[i], t.Mul(factor, b.mu[j][i]))
	}
	return q
}

// swappedProduct returns dets[k] times what dets[k] would be if bₖ and bₖ₋₁ changed places.
func (b *basis) swappedProduct(k int) *big.Int {
	product := new(big.Int).Mul(b.dets[k-1], b.dets[k+1])
	return product.Add(product, new(big.Int).Mul(b.mu[k][k-1], b.mu[k][k-1]))
}

// isOutOfOrder reports whether bₖ₋₁ and bₖ break Lovász's condition, for δ = 0.99.
func (b *basis) isOutOfOrder(k int) bool {
	const num, den = 99, 100
	after, before := b.swappedProduct(k), new(big.Int).Mul(b.dets[k], b.dets[k])
	return after.Mul(after, big.NewInt(den)).Cmp(before.Mul(before, big.NewInt(num))) < 0
}

// swap exchanges bₖ and bₖ₋₁. Every division in it is exact.
func (b *basis) swap(k int) {
	det, m := b.swappedProduct(k), b.mu[k][k-1]
	det.Quo(det, b.dets[k])
	b.vectors[k-1], b.vectors[k] = b.vectors[k], b.vectors[k-1]
	for j := range k - 1 {
		b.mu[k-1][j], b.mu[k][j] = b.mu[k][j], b.mu[k-1][j]
	}
	var s, t, old big.Int
	for _, mu := range b.mu[k+1:] {
		old.Set(mu[k])
		s.Sub(s.Mul(b.dets[k+1], mu[k-1]), t.Mul(m, &old))
		mu[k].QuoRem(&s, b.dets[k], &t)
		s.Add(s.Mul(det, &old), t.Mul(m, mu[k]))
		mu[k-1].QuoRem(&s, b.dets[k+1], &t)
	}
	b.dets[k] = det
}

// nearest returns whole λ for which Σ λⱼbⱼ is near v (Babai's nearest plane), and equal to it
// if v is in the lattice. It leaves the difference in v. The basis must be reduced, and is only read.
func (b *basis) nearest(v vector) []intervals.Int {
	mu, lambda := b.orthogonalize(v), make([]intervals.Int, len(b.vectors))
	for j := len(lambda) - 1; j >= 0; j-- {
		lambda[j] = b.shorten(v, mu, j)
	}
	return lambda
}
