package exact

import (
	"math/big"
	"math/bits"

	"github.com/cinch-solver/cinch/intervals"
)

const (
	primeBits  = 62
	firstPrime = 1<<primeBits - 57
)

// A field is arithmetic modulo a prime p < 2⁶², by Montgomery's method: mul
// divides by R = 2⁶⁴, which needs no division. Matrix entries are kept times R,
// so that an entry times a plain residue is a plain residue.
type field struct {
	p        uint64
	pInverse uint64 // modulo R
	rSquared uint64 // modulo p
}

func newField(p uint64) field {
	inverse := p // right in 3 bits, and each of Newton's steps doubles that
	for range 5 {
		inverse *= 2 - p*inverse
	}
	return field{p, inverse, bits.Rem64(bits.Rem64(1, 0, p), 0, p)}
}

// next returns the field of the next smaller prime.
func (f field) next() field {
	p := f.p - 2
	for !new(big.Int).SetUint64(p).ProbablyPrime(0) { // which is exact below 2⁶⁴
		p -= 2
	}
	return newField(p)
}

// sub returns a − b, for a difference in [−p, p).
func (f field) sub(a, b uint64) uint64 {
	d := a - b
	return d + f.p&uint64(int64(d)>>63)
}

// reduce returns (high·R + low)/R, for high < p.
func (f field) reduce(high, low uint64) uint64 {
	h, _ := bits.Mul64(low*f.pInverse, f.p)
	return f.sub(high, h)
}

// mul returns a·b/R.
func (f field) mul(a, b uint64) uint64 { return f.reduce(bits.Mul64(a, b)) }

// timesR turns a plain residue into a matrix entry.
func (f field) timesR(a uint64) uint64 { return f.mul(a, f.rSquared) }

// residue returns a modulo p.
func (f field) residue(a intervals.Int) uint64 {
	n, ok := a.Int64()
	if p := int64(f.p); !ok || n >= p || n <= -p {
		n, _ = a.Mod(intervals.Of(p)).Int64()
	}
	return f.sub(uint64(n), 0)
}

// invert returns the inverse of a matrix entry that is not 0.
func (f field) invert(entry uint64) uint64 {
	a, b := f.p, f.reduce(0, entry)
	s, t := int64(0), int64(1)
	for b > 1 {
		q := a / b
		a, b, s, t = b, a-q*b, t, s-int64(q)*t
	}
	return f.timesR(f.sub(uint64(t), 0))
}

// invertAll inverts matrix entries in place, for the price of one inversion.
func (f field) invertAll(entries []uint64) {
	before := make([]uint64, len(entries))
	product := f.timesR(1)
	for k, a := range entries {
		before[k], product = product, f.mul(product, a)
	}
	inverse := f.invert(product)
	for k := len(entries) - 1; k >= 0; k-- {
		entries[k], inverse = f.mul(inverse, before[k]), f.mul(inverse, entries[k])
	}
}

// An entry is a nonzero of a sparse row or column modulo p, times R.
type entry struct {
	index int32
	value uint64
}

// dot returns Σ value·x[index].
func (f field) dot(entries []entry, x []uint64) uint64 {
	var high, low uint64
	for _, e := range entries {
		h, l := bits.Mul64(e.value, x[e.index])
		var carry uint64
		low, carry = bits.Add64(low, l, 0)
		high = f.sub(high+h+carry, f.p)
	}
	return f.reduce(high, low)
}
