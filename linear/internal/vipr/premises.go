package vipr

import (
	"encoding/binary"
	"math/big"
)

// facts are the ranges that single rows and bounds give to sums, by the sum's direction.
type facts map[string]Range

// direction returns a key that v shares with exactly its nonzero multiples, and the λ
// for which v is λ times the one of them whose coefficients are coprime integers that
// start with a positive one.
func (v vector) direction() (string, *big.Rat) {
	if len(v.terms) == 0 {
		return "", big.NewRat(1, 1)
	}
	var g, a big.Int
	for _, t := range v.terms {
		if g.GCD(nil, nil, &g, t.num).Cmp(one) == 0 {
			break
		}
	}
	if v.terms[0].num.Sign() < 0 {
		g.Neg(&g)
	}
	var key []byte
	for _, t := range v.terms {
		digits := a.Quo(t.num, &g).Bytes()
		key = binary.AppendUvarint(key, uint64(t.x))
		key = append(binary.AppendVarint(key, int64(a.Sign()*len(digits))), digits...)
	}
	return string(key), number{&g, v.den}.rat()
}

func (f facts) add(v vector, r Range) {
	key, scale := v.direction()
	f[key] = f[key].meet(r.over(scale))
}

// imply reports whether each half of q is a multiple of a half of a fact, or weaker than that.
func (f facts) imply(q *constraint) bool {
	key, scale := q.direction()
	if key == "" {
		return !q.absurd() || !f[key].has(new(big.Rat))
	}
	return f[key].within(q.limits().over(scale))
}

func (c *checker) readPremises() {
	f := make(facts, len(c.vars)+len(c.model.Rows))
	for x, v := range c.vars {
		f.add(vector{[]term{{Var(x), one}}, one}, v.Range)
	}
	for _, row := range c.model.Rows {
		if c.poll() {
			return
		}
		f.addRow(row, c.vars)
	}
	c.expect("CON")
	c.proof.Premises = c.natural("a number of premises")
	c.natural("a number of bounds")
	c.named(c.proof.Premises, "a premise", func() {
		line := c.line
		switch q := c.readConstraint(); {
		case c.err != nil:
		case f.imply(q):
			c.learn(q)
		default:
			c.failAt(line, "the premise %s is no row or bound of the model", c.spell(q))
		}
	})
}
