package constraints_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/constraints"
)

// cycleLengths returns those of a permutation, or false if next is none.
func cycleLengths(next []int64) (lengths []int, ok bool) {
	for i, j := range slices.Sorted(slices.Values(next)) {
		if int64(i) != j {
			return nil, false
		}
	}
	isSeen := make([]bool, len(next))
	for i := range int64(len(next)) {
		length := 0
		for j := i; !isSeen[j]; j = next[j] {
			isSeen[j], length = true, length+1
		}
		if length > 0 {
			lengths = append(lengths, length)
		}
	}
	return lengths, true
}

func TestCircuitsAgreeWithEnumeration(t *testing.T) {
	checkModels(t, 125, func(c *trial) {
		n, maySkip := c.between(0, 5), c.IntN(2) == 0
		c.variable(0, 1, false)
		for range n {
			if c.IntN(4) == 0 {
				c.variable(-1, n, true)
				continue
			}
			var values []int64
			for _, v := range c.Perm(int(n))[:c.between(min(2, n), n)] {
				values = append(values, int64(v))
			}
			c.vars, c.choices = append(c.vars, c.VarIn(fmt.Sprint("x", len(c.vars)), values...)), append(c.choices, values)
		}
		next := slices.Clone(c.vars[1:])
		if n > 0 && c.IntN(10) == 0 {
			next[0] = c.any()
		}
		if maySkip {
			c.Subcircuit("", next)
		} else {
			c.Circuit("", next)
		}
		c.means(func(p point) bool {
			lengths, ok := cycleLengths(p.of(next))
			return ok && len(slices.DeleteFunc(lengths, func(length int) bool { return maySkip && length == 1 })) <= 1
		})
	})
}

func TestClauseLearningListsEveryRound(t *testing.T) {
	for want, post := range map[int]func(*constraints.Model, string, []linear.Var){120: (*constraints.Model).Circuit, 410: (*constraints.Model).Subcircuit} {
		m, found := constraints.New(), 0
		next := m.Vars("next", 6, intervals.New(0, 5))
		post(m, "round", next)
		for _, err := range linear.Distinct(t.Context(), m.System, next) {
			require.NoError(t, err)
			found++
		}
		assert.Equal(t, want, found)
	}
}
