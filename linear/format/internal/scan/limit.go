package scan

import (
	"bytes"
	"math/big"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// An Extended is a number or an infinity: what a bound or a right-hand side may be.
type Extended struct {
	Finite   linear.Number
	Infinite int // the sign of an infinity; 0 for a number
}

// Sign returns -1, 0 or +1 as v is negative, zero or positive.
func (v Extended) Sign() int {
	if v.Infinite != 0 {
		return v.Infinite
	}
	return v.Finite.Sign()
}

// MeansNoBound reports whether the solvers take a for infinite where it stands as a
// bound on a column. They do so, there and only there, from a size of 10³⁰.
func MeansNoBound(a linear.Number) bool {
	return reachesSquare(a, 1e15)
}

// WarnIfHuge warns, once, of a limit that is finite here but not in CPLEX, HiGHS or SCIP, whose infinity is 10²⁰.
func (s *Scanner) WarnIfHuge(limit linear.Number, at Pos) {
	if s.huge || !reachesSquare(limit, 1e10) {
		return
	}
	// No other solver reads Lin, so there only their two spellings of infinity are suspect.
	if size := limit.Num().Abs().Big(); s.style == Quoting && !isPowerOfTen(size, 20) && !isPowerOfTen(size, 30) {
		return
	}
	s.huge = true
	s.Caveatf(at, "%s is read as a finite limit, but other solvers take a size of 1e20 or more for infinite: write inf to mean no limit",
		new(big.Float).SetRat(exact(limit)).Text('g', 9))
}

func isPowerOfTen(n *big.Int, exponent int64) bool {
	return n.Cmp(new(big.Int).Exp(big.NewInt(10), big.NewInt(exponent), nil)) == 0
}

// reachesSquare reports whether |a| ≥ n², for an n² past 64 bits.
func reachesSquare(a linear.Number, n int64) bool {
	size, root := a.Num().Abs(), intervals.Of(n)
	return size.BitLen() > 64 && size.Cmp(root.Mul(root).Mul(a.Den())) >= 0
}

// Extended is [Scanner.Number] for a place where an infinity may stand.
func (s *Scanner) Extended(text []byte, at Pos) (Extended, error) {
	if len(text) > 0 && text[0] >= utf8.RuneSelf {
		text = bytes.Map(Plain, text)
	}
	if IsInfinity(unsigned(text)) {
		if text[0] == '-' {
			return Extended{Infinite: -1}, nil
		}
		return Extended{Infinite: +1}, nil
	}
	value, err := s.Number(text, at)
	return Extended{Finite: value}, err
}

// A Side tells which way a limit faces. Its value is the sign of the infinity that means no limit.
type Side int

// The sides.
const (
	Lower Side = -1
	Upper Side = +1
)

// Limit returns v, which stands at a position, as an inclusive limit on one side.
// It refuses the infinity that nothing can meet.
func (s *Scanner) Limit(v Extended, side Side, at Pos) (linear.Limit, error) {
	switch {
	case v.Infinite == 0:
		s.WarnIfHuge(v.Finite, at)
		return linear.Inclusive(v.Finite), nil
	case v.Infinite == int(side):
		return linear.Limit{}, nil
	case side == Lower:
		return linear.Limit{}, s.Errorf(at, "no value can be +infinity or more")
	}
	return linear.Limit{}, s.Errorf(at, "no value can be -infinity or less")
}
