package vipr

import (
	"cmp"
	"math/big"
	"slices"
)

// A vector is Σ terms / den. The terms are in the order of their variables, and none is 0.
type vector struct {
	terms []term
	den   *big.Int
}

type term struct {
	x   Var
	num *big.Int
}

// An entry is a term on its way into a vector.
type entry struct {
	x    Var
	coef number
}

// vectorOf sorts entries, and brings them to one denominator.
func vectorOf(entries []entry) vector {
	slices.SortFunc(entries, byVariable)
	v := vector{terms: make([]term, 0, len(entries)), den: one}
	for _, e := range entries {
		v.den = lcm(v.den, e.coef.den)
	}
	for _, e := range entries {
		num := e.coef.num
		if e.coef.den != v.den && e.coef.den.Cmp(v.den) != 0 {
			num = times(num, new(big.Int).Quo(v.den, e.coef.den))
		}
		if num.Sign() != 0 {
			v.terms = append(v.terms, term{e.x, num})
		}
	}
	return v
}

// vectorOfTerms adds up terms, several of which may have one variable.
func vectorOfTerms(terms []Term) vector {
	entries := make([]entry, len(terms))
	for i, t := range terms {
		entries[i] = entry{t.Var, numberOf(t.Coef)}
	}
	slices.SortFunc(entries, byVariable)
	merged := entries[:0]
	for _, e := range entries {
		if last := len(merged) - 1; last >= 0 && merged[last].x == e.x {
			merged[last].coef = numberOf(new(big.Rat).Add(merged[last].coef.rat(), e.coef.rat()))
		} else {
			merged = append(merged, e)
		}
	}
	return vectorOf(merged)
}

func byVariable(a, b entry) int { return cmp.Compare(a.x, b.x) }

func (v vector) coef(i int) number { return number{v.terms[i].num, v.den} }

// scaledEqual reports whether the terms of v over a equal those of w over b.
func (v vector) scaledEqual(a *big.Int, w vector, b *big.Int) bool {
	var left, right big.Int
	same := a.Cmp(b) == 0
	return slices.EqualFunc(v.terms, w.terms, func(s, t term) bool {
		if same {
			return s.x == t.x && s.num.Cmp(t.num) == 0
		}
		return s.x == t.x && left.Mul(s.num, b).Cmp(right.Mul(t.num, a)) == 0
	})
}

func (v vector) equal(w vector) bool { return v.scaledEqual(v.den, w, w.den) }

// ratio returns the λ ≠ 0 for which v = λ·w, or nil if there is none. It is 1 if both are 0.
func (v vector) ratio(w vector) *big.Rat {
	if len(v.terms) == 0 && len(w.terms) == 0 {
		return big.NewRat(1, 1)
	}
	if len(v.terms) != len(w.terms) || !v.scaledEqual(v.terms[0].num, w, w.terms[0].num) {
		return nil
	}
	return new(big.Rat).SetFrac(times(v.terms[0].num, w.den), times(w.terms[0].num, v.den))
}

// A sense is the sign that the left side of a constraint less its right side may have.
type sense int8

const (
	atMost sense = iota - 1
	exactly
	atLeast
)

func (s sense) String() string { return [...]string{"<=", "=", ">="}[s-atMost] }

// An index numbers the premises from 0, and then the steps.
type index int32

// A constraint is a premise or a step.
type constraint struct {
	vector
	rhs   number
	sense sense

	cutoff      bool    // whether it rests on a sol step
	lastUse     index   // the last step that may refer to it, or -1
	assumptions []index // in order; shared and never changed
}

// absurd reports whether q is false whatever the variables are, like 0 ≥ 1.
func (q *constraint) absurd() bool {
	return len(q.terms) == 0 && q.rhs.sign() != 0 && q.sense != sense(-q.rhs.sign())
}

// dominates reports whether q is absurd, or is p with a right side that is no weaker.
func (q *constraint) dominates(p *constraint) bool {
	if q.absurd() {
		return true
	}
	order := sense(q.rhs.cmp(p.rhs))
	return (q.sense == exactly || q.sense == p.sense) && (order == exactly || order == p.sense) && q.equal(p.vector)
}

// limits returns the range to which q keeps its left side.
func (q *constraint) limits() Range {
	var r Range
	if q.sense != atMost {
		r.Lower = q.rhs.rat()
	}
	if q.sense != atLeast {
		r.Upper = q.rhs.rat()
	}
	return r
}

// readVector reads a count and that many pairs of a variable and a number, or OBJ.
func (c *checker) readVector() vector {
	if c.goal.den != nil && c.accept("OBJ") {
		return c.goal.vector
	}
	c.entries = c.entries[:0]
	c.repeat(c.natural("a number of terms"), func() {
		c.entries = append(c.entries, entry{c.readVar(), c.number()})
	})
	v := vectorOf(c.entries)
	for i := 1; i < len(c.entries) && c.err == nil; i++ {
		if x := c.entries[i].x; x == c.entries[i-1].x {
			c.fail("the variable %s has two terms", quote(c.vars[x].Name))
		}
	}
	return v
}

func (c *checker) readVar() Var {
	i := c.natural("the index of a variable")
	if i >= len(c.varAt) {
		c.fail("there is no variable with the index %d", i)
		return 0
	}
	return c.varAt[i]
}

func (c *checker) readConstraint() *constraint {
	q := &constraint{lastUse: -1}
	switch word := c.word("L, E or G"); string(word) {
	case "L":
		q.sense = atMost
	case "E":
		q.sense = exactly
	case "G":
		q.sense = atLeast
	default:
		c.unexpected("L, E or G", word)
	}
	q.rhs = c.number()
	q.vector = c.readVector()
	return q
}

// integral reports whether v is an integer at every point that the certificate allows.
func (c *checker) integral(v vector) bool {
	for i, t := range v.terms {
		if !c.integer[t.x] || !v.coef(i).whole() {
			return false
		}
	}
	return true
}

// spell writes q for a message, with no more than its first terms.
func (c *checker) spell(q *constraint) string {
	const most = 6
	text := "0"
	for i, t := range q.terms[:min(len(q.terms), most)] {
		a := q.coef(i).rat()
		switch {
		case i == 0 && a.Sign() < 0:
			text = "-"
		case i == 0:
			text = ""
		case a.Sign() < 0:
			text += " - "
		default:
			text += " + "
		}
		if a.Abs(a).RatString() != "1" {
			text += spellNumber(a) + " "
		}
		text += brief(c.vars[t.x].Name)
	}
	if len(q.terms) > most {
		text += " …"
	}
	return text + " " + q.sense.String() + " " + spellNumber(q.rhs.rat())
}

func spellNumber(a *big.Rat) string { return brief(a.RatString()) }
