package intervals

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/cockroachdb/apd/v3"
)

// An Int is an exact integer. The zero value is 0.
// Compare with [Int.Cmp] or [Int.Equal]: == tells equal large values apart.
type Int struct {
	small int64
	large *apd.BigInt // set only when the value does not fit small; never modified
}

// Of returns n as an Int.
func Of(n int64) Int { return Int{small: n} }

// FromBig returns the value of n, which it does not keep.
func FromBig(n *big.Int) Int {
	if n.IsInt64() {
		return Of(n.Int64())
	}
	return Int{large: new(apd.BigInt).SetMathBigInt(n)}
}

// Parse reads a decimal integer with an optional sign.
func Parse(s string) (Int, error) {
	if n, err := strconv.ParseInt(s, 10, 64); err == nil {
		return Of(n), nil
	}
	n, ok := new(big.Int).SetString(s, 10)
	if !ok {
		return Int{}, fmt.Errorf("%q is not an integer", s)
	}
	return FromBig(n), nil
}

// adopt wraps n, which nobody else may hold.
func adopt(n *apd.BigInt) Int {
	if n.IsInt64() {
		return Of(n.Int64())
	}
	return Int{large: n}
}

// wide returns a as a read-only BigInt, using scratch for a small value.
func (a Int) wide(scratch *apd.BigInt) *apd.BigInt {
	if a.large != nil {
		return a.large
	}
	return scratch.SetInt64(a.small)
}

// Int64 returns a and true if it fits an int64, and otherwise 0 and false.
func (a Int) Int64() (int64, bool) { return a.small, a.large == nil }

// Big returns a as a new big.Int.
func (a Int) Big() *big.Int {
	if a.large == nil {
		return big.NewInt(a.small)
	}
	return new(big.Int).Set(a.large.MathBigInt())
}

// Float64 returns the float nearest to a, which is infinite past about 10³⁰⁸.
func (a Int) Float64() float64 {
	if a.large == nil {
		return float64(a.small)
	}
	f, _ := a.Big().Float64()
	return f
}

// Sign returns -1, 0 or +1 as a is negative, zero or positive.
func (a Int) Sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.small, 0)
}

// IsZero reports whether a is 0.
func (a Int) IsZero() bool { return a.small == 0 && a.large == nil }

// BitLen returns the number of bits in |a|.
func (a Int) BitLen() int {
	if a.large != nil {
		return a.large.BitLen()
	}
	return bits.Len64(magnitude(a.small))
}

// Cmp returns -1, 0 or +1 as a is less than, equal to or greater than b.
func (a Int) Cmp(b Int) int {
	switch {
	case a.large == nil && b.large == nil:
		return cmp.Compare(a.small, b.small)
	case a.large == nil:
		return -b.large.Sign()
	case b.large == nil:
		return a.large.Sign()
	}
	return a.large.Cmp(b.large)
}

// Equal reports whether a and b are the same integer.
func (a Int) Equal(b Int) bool { return a.Cmp(b) == 0 }

// Add returns a + b.
func (a Int) Add(b Int) Int {
	if sum := a.small + b.small; a.large == nil && b.large == nil && (sum > a.small) == (b.small > 0) {
		return Of(sum)
	}
	var x, y apd.BigInt
	return adopt(new(apd.BigInt).Add(a.wide(&x), b.wide(&y)))
}

// Sub returns a − b.
func (a Int) Sub(b Int) Int {
	if diff := a.small - b.small; a.large == nil && b.large == nil && (diff < a.small) == (b.small > 0) {
		return Of(diff)
	}
	var x, y apd.BigInt
	return adopt(new(apd.BigInt).Sub(a.wide(&x), b.wide(&y)))
}

// Neg returns −a.
func (a Int) Neg() Int { return Int{}.Sub(a) }

// Abs returns |a|.
func (a Int) Abs() Int {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Mul returns a · b.
func (a Int) Mul(b Int) Int {
	if a.large == nil && b.large == nil {
		if high, low := bits.Mul64(magnitude(a.small), magnitude(b.small)); high == 0 && low <= math.MaxInt64 {
			return Of(a.small * b.small)
		}
	}
	if a.IsZero() || b.IsZero() {
		return Int{}
	}
	var x, y apd.BigInt
	return adopt(new(apd.BigInt).Mul(a.wide(&x), b.wide(&y)))
}

// FloorDiv returns ⌊a/d⌋: -7/2 gives -4, where Go's / gives -3.
// Like Go's /, it panics if d is 0.
func (a Int) FloorDiv(d Int) Int {
	if d.Sign() < 0 {
		a, d = a.Neg(), d.Neg()
	}
	if a.large == nil && d.large == nil {
		if a.small%d.small < 0 {
			return Of(a.small/d.small - 1)
		}
		return Of(a.small / d.small)
	}
	var x, y apd.BigInt // Div is Euclidean, which is the floor for d > 0
	return adopt(new(apd.BigInt).Div(a.wide(&x), d.wide(&y)))
}

// CeilDiv returns ⌈a/d⌉. Like Go's /, it panics if d is 0.
func (a Int) CeilDiv(d Int) Int { return a.Neg().FloorDiv(d).Neg() }

// Mod returns a − d·⌊a/d⌋, which is 0 or has the sign of d.
// Like Go's %, it panics if d is 0.
func (a Int) Mod(d Int) Int {
	if a.large == nil && d.large == nil && d.small > 0 {
		r := a.small % d.small
		if r < 0 {
			r += d.small
		}
		return Of(r)
	}
	return a.Sub(d.Mul(a.FloorDiv(d)))
}

// GCD returns the greatest common divisor of a and b. It is never negative, and 0 only if both are.
func (a Int) GCD(b Int) Int {
	if a.large == nil && b.large == nil {
		x, y := magnitude(a.small), magnitude(b.small)
		for y != 0 {
			x, y = y, x%y
		}
		if x <= math.MaxInt64 {
			return Of(int64(x))
		}
	}
	return FromBig(new(big.Int).GCD(nil, nil, a.Big(), b.Big()))
}

// AppendText appends a in decimal. The error is always nil.
func (a Int) AppendText(buf []byte) ([]byte, error) {
	if a.large == nil {
		return strconv.AppendInt(buf, a.small, 10), nil
	}
	return a.large.Append(buf, 10), nil
}

// MarshalJSON writes a as a JSON number with all its digits.
func (a Int) MarshalJSON() ([]byte, error) { return a.AppendText(nil) }

// String returns a in decimal.
func (a Int) String() string {
	if a.large == nil {
		return strconv.FormatInt(a.small, 10)
	}
	return a.large.String()
}

// magnitude returns |n|, which for math.MinInt64 fits only unsigned.
func magnitude(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}
