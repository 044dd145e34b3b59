package linear

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/cinch-solver/cinch/intervals"
)

// SumOf returns the sum of some variables.
func SumOf(vars ...Var) Expr {
	sum := make(Expr, len(vars))
	for i, x := range vars {
		sum[i] = x.Times(1)
	}
	return sum
}

// Dot returns Σ coefs[i]·vars[i]. If the lengths differ, a system that is given the result refuses it.
func Dot(coefs []int64, vars []Var) Expr {
	if len(coefs) != len(vars) {
		return Expr{unequalLengths.Times(1)}
	}
	sum := make(Expr, len(vars))
	for i, x := range vars {
		sum[i] = x.Times(coefs[i])
	}
	return sum
}

// unequalLengths stands in an expression that [Dot] could not make.
const unequalLengths Var = -2

// Plus returns e and some more expressions added up. Unlike append, it never writes to the memory of e.
func (e Expr) Plus(more ...Expr) Expr {
	sum := slices.Clone(e)
	for _, other := range more {
		sum = append(sum, other...)
	}
	return slices.Clip(sum)
}

// Minus returns e − other, in new memory.
func (e Expr) Minus(other Expr) Expr { return e.Plus(other.Times(Int(-1))) }

// Times returns a·e, in new memory.
func (e Expr) Times(a Number) Expr {
	product := make(Expr, len(e))
	for i, t := range e {
		product[i] = Term{Coef: t.Coef.Mul(a), Var: t.Var}
	}
	return product
}

// Vars declares n integer variables over one domain, called name[0], name[1] and so on.
func (s *System) Vars(name string, n int, domain intervals.Interval) []Var {
	if n < 0 || n > maxSize {
		s.fail(fmt.Errorf("the array %q cannot have %d variables", name, n))
		return nil
	}
	vars := make([]Var, n)
	for i := range vars {
		vars[i] = s.Var(name+"["+strconv.Itoa(i)+"]", domain)
	}
	return vars
}

// A Matrix is variables by row and column.
type Matrix [][]Var

// Matrix declares integer variables over one domain, called name[0][0], name[0][1] and so on.
func (s *System) Matrix(name string, rows, columns int, domain intervals.Interval) Matrix {
	if rows < 0 || rows > maxSize/max(columns, 1) {
		s.fail(fmt.Errorf("the matrix %q cannot have %d rows of %d variables", name, rows, columns))
		return nil
	}
	m := make(Matrix, rows)
	for i := range m {
		m[i] = s.Vars(name+"["+strconv.Itoa(i)+"]", columns, domain)
	}
	return m
}

// Column returns the variable at an index of each row.
func (m Matrix) Column(j int) []Var {
	column := make([]Var, len(m))
	for i, row := range m {
		column[i] = row[j]
	}
	return column
}
