package relax

import (
	"math/big"
	"math/bits"

	"github.com/cinch-solver/cinch/intervals"
)

// An int128 is an integer in two words. Its users see to it that it stays below 2¹²⁶ in size.
type int128 struct {
	low  uint64
	high int64
}

// addProduct adds a·b.
func (n *int128) addProduct(a, b int64) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	high -= uint64(a>>63&b + b>>63&a) // from the unsigned product to the signed
	low, carry := bits.Add64(n.low, low, 0)
	n.low, n.high = low, n.high+int64(high+carry)
}

func (n int128) isZero() bool { return n.low|uint64(n.high) == 0 }

func (n int128) abs() int128 {
	if n.high >= 0 {
		return n
	}
	low, borrow := bits.Sub64(0, n.low, 0)
	return int128{low, -n.high - int64(borrow)}
}

// mostSlope is where [int128.over] stops.
const mostSlope = 1 << 62

// over returns the lesser of ⌊n/2ᵏ⌋ and mostSlope, for n ≥ 0.
func (n int128) over(k uint) uint64 {
	high := uint64(n.high)
	switch {
	case k >= 64:
		return min(high>>(k-64), mostSlope)
	case high>>k != 0:
		return mostSlope
	}
	return min(n.low>>k|high<<(64-k), mostSlope)
}

// limbs returns h and l such that n = h·2⁶³ + l and 0 ≤ l < 2⁶³.
func (n int128) limbs() (h, l intervals.Int) {
	return intervals.Of(n.high<<1 | int64(n.low>>63)), intervals.Of(int64(n.low << 1 >> 1))
}

func (n int128) exact() intervals.Int {
	if n.high == int64(n.low)>>63 {
		return intervals.Of(int64(n.low))
	}
	h, l := n.limbs()
	return h.Mul(limb).Add(l)
}

var limb = powerOfTwo(63)

func powerOfTwo(k uint) intervals.Int {
	if k < 63 {
		return intervals.Of(1 << k)
	}
	return intervals.FromBig(new(big.Int).Lsh(big.NewInt(1), k))
}

// A wideSum adds up the products of an int128 and any integer. It allocates only where the latter is large.
type wideSum struct{ high, low intervals.Sum }

func (s *wideSum) addProduct(a int128, b intervals.Int) {
	h, l := a.limbs()
	s.high.AddProduct(h, b)
	s.low.AddProduct(l, b)
}

func (s *wideSum) exact() intervals.Int { return s.high.Int().Mul(limb).Add(s.low.Int()) }
