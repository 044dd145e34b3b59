package model

import (
	"cmp"
	"math"

	"github.com/cinch-solver/cinch/intervals"
)

// A Word holds an exact integer, or no value, in 64 bits and without a pointer.
// A small integer, one below 2⁶² in size, stands for itself. A larger one is an
// index into a [Pool], offset so that the order Open < large negative < small <
// large positive holds between words. Only two large words of one sign need the
// pool to be compared.
type Word int64

// Open is the word for an absent bound or limit.
const Open Word = math.MinInt64

// Large is the least size that a word cannot hold itself.
const Large Word = 1 << 62

// IsSmall reports whether w stands for itself.
func (w Word) IsSmall() bool { return uint64(w+Large-1) < uint64(Large-1)*2+1 }

// A Pool holds the integers that are too large for their words.
type Pool []intervals.Int

// Pack returns a word for n.
func (p *Pool) Pack(n intervals.Int) Word { return p.Repack(Open, n) }

// Repack returns a word for n in exchange for old, which nothing may use afterwards.
func (p *Pool) Repack(old Word, n intervals.Int) Word {
	if small, ok := n.Int64(); ok && Word(small).IsSmall() {
		return Word(small)
	}
	if old == Open || old.IsSmall() {
		old = Large + Word(len(*p))
		*p = append(*p, n)
	}
	size := max(old, -old)
	(*p)[size-Large] = n
	return size * Word(n.Sign())
}

// Unpack returns the integer that w, which is not Open, stands for.
func (p Pool) Unpack(w Word) intervals.Int {
	if w.IsSmall() {
		return intervals.Of(int64(w))
	}
	return p[max(w, -w)-Large]
}

// Interval returns the interval of x, given the lower bounds of x and of −x.
func (p Pool) Interval(plus, minus Word) intervals.Interval {
	switch {
	case plus == Open && minus == Open:
		return intervals.All()
	case minus == Open:
		return intervals.AtLeast(p.Unpack(plus))
	case plus == Open:
		return intervals.AtMost(p.Unpack(minus).Neg())
	}
	return intervals.Between(p.Unpack(plus), p.Unpack(minus).Neg())
}

// PackInterval is the inverse of [Pool.Interval].
func (p *Pool) PackInterval(v intervals.Interval) (plus, minus Word) {
	plus, minus = Open, Open
	if lower, ok := v.Lower(); ok {
		plus = p.Pack(lower)
	}
	if upper, ok := v.Upper(); ok {
		minus = p.Pack(upper.Neg())
	}
	return plus, minus
}

// Compare orders two words by their values, with Open first.
func (p Pool) Compare(a, b Word) int {
	if a == Open || b == Open || a.IsSmall() || b.IsSmall() {
		return cmp.Compare(a, b)
	}
	return p.Unpack(a).Cmp(p.Unpack(b))
}
