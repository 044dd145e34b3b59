package build

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// Where a system of integers is asked for, a continuous column is accepted if that changes
// neither the values that the other columns can take nor the objective:
//
//   - it is fixed, by its bounds or by an equality of its own, and is replaced by its value;
//   - an equality makes it whole, so it is an integer;
//   - it has no cost and is in at most one row, whose limits can take its place.

// A mixedModel is the part of a model that its continuous columns touch.
type mixedModel struct {
	*Builder
	sums   map[linear.Row]linear.Expr   // of the rows with a continuous column, merged
	rowsOf map[linear.Var][]linear.Row  // of each continuous column
	gone   map[linear.Var]linear.Number // the columns removed, with the values of those that were fixed
	needed map[linear.Var]bool          // the indicators
}

// settleContinuous removes the continuous columns, makes them integers, or refuses them.
func (b *Builder) settleContinuous() (*mixedModel, error) {
	m := &mixedModel{Builder: b}
	if !b.hasContinuous() {
		return m, nil
	}
	m.gather()
	m.substituteFixed()
	m.findWhole()
	if !b.scanner.Options.AllInteger {
		m.absorbSlacks()
	}
	var left []linear.Var
	for x := range m.continuous {
		left = append(left, x)
	}
	if len(left) > 0 && !b.scanner.Options.AllInteger {
		return nil, b.refuseContinuous(left)
	}
	for _, x := range left {
		b.Columns[x].Integer = true
	}
	b.scanner.Narrowed, b.scanner.Removed = len(left), map[string]int{}
	for x := range m.gone {
		b.scanner.Removed[b.Columns[x].Name] = int(x)
	}
	return m, nil
}

// continuous yields the columns that are still continuous.
func (m *mixedModel) continuous(yield func(linear.Var, *Column) bool) {
	for x := range linear.Var(len(m.Columns)) {
		if _, gone := m.gone[x]; !m.Columns[x].Integer && !gone && !yield(x, &m.Columns[x]) {
			return
		}
	}
}

func (m *mixedModel) gather() {
	m.sums, m.rowsOf = map[linear.Row]linear.Expr{}, map[linear.Var][]linear.Row{}
	m.gone, m.needed = map[linear.Var]linear.Number{}, map[linear.Var]bool{}
	for r, sum := range m.matrix.rows(len(m.Rows)) {
		if indicator := m.Rows[r].Indicator; indicator != nil {
			m.needed[indicator.Column] = true
		}
		if !slices.ContainsFunc(sum, m.isContinuous) {
			continue
		}
		m.sums[r] = Merged(sum)
		for _, t := range m.sums[r] {
			if m.isContinuous(t) {
				m.rowsOf[t.Var] = append(m.rowsOf[t.Var], r)
			}
		}
	}
}

func (m *mixedModel) isContinuous(t linear.Term) bool { return !m.Columns[t.Var].Integer }

// Merged returns a copy of sum with one term for each variable and none that is zero.
func Merged(sum linear.Expr) linear.Expr {
	var terms linear.Expr
	for _, t := range slices.SortedStableFunc(slices.Values(sum), func(a, b linear.Term) int { return cmp.Compare(a.Var, b.Var) }) {
		if last := len(terms) - 1; last >= 0 && terms[last].Var == t.Var {
			terms[last].Coef = terms[last].Coef.Add(t.Coef)
		} else {
			terms = append(terms, t)
		}
	}
	return slices.DeleteFunc(terms, func(t linear.Term) bool { return t.Coef.Sign() == 0 })
}

// equality returns the right side of r, or false unless r is an equality that always holds.
func (m *mixedModel) equality(r linear.Row) (linear.Number, bool) {
	value, single := onlyValue(m.Rows[r].Lower, m.Rows[r].Upper)
	return value, single && m.Rows[r].Indicator == nil
}

func onlyValue(lower, upper linear.Limit) (linear.Number, bool) {
	l, hasLower := lower.Value()
	u, hasUpper := upper.Value()
	return l, hasLower && hasUpper && l.Cmp(u) == 0
}

func cross(lower, upper linear.Limit) bool {
	l, hasLower := lower.Value()
	u, hasUpper := upper.Value()
	return hasLower && hasUpper && l.Cmp(u) > 0
}

// quotient returns a/b for b ≠ 0.
func quotient(a, b linear.Number) linear.Number {
	q, _ := linear.Fraction(a.Num().Mul(b.Den()), a.Den().Mul(b.Num()))
	return q
}

