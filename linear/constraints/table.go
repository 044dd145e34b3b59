package constraints

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// Table states that the values of vars, in order, are one of the tuples. A value that no tuple is left for is ruled out.
func (m *Model) Table(name string, vars []linear.Var, tuples [][]int64) {
	name, vars = m.label(name, "table"), slices.Clone(vars)
	sorted := make([][]int64, len(tuples))
	for i, tuple := range tuples {
		if len(tuple) != len(vars) {
			m.refuse(name, "tuple %d has %d values for %d variables", i, len(tuple), len(vars))
			return
		}
		sorted[i] = slices.Clone(tuple)
	}
	if !m.accepts(name, vars...) {
		return
	}
	slices.SortFunc(sorted, slices.Compare)
	m.table(name, vars, slices.CompactFunc(slices.Clone(sorted), slices.Equal))
	m.check(name, nil, func(at linear.Values) bool {
		_, found := slices.BinarySearchFunc(sorted, vars, func(tuple []int64, vars []linear.Var) int {
			return slices.CompareFunc(tuple, vars, func(n int64, x linear.Var) int { return linear.Int(n).Cmp(at[x]) })
		})
		return found
	})
}

// A column is a variable of a table, and the tuples by their value of it.
type column struct {
	x        linear.Var
	values   []int64          // in order
	literals []linear.Literal // by value: that x has it
	supports [][]int          // by value: the tuples that have it
	valueOf  []int            // by tuple: an index of values
}

// table takes tuples that all differ.
func (m *Model) table(name string, vars []linear.Var, tuples [][]int64) {
	first := make([]int, len(vars)) // by position: the first with the same variable
	for j, x := range vars {
		first[j] = slices.Index(vars, x)
	}
	tuples = slices.DeleteFunc(slices.Clone(tuples), func(tuple []int64) bool {
		for j, v := range tuple {
			if !m.mayBe(vars[j], v) || v != tuple[first[j]] {
				return true
			}
		}
		return false
	})
	if len(tuples) == 0 {
		m.clause(name)
		return
	}
	var columns []column // those that tell tuples apart
	for j, x := range vars {
		if first[j] != j {
			continue
		}
		if c := m.column(name, x, tuples, j); len(c.values) > 1 {
			columns = append(columns, c)
		}
	}
	switch len(columns) {
	case 0, 1:
	case 2:
		m.support(name, columns[0], columns[1])
		m.support(name, columns[1], columns[0])
	default:
		m.selectTuple(name, columns, len(tuples))
	}
}

// column keeps x among the values that the tuples have at position j.
func (m *Model) column(name string, x linear.Var, tuples [][]int64, j int) column {
	c := column{x: x}
	for _, tuple := range tuples {
		c.values = append(c.values, tuple[j])
	}
	slices.Sort(c.values)
	c.values = slices.Compact(c.values)
	c.literals, c.supports = m.restrict(name, x, c.values), make([][]int, len(c.values))
	for t, tuple := range tuples {
		k, _ := slices.BinarySearch(c.values, tuple[j])
		c.supports[k], c.valueOf = append(c.supports[k], t), append(c.valueOf, k)
	}
	return c
}

// restrict keeps x among some values that are in order, and returns the literal of each. Unlike [Model.Values], it serves a variable of any width.
func (m *Model) restrict(name string, x linear.Var, values []int64) []linear.Literal {
	m.in(name, x, values, nil)
	literals := make([]linear.Literal, len(values))
	for k, v := range values {
		literals[k] = m.Equal(x, v)
	}
	if _, isEncoded := m.encoded[x]; !isEncoded && m.numValues(x) > min(max(fewValues, 2*int64(len(values))), mostValues) {
		m.AddImplied(name, m.Count(literals...).Equal(1))
		m.AddImplied(name, m.weighted(values, literals).Minus(linear.SumOf(x)).Equal(0))
		return literals
	}
	for _, value := range m.Values(x) {
		if _, found := slices.BinarySearch(values, value.N); !found {
			m.clause(name, value.Is.Not())
		}
	}
	return literals
}

// support states that each value of one column needs a value of the other that shares a tuple with it.
func (m *Model) support(name string, from, to column) {
	var images []int64
	for k, tuples := range from.supports {
		if len(tuples) < len(to.values) {
			literals := []linear.Literal{from.literals[k].Not()}
			for _, t := range tuples {
				literals = append(literals, to.literals[to.valueOf[t]])
			}
			m.clause(name, literals...)
		}
		images = append(images, to.values[to.valueOf[tuples[0]]])
	}
	if len(from.values) == len(from.valueOf) { // the other column is a function of this one
		m.AddImplied(name, m.weighted(images, from.literals).Minus(linear.SumOf(to.x)).Equal(0))
	}
}

// selectTuple gives each tuple a literal that needs all its values, and has each value need one of its tuples.
func (m *Model) selectTuple(name string, columns []column, tuples int) {
	selected := make([]linear.Literal, tuples)
	for t := range selected {
		if j := slices.IndexFunc(columns, func(c column) bool { return len(c.supports[c.valueOf[t]]) == 1 }); j >= 0 {
			selected[t] = columns[j].literals[columns[j].valueOf[t]] // no other tuple has this value
		} else {
			selected[t] = m.auxiliary("tuple", intervals.New(0, 1)).IsTrue()
		}
	}
	for _, c := range columns {
		for k, has := range c.literals {
			supports := make([]linear.Literal, len(c.supports[k]))
			for i, t := range c.supports[k] {
				supports[i] = selected[t]
			}
			if supports[0].Var == has.Var && len(supports) == 1 && supports[0].End == has.End {
				continue
			}
			for _, l := range supports {
				m.clause(name, l.Not(), has)
			}
			m.implies(name, []linear.Literal{has}, supports...)
			if len(supports) > 1 {
				m.AddImplied(name, m.Count(supports...).Minus(m.Count(has)).Equal(0))
			}
		}
	}
}
