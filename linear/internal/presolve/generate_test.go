package presolve_test

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
)

// A sketch is a small problem in the making, with the structures that presolve looks for, and a point that most of its rows keep.
type sketch struct {
	modeltest.Problem
	*rand.Rand
	point []int64
}

func (s *sketch) between(lower, upper int64) int64 { return lower + s.Int64N(upper-lower+1) }

func (s *sketch) coef() int64 {
	return []int64{1, 1, 1, 1, 2, 2, 3, 6}[s.IntN(8)] * (1 - 2*s.Int64N(2))
}

func (s *sketch) addVar(width, steps int64) cuts.Var {
	lower := s.between(-2, 1)
	s.Box, s.Steps = append(s.Box, modeltest.Range{Lower: lower, Upper: lower + width}), append(s.Steps, steps)
	s.Cost, s.point = append(s.Cost, big.NewInt(s.between(-3, 3)*min(1, s.Int64N(4)))), append(s.point, s.between(lower, lower+width))
	return cuts.Var(len(s.Box) - 1)
}

func (s *sketch) addRow(terms []modeltest.Term) {
	var sum int64
	for _, t := range terms {
		sum += t.Coef * s.point[t.Var]
	}
	if s.IntN(12) == 0 {
		sum++
	}
	limits := modeltest.Range{Lower: sum - s.Int64N(4), Upper: sum + s.Int64N(4)}
	switch s.IntN(7) {
	case 0, 1:
		limits.Lower = -modeltest.Far
	case 2, 3:
		limits.Upper = modeltest.Far
	case 4, 5:
		limits = modeltest.Range{Lower: sum, Upper: sum}
	}
	s.Rows = append(s.Rows, modeltest.Row{Terms: terms, Range: limits})
}

// addPacking adds a row that lets at most one of some binaries, or exactly one, be at a chosen bound.
func (s *sketch) addPacking(signs []int64) {
	row := modeltest.Row{Range: modeltest.Range{Lower: -modeltest.Far, Upper: 1}}
	for _, x := range s.Perm(len(signs))[:2+s.IntN(5)/4] {
		sign := signs[x]
		if s.IntN(10) == 0 {
			sign = -sign
		}
		row.Terms = append(row.Terms, modeltest.Term{Coef: sign, Var: cuts.Var(x)})
		row.Upper += min(sign*s.Box[x].Lower, sign*s.Box[x].Upper)
	}
	switch s.IntN(8) {
	case 0:
		row.Lower = row.Upper
	case 1, 2:
		row = scaled(row, -1)
	}
	s.Rows = append(s.Rows, row)
}

func scaled(row modeltest.Row, k int64) modeltest.Row {
	times := func(n int64) int64 {
		if n == modeltest.Far || n == -modeltest.Far {
			return n * max(-1, min(1, k))
		}
		return n * k
	}
	row.Terms = slices.Clone(row.Terms)
	for i := range row.Terms {
		row.Terms[i].Coef *= k
	}
	a, b := times(row.Lower), times(row.Upper)
	row.Range = modeltest.Range{Lower: min(a, b), Upper: max(a, b)}
	return row
}

// addSwitch adds a binary, and a row in which it weighs as much as two other variables, or nearly.
func (s *sketch) addSwitch() {
	var row modeltest.Row
	var weight int64
	for _, x := range s.Perm(len(s.Box))[:2] {
		coef := s.coef()
		a, b := coef*s.Box[x].Lower, coef*s.Box[x].Upper
		row.Terms, row.Upper, weight = append(row.Terms, modeltest.Term{Coef: coef, Var: cuts.Var(x)}), row.Upper+max(a, b), weight+max(a, b)-min(a, b)
	}
	y := s.addVar(1, 0)
	weight = max(1, weight+s.between(-2, 2)/2)
	row.Terms, row.Upper = append(row.Terms, modeltest.Term{Coef: weight, Var: y}), row.Upper+weight*s.Box[y].Lower+s.between(-2, 2)/2
	row.Lower = []int64{row.Upper, -modeltest.Far}[s.IntN(2)]
	s.Rows = append(s.Rows, row)
}

