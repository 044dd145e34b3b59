package intervals

import (
	"math/big"
	"math/bits"
)

// A Sum adds up products exactly. While the factors fit an int64 it works in 128
// bits and does not allocate. The zero value is 0.
type Sum struct {
	low  uint64
	high int64 // kept below 2⁶¹ in size, so that one more product cannot overflow it
	rest *Int
}

// AddProduct adds a·b.
func (s *Sum) AddProduct(a, b Int) {
	if a.large != nil || b.large != nil {
		s.spill(a.Mul(b))
		return
	}
	high, low := bits.Mul64(uint64(a.small), uint64(b.small))
	high -= uint64(a.small>>63&b.small + b.small>>63&a.small) // from the unsigned product to the signed
	low, carry := bits.Add64(s.low, low, 0)
	s.low, s.high = low, s.high+int64(high+carry)
	if uint64(s.high+1<<61) >= 1<<62 {
		s.spill(Int{})
	}
}

func (s *Sum) spill(more Int) {
	total := s.Int().Add(more)
	*s = Sum{rest: &total}
}

// Int returns the sum so far.
func (s *Sum) Int() Int {
	total := Of(int64(s.low))
	if s.high != int64(s.low)>>63 {
		n := big.NewInt(s.high)
		total = FromBig(n.Add(n.Lsh(n, 64), new(big.Int).SetUint64(s.low)))
	}
	if s.rest != nil {
		return total.Add(*s.rest)
	}
	return total
}
