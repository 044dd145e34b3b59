package exact

import (
	"math/big"
	"math/bits"

	"github.com/cinch-solver/cinch/intervals"
)

// An expansion is a rational vector known modulo a power of p.
type expansion struct {
	field
	digits  [][]uint64 // by place, lowest first, then by entry
	base    *big.Int   // p
	modulus *big.Int   // p to the number of places
	// mix is a fixed combination of all entries. Its denominator is their common
	// one, but for small factors that happen to cancel.
	mix *big.Int
}

func newExpansion(f field) *expansion {
	return &expansion{field: f, base: new(big.Int).SetUint64(f.p), modulus: big.NewInt(1), mix: new(big.Int)}
}

// extend appends the next digit of each entry.
func (x *expansion) extend(digits []uint64) {
	var sum intervals.Sum
	for j, d := range digits {
		weight := 1 + uint32(j)*2654435761>>26 // scattered over 1..64
		sum.AddProduct(intervals.Of(int64(weight)), intervals.Of(int64(d)))
	}
	place := sum.Int().Big()
	x.mix.Add(x.mix, place.Mul(place, x.modulus))
	x.modulus.Mul(x.modulus, x.base)
	x.digits = append(x.digits, digits)
}

// leastMargin is by how many bits a fraction must be shorter than the modulus
// to be believed, so that about one quotient in a million misleads.
const leastMargin = 20

// fractions guesses the vector, or fails if there are too few digits or m stops.
// The margin grows with the digits, so from some length on the guess is right.
func (x *expansion) fractions(m *meter) (Vector, bool) {
	margin := leastMargin + len(x.digits)
	num, den, ok := reconstruct(m, x.mix, x.modulus, margin)
	if !ok {
		return Vector{}, false
	}
	nums := make([]intervals.Int, len(x.digits[0]))
	reader := x.newReader(den, num.BitLen(), margin)
	for j := range nums {
		nums[j], ok = reader.numerator(j)
		m.spend(reader.work)
		if reader.places > 1 && m.stopped() {
			return Vector{}, false
		}
		if ok {
			continue
		}
		// The entry is longer than the mix, or needs a factor that cancelled there.
		value := x.value(new(big.Int), j, len(x.digits))
		num, extra, ok := reconstruct(m, value.Mul(value, den), x.modulus, margin)
		if !ok {
			return Vector{}, false
		}
		if factor := intervals.FromBig(extra); extra.BitLen() > 1 {
			for k := range j {
				nums[k] = nums[k].Mul(factor)
			}
			m.spend(j * (5 + den.BitLen()/16))
		}
		nums[j] = intervals.FromBig(num)
		reader = x.newReader(den.Mul(den, extra), max(num.BitLen(), reader.size+extra.BitLen()), margin)
	}
	return Vector{nums, intervals.FromBig(den)}, true
}

// value sets z to entry j modulo p to the given number of places.
func (x *expansion) value(z *big.Int, j, places int) *big.Int {
	var digit big.Int
	z.SetUint64(0)
	for k := places - 1; k >= 0; k-- {
		z.Add(z.Mul(z, x.base), digit.SetUint64(x.digits[k][j]))
	}
	return z
}

// A reader finds the numerators over a known denominator. They are integers, so
// it needs only as many places as they are long: about half of all.
type reader struct {
	x                        *expansion
	size, limit              int // the bits that a numerator is expected to have, and may have
	places, work             int
	den, modulus             *big.Int
	denEntry                 uint64 // den as a matrix entry
	value, product, quotient big.Int
}

func (x *expansion) newReader(den *big.Int, size, margin int) *reader {
	r := &reader{x: x, size: size, places: min(1+(size+margin)/primeBits, len(x.digits)), work: 10}
	r.modulus = new(big.Int).Exp(x.base, big.NewInt(int64(r.places)), nil)
	r.limit = r.modulus.BitLen() - margin
	r.den = new(big.Int).Mod(den, r.modulus)
	if r.places == 1 {
		r.denEntry = x.timesR(r.den.Uint64())
	} else {
		r.work = 200 + r.places*(40+2*r.places)
	}
	return r
}

// numerator returns den times entry j, if that looks like a short integer.
func (r *reader) numerator(j int) (intervals.Int, bool) {
	if x := r.x; r.places == 1 {
		n := x.mul(r.denEntry, x.digits[0][j])
		if n > x.p/2 {
			return intervals.Of(-int64(x.p - n)), bits.Len64(x.p-n) <= r.limit
		}
		return intervals.Of(int64(n)), bits.Len64(n) <= r.limit
	}
	n := r.x.value(&r.value, j, r.places)
	r.quotient.QuoRem(r.product.Mul(n, r.den), r.modulus, n)
	if n.BitLen() > r.limit {
		n.Sub(n, r.modulus)
	}
	return intervals.FromBig(n), n.BitLen() <= r.limit
}

// reconstruct returns a fraction num/den ≡ value, with den > 0, whose two parts
// together are margin bits shorter than the modulus.
//
// Each remainder of Euclid's algorithm on the modulus and the value, over its
// cofactor, is congruent to the value, and the next quotient is about the modulus
// over their product. So the fraction is the one before a very large quotient
// (Monagan's rule), however unequal its parts are.
func reconstruct(m *meter, value, modulus *big.Int, margin int) (num, den *big.Int, ok bool) {
	a, b := new(big.Int).Set(modulus), new(big.Int).Mod(value, modulus)
	s, t := big.NewInt(0), big.NewInt(1) // a ≡ s·value and b ≡ t·value
	if b.Sign() == 0 {
		return b, t, true
	}
	var steps lehmer
	var quotient, rest big.Int
	for b.Sign() != 0 && !m.stopped() {
		m.spend(400 + modulus.BitLen()/8)
		if steps.find(a, b) {
			steps.apply(a, b)
			steps.apply(s, t)
			continue
		}
		quotient.QuoRem(a, b, &rest)
		if quotient.BitLen() > margin {
			if t.Sign() < 0 {
				return b.Neg(b), t.Neg(t), true
			}
			return b, t, true
		}
		a, b = b, a.Set(&rest)
		s, t = t, s.Sub(s, rest.Mul(&quotient, t))
	}
	return nil, nil, false
}

// A lehmer is several of Euclid's steps as one 2×2 matrix, found from leading words alone.
type lehmer struct {
	matrix, products [4]big.Int
}

// find collects the steps on a > b whose quotients are certain and too small to
// end a reconstruction, and reports whether there are any.
func (l *lehmer) find(a, b *big.Int) bool {
	shift := uint(max(a.BitLen()-62, 0))
	x, y := l.products[0].Rsh(a, shift).Int64(), l.products[1].Rsh(b, shift).Int64()
	xa, xb, ya, yb := int64(1), int64(0), int64(0), int64(1)
	for y+ya > 0 && y+yb > 0 {
		q := (x + xa) / (y + ya)
		if q != (x+xb)/(y+yb) || q >= 1<<leastMargin {
			break
		}
		x, xa, xb, y, ya, yb = y, ya, yb, x-q*y, xa-q*ya, xb-q*yb
	}
	for k, n := range [...]int64{xa, xb, ya, yb} {
		l.matrix[k].SetInt64(n)
	}
	return xb != 0
}

func (l *lehmer) apply(a, b *big.Int) {
	m, p := &l.matrix, &l.products
	for k, n := range [...]*big.Int{a, b, a, b} {
		p[k].Mul(&m[k], n)
	}
	a.Add(&p[0], &p[1])
	b.Add(&p[2], &p[3])
}