// addKnapsack adds one row over new variables, of which two or four are real, and all gain by filling it.
func (s *sketch) addKnapsack() {
	var terms []modeltest.Term
	for _, steps := range []int64{0, 1, 1, s.Int64N(2)} {
		x, coef := s.addVar(s.between(1, 2), steps), s.coef()
		s.Cost[x].SetInt64(-s.between(1, 6) * max(-1, min(1, coef)))
		terms = append(terms, modeltest.Term{Coef: coef, Var: x})
	}
	s.addRow(terms)
	s.Rows[0].Lower = -modeltest.Far
}

// addImplications adds a binary and two variables, and rows in which each value of the binary moves a bound of one of them.
func (s *sketch) addImplications() {
	y := s.addVar(1, 0)
	for range 2 {
		x := s.addVar(s.between(1, 3), s.Int64N(2))
		for range 1 + s.IntN(2) {
			coef, sign := s.between(1, 2), 1-2*s.Int64N(2)
			weight := (1 - 2*s.Int64N(2)) * (coef*(s.Box[x].Upper-s.Box[x].Lower) + s.between(-1, 1))
			if weight == 0 {
				weight = 1
			}
			most := max(sign*coef*s.Box[x].Lower, sign*coef*s.Box[x].Upper) + min(weight*s.Box[y].Lower, weight*s.Box[y].Upper)
			terms := []modeltest.Term{{Coef: sign * coef, Var: x}, {Coef: weight, Var: y}}
			s.Rows = append(s.Rows, modeltest.Row{Terms: terms, Range: modeltest.Range{Lower: -modeltest.Far, Upper: most + s.between(-2, 2)/2}})
		}
	}
}

// addCopy adds a variable whose column is a multiple of that of x, or nearly.
func (s *sketch) addCopy(x cuts.Var, steps int64) {
	y, k := s.addVar(s.between(1, 3), steps), s.coef()
	s.Box[y] = modeltest.Range{Lower: s.Box[y].Lower - s.point[y], Upper: s.Box[y].Upper - s.point[y]}
	s.point[y] = 0
	if s.IntN(3) > 0 {
		s.Cost[y].Mul(s.Cost[x], big.NewInt(k))
	}
	for i, row := range s.Rows {
		for _, t := range row.Terms {
			if t.Var == x && s.IntN(8) > 0 {
				s.Rows[i].Terms = append(slices.Clip(row.Terms), modeltest.Term{Coef: k * t.Coef, Var: y})
			}
		}
	}
}

// draw returns a problem of at most eight variables, of which at most three are real, and one may have open ends.
func draw(random *rand.Rand) modeltest.Problem {
	s := &sketch{Rand: random}
	rows := 1 + s.IntN(3)
	switch s.IntN(8) {
	case 0:
		var signs []int64
		for range 5 {
			s.addVar(1, 0)
			signs = append(signs, 1-2*s.Int64N(2))
		}
		for range 3 + s.IntN(6) {
			s.addPacking(signs)
		}
		rows = s.IntN(2)
	case 1:
		s.addKnapsack()
		rows = 0
	case 2, 3:
		s.addImplications()
		rows = s.IntN(2)
	default:
		for range 2 + s.IntN(2) {
			s.addVar([]int64{0, 1, 1, 1, 1, 2, 3, 4}[s.IntN(8)], 0)
		}
		for range s.IntN(3) {
			s.addVar(s.between(1, 6), s.between(1, 3))
		}
	}
	for range rows {
		var terms []modeltest.Term
		for _, x := range s.Perm(len(s.Box))[:min(len(s.Box), 1+s.IntN(4))] {
			terms = append(terms, modeltest.Term{Coef: s.coef(), Var: cuts.Var(x)})
		}
		s.addRow(terms)
	}
	if s.IntN(8) == 0 {
		s.addSwitch()
	}
	if s.IntN(4) == 0 {
		row := s.Rows[s.IntN(len(s.Rows))]
		s.addRow(scaled(row, s.coef()).Terms)
	}
	if x := cuts.Var(s.IntN(len(s.Box))); s.IntN(3) == 0 {
		s.addCopy(x, s.Steps[x]*min(1, s.Int64N(5)))
	}
	if ends := &s.Box[s.IntN(len(s.Box))]; s.IntN(3) == 0 {
		*ends = []modeltest.Range{{Lower: ends.Lower, Upper: modeltest.Far}, {Lower: -modeltest.Far, Upper: ends.Upper}, {Lower: -modeltest.Far, Upper: modeltest.Far}}[s.IntN(3)]
	}
	return s.Problem
}
