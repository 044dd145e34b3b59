package exact

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// A system is a square, nonsingular integer matrix with its factors modulo a prime.
type system struct {
	rows       *lines[cuts.Term]
	lu         *factors
	transposed bool // whether lu factors the transpose of rows
}

// solve returns the rational x with B·x = b, unless m stops.
//
// This is Dixon's lifting. A solve modulo p gives the next digit d of x in base p,
// and leaves the same problem for the residual (b − B·d)/p, which stays small.
// Now and then the digits so far are read as fractions, and these are tried in
// the rows, so the work follows the size of the answer and not a bound on it.
func (s system) solve(m *meter, b []intervals.Int) (Vector, bool) {
	if !slices.ContainsFunc(b, func(n intervals.Int) bool { return !n.IsZero() }) {
		return zeros(len(b)), true
	}
	residual, scratch := slices.Clone(b), make([]uint64, len(b))
	short := s.shortRows()
	x := newExpansion(s.lu.field)
	for nextTry := 1; !m.stopped(); {
		for i, r := range residual {
			scratch[i] = s.lu.residue(r)
		}
		digits := make([]uint64, len(b))
		s.lu.solve(digits, scratch, s.transposed)
		x.extend(digits)
		m.spend(s.lu.solveWork() + 15*len(b) + 2*len(s.rows.items))
		if length := len(x.digits); length == nextTry {
			if v, ok := x.fractions(m); ok && s.solvedBy(m, v, b) {
				return v, true
			}
			nextTry += 1 + length/4 // a try that fails costs one number, so it can come often
		}
		for i, r := range residual {
			residual[i] = s.nextResidual(m, s.rows.at(int32(i)), short[i], r, digits)
		}
	}
	return Vector{}, false
}

// shortRows says of each row whether its coefficients add up to less than 2⁶² in size.
func (s system) shortRows() []bool {
	short := make([]bool, s.rows.len())
	for i := range s.rows.len() {
		var size intervals.Int
		for _, t := range s.rows.at(i) {
			size = size.Add(t.Coef.Abs())
		}
		short[i] = size.BitLen() <= primeBits
	}
	return short
}

// nextResidual returns (r − row·digits)/p, a division that leaves no remainder.
func (s system) nextResidual(m *meter, row []cuts.Term, short bool, r intervals.Int, digits []uint64) intervals.Int {
	if word, ok := r.Int64(); ok && short {
		// The quotient fits a word, so it is enough to find it modulo 2⁶⁴.
		rest := uint64(word)
		for _, t := range row {
			coef, _ := t.Coef.Int64()
			rest -= uint64(coef) * digits[t.Var]
		}
		return intervals.Of(int64(rest * s.lu.pInverse))
	}
	var sum intervals.Sum
	for _, t := range row {
		sum.AddProduct(t.Coef, intervals.Of(-int64(digits[t.Var])))
	}
	m.spend(500 + (50+r.BitLen()/8)*len(row))
	return sum.Int().Add(r).FloorDiv(intervals.Of(int64(s.lu.p)))
}

func (s system) solvedBy(m *meter, v Vector, b []intervals.Int) bool {
	x := newMultiplicand(m, v.Nums)
	for i, want := range b {
		if m.stopped() || !x.dot(s.rows.at(int32(i))).Equal(want.Mul(v.Den)) {
			return false
		}
	}
	return true
}

func zeros(n int) Vector { return Vector{make([]intervals.Int, n), intervals.Of(1)} }
