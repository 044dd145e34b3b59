package engine

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// An int128 is the number high·2⁶⁴ + low. Its operations wrap; see hasHeadroom.
type int128 struct {
	high int64
	low  uint64
}

// int128Of returns n, or false if it would have no headroom.
func int128Of(n intervals.Int) (int128, bool) {
	if small, ok := n.Int64(); ok {
		return int128{small >> 63, uint64(small)}, true
	}
	low := new(big.Int).And(n.Big(), new(big.Int).SetUint64(math.MaxUint64))
	return int128{new(big.Int).Rsh(n.Big(), 64).Int64(), low.Uint64()}, n.BitLen() <= 125
}

// times returns a·b for a ≥ 0.
func times(a, b model.Word) int128 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return int128{int64(high) - int64(b>>63&a), low}
}

// hasHeadroom reports whether a is at most 2¹²⁵ in size, so that adding a product of two words cannot wrap.
func (a int128) hasHeadroom() bool { return uint64(a.high+1<<61) < 1<<62 }

func (a int128) minus(b int128) int128 {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return int128{a.high - b.high - int64(borrow), low}
}

func (a int128) less(b int128) bool { return a.high < b.high || a.high == b.high && a.low < b.low }

// quotient returns a/d for d > 0, rounded up or else down. It reports false if that is no small word.
func (a int128) quotient(d model.Word, up bool) (model.Word, bool) {
	sign := model.Word(1)
	if a.high < 0 {
		a, sign, up = int128{}.minus(a), -1, !up
	}
	if a.high >= int64(d) {
		return 0, false
	}
	q, rest := bits.Div64(uint64(a.high), a.low, uint64(d))
	if q >= uint64(model.Large-1) {
		return 0, false
	}
	if up && rest != 0 {
		q++
	}
	return sign * model.Word(q), true
}
