package constraints_test

import (
	"slices"
	"testing"

	"github.com/cinch-solver/cinch/linear/constraints"
)

func TestElementAgreesWithEnumeration(t *testing.T) {
	checkModels(t, 400, func(c *trial) {
		c.variable(-1, 5, true)
		c.declareMixed(3)
		value, index, array := c.operand(), c.vars[c.IntN(2)*c.IntN(4)], c.operands(6)
		for i := range array[:len(array)*c.IntN(2)] {
			array[i] = c.constant()
		}
		c.Element("", value, index, array)
		c.means(func(p point) bool {
			return 0 <= p[index] && p[index] < int64(len(array)) && p[value] == p[array[p[index]]]
		})
	})
}

func TestTableAgreesWithEnumeration(t *testing.T) {
	checkModels(t, 400, func(c *trial) {
		for range 4 {
			c.variable(-1, 2, true)
		}
		vars := c.operands(4)
		if c.IntN(2) == 0 {
			vars = c.vars[:c.between(2, 4)]
		}
		tuples := make([][]int64, c.IntN(1+6*len(vars)*len(vars)+1))
		for i := range tuples {
			for range vars {
				tuples[i] = append(tuples[i], c.between(-1, 2))
			}
		}
		c.Table("", vars, tuples)
		c.means(func(p point) bool {
			return slices.ContainsFunc(tuples, func(tuple []int64) bool { return slices.Equal(tuple, p.of(vars)) })
		})
	})
}

func TestRegularAgreesWithEnumeration(t *testing.T) {
	checkModels(t, 300, func(c *trial) {
		for range 5 {
			c.variable(-1, 2, true)
		}
		vars := append(slices.Clone(c.vars[:c.IntN(6)]), c.operands(2)...)
		state := func() constraints.State { return constraints.State(c.between(-1, 2)) }
		a := constraints.Automaton{Start: state(), Accepting: []constraints.State{state(), state(), state()}[c.IntN(4)/3*c.IntN(4):]}
		for i := range 16 {
			if c.IntN(4) > 0 {
				a.Transitions = append(a.Transitions, constraints.Transition{From: constraints.State(i/4 - 1), Value: int64(i%4 - 1), To: state()})
			}
		}
		a.Transitions = append(a.Transitions, a.Transitions[0])
		c.Regular("", vars, a)
		c.means(func(p point) bool {
			at := a.Start
			for _, x := range vars {
				i := slices.IndexFunc(a.Transitions, func(t constraints.Transition) bool { return t.From == at && t.Value == p[x] })
				if i < 0 {
					return false
				}
				at = a.Transitions[i].To
			}
			return slices.Contains(a.Accepting, at)
		})
	})
}