func (m *mixedModel) substituteFixed() {
	for x, column := range m.continuous {
		value, fixed := onlyValue(column.Lower, column.Upper)
		for _, r := range m.rowsOf[x] {
			if rhs, ok := m.equality(r); ok && !fixed && len(m.sums[r]) == 1 {
				value, fixed = quotient(rhs, m.sums[r][0].Coef), true
				if point := linear.Inclusive(value); cross(column.Lower, point) || cross(point, column.Upper) {
					m.Rows[r].Lower = linear.Inclusive(rhs.Add(linear.Int(1))) // the row cannot hold within the bounds
				}
			}
		}
		if fixed && m.needed[x] {
			column.Integer = value.IsWhole()
		} else if fixed {
			m.gone[x] = value
			m.scanner.Warnf(column.At, "the continuous variable %s is fixed, and is replaced by its value %v", scan.Quote(column.Name), value)
		}
	}
	for r, sum := range m.sums {
		var constant linear.Number
		m.sums[r], constant = m.withoutGone(sum)
		m.Rows[r].Lower, m.Rows[r].Upper = less(m.Rows[r].Lower, linear.Inclusive(constant), linear.Int(1)), less(m.Rows[r].Upper, linear.Inclusive(constant), linear.Int(1))
	}
	sum, constant := m.withoutGone(Merged(m.Objective.Sum))
	m.Objective.Sum, m.Objective.Constant = sum, m.Objective.Constant.Add(constant)
}

// withoutGone deletes the columns that are gone from sum, and returns the value of their terms.
func (m *mixedModel) withoutGone(sum linear.Expr) (_ linear.Expr, value linear.Number) {
	sum = slices.DeleteFunc(sum, func(t linear.Term) bool {
		fixed, gone := m.gone[t.Var]
		value = value.Add(t.Coef.Mul(fixed))
		return gone
	})
	return sum, value
}

// less returns limit − a·bound, which is no limit if either is none.
func less(limit, bound linear.Limit, a linear.Number) linear.Limit {
	l, hasLimit := limit.Value()
	b, hasBound := bound.Value()
	if !hasLimit || !hasBound {
		return linear.Limit{}
	}
	return linear.Inclusive(l.Sub(a.Mul(b)))
}

// findWhole marks as an integer each column that an equality gives as a whole multiple of integers, plus a whole number.
func (m *mixedModel) findWhole() {
	var ready []linear.Row // have one continuous column left
	left := map[linear.Row]int{}
	for x := range m.continuous {
		for _, r := range m.rowsOf[x] {
			left[r]++
		}
	}
	for r, n := range left {
		if n == 1 {
			ready = append(ready, r) // in any order: the columns found are the same
		}
	}
	for len(ready) > 0 {
		r := ready[len(ready)-1]
		ready = ready[:len(ready)-1]
		rhs, ok := m.equality(r)
		i := slices.IndexFunc(m.sums[r], m.isContinuous)
		if !ok || i < 0 {
			continue
		}
		own := m.sums[r][i]
		isFractional := func(t linear.Term) bool { return !quotient(t.Coef, own.Coef).IsWhole() }
		if isFractional(linear.Term{Coef: rhs}) || slices.ContainsFunc(m.sums[r], isFractional) {
			continue
		}
		m.Columns[own.Var].Integer = true
		for _, other := range m.rowsOf[own.Var] {
			if left[other]--; left[other] == 1 {
				ready = append(ready, other)
			}
		}
	}
}

func (m *mixedModel) absorbSlacks() {
	for _, t := range m.Objective.Sum {
		m.needed[t.Var] = true
	}
	for x, column := range m.continuous {
		rows := m.rowsOf[x]
		if len(rows) > 1 || m.needed[x] || cross(column.Lower, column.Upper) {
			continue
		}
		if len(rows) == 1 {
			row, sum := &m.Rows[rows[0]], m.sums[rows[0]]
			if cross(row.Lower, row.Upper) {
				continue
			}
			i, _ := slices.BinarySearchFunc(sum, x, func(t linear.Term, x linear.Var) int { return cmp.Compare(t.Var, x) })
			least, most := column.Lower, column.Upper
			if sum[i].Coef.Sign() < 0 {
				least, most = most, least
			}
			row.Lower, row.Upper = less(row.Lower, most, sum[i].Coef), less(row.Upper, least, sum[i].Coef)
		}
		m.gone[x] = linear.Number{}
		m.scanner.Warnf(column.At, "the continuous variable %s is only a slack with no cost, and is eliminated", scan.Quote(column.Name))
	}
	for r, sum := range m.sums {
		m.sums[r], _ = m.withoutGone(sum)
	}
}

// IntegersOnly ends the refusal of a continuous variable. The command admits them, so it speaks to a program.
const IntegersOnly = "only integers were asked for: format.Reals admits continuous variables, and format.AllInteger (--all-integer) takes them for integers"

func (b *Builder) refuseContinuous(columns []linear.Var) error {
	const shown = 5
	var list []string
	for _, x := range columns[:min(shown, len(columns))] {
		list = append(list, scan.Quote(b.Columns[x].Name))
	}
	at := b.Columns[columns[0]].At
	if len(columns) == 1 {
		return b.scanner.Errorf(at, "the variable %s is continuous, and %s", list[0], IntegersOnly)
	}
	if len(columns) > shown {
		list = append(list, "...")
	}
	return b.scanner.Errorf(at, "%d variables are continuous (%s), and %s", len(columns), strings.Join(list, ", "), IntegersOnly)
}
