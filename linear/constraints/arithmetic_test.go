package constraints_test

import (
	"slices"
	"testing"

	"github.com/cinch-solver/cinch/linear"
)

// operand draws one of the trial's variables, or at times a constant.
func (c *trial) operand() linear.Var {
	if c.IntN(5) > 0 {
		return c.any()
	}
	return c.constant()
}

func (c *trial) constant() linear.Var {
	n := c.between(-3, 3)
	x := c.Const(n)
	if !slices.Contains(c.vars, x) {
		c.vars, c.choices = append(c.vars, x), append(c.choices, []int64{n})
	}
	return x
}

func (c *trial) operands(most int) (vars []linear.Var) {
	for range c.IntN(most + 1) {
		vars = append(vars, c.operand())
	}
	return vars
}

// declareMixed declares variables of either sign, of one sign, and within 0..1.
func (c *trial) declareMixed(n int) {
	for range n {
		ends := [][2]int64{{-5, 6}, {-3, 3}, {0, 6}, {-6, 0}, {0, 1}}[c.IntN(5)]
		c.variable(ends[0], ends[1], true)
	}
}

func TestExtremaAgreeWithEnumeration(t *testing.T) {
	checkModels(t, 400, func(c *trial) {
		c.declareMixed(4)
		z, x, of := c.operand(), c.operand(), c.operands(4)
		switch c.IntN(3) {
		case 0:
			c.Max("", z, of...)
			c.means(func(p point) bool { return len(of) > 0 && p[z] == slices.Max(p.of(of)) })
		case 1:
			c.Min("", z, of...)
			c.means(func(p point) bool { return len(of) > 0 && p[z] == slices.Min(p.of(of)) })
		default:
			c.Abs("", z, x)
			c.means(func(p point) bool { return p[z] == max(p[x], -p[x]) })
		}
	})
}

func TestProductsAndDivisionsAgreeWithEnumeration(t *testing.T) {
	checkModels(t, 900, func(c *trial) {
		c.declareMixed(4)
		for range c.between(1, 2) {
			z, x, y := c.operand(), c.operand(), c.operand()
			switch c.IntN(3) {
			case 0:
				c.Product("", z, x, y)
				c.means(func(p point) bool { return p[z] == p[x]*p[y] })
			case 1:
				c.Quotient("", z, x, y)
				c.means(func(p point) bool { return p[y] != 0 && p[z] == p[x]/p[y] })
			default:
				c.Remainder("", z, x, y)
				c.means(func(p point) bool { return p[y] != 0 && p[z] == p[x]%p[y] })
			}
		}
	})
}
