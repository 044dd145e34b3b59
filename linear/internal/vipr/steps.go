package vipr

import (
	"math/big"
	"slices"
)

func (c *checker) readSteps() {
	c.expect("DER")
	c.proof.Steps = c.natural("a number of steps")
	if c.proof.Steps > maxCount-len(c.known) {
		c.fail("there are more than %d premises and steps", maxCount)
	}
	c.named(c.proof.Steps, "a step", c.readStep)
}

func (c *checker) readStep() {
	line := c.line
	q := c.readConstraint()
	c.expect("{")
	fault := c.justify(q)
	c.expect("}")
	if fault != "" {
		c.failAt(line, "%s", fault)
	}
	if !c.accept("-1") {
		q.lastUse = index(c.natural("the index of the step's last use, or -1"))
	}
	if c.err != nil {
		return
	}
	c.learn(q)
	for _, i := range c.expired {
		c.known[i] = nil
	}
	c.expired = c.expired[:0]
	// SCIP ends the line of some steps with this word.
	if line := c.line; c.accept("global") && c.line != line {
		c.again = true
	}
}

// justify reads the reason for q, and sets what q rests on. It returns why q does not follow, if so.
func (c *checker) justify(q *constraint) (fault string) {
	const rules = "asm, lin, rnd, uns or sol"
	switch word := c.word(rules); string(word) {
	case "asm":
		q.assumptions = []index{index(len(c.known))}
	case "lin":
		return c.combine(q, false)
	case "rnd":
		return c.combine(q, true)
	case "uns":
		return c.unsplit(q)
	case "sol":
		q.cutoff = true
		if c.goal.best == nil {
			return "a cutoff needs a solution, and the certificate has none"
		}
		return c.compare("the best solution", c.cutoff(), q)
	default:
		c.unexpected(rules, word)
	}
	return ""
}

// compare returns why q does not follow from what source gives, if so.
func (c *checker) compare(source string, given, q *constraint) (fault string) {
	if c.err != nil || given.dominates(q) {
		return ""
	}
	fault = source + " gives " + c.spell(given) + ", not " + c.spell(q)
	for i := range min(len(given.terms), len(q.terms)) {
		if x, y := given.terms[i].x, q.terms[i].x; x != y || given.coef(i).cmp(q.coef(i)) != 0 {
			return fault + "; they differ at " + quote(c.vars[min(x, y)].Name)
		}
	}
	return fault
}

// earlier reads the index of a constraint that the current step may use. After an error it returns nil.
func (c *checker) earlier() (index, *constraint) {
	i := index(c.natural("the index of a premise or step"))
	switch {
	case c.err != nil:
	case int(i) >= len(c.known):
		c.fail("the step refers to the index %d, which does not come before its own, %d", i, len(c.known))
	case c.known[i] == nil:
		c.fail("the step refers to the index %d after its declared last use", i)
	default:
		if int(c.known[i].lastUse) == len(c.known) {
			c.expired = append(c.expired, i)
		}
		return i, c.known[i]
	}
	return i, nil
}

// combine checks that a sum of multiples of earlier constraints gives q. If the left
// side is an integer, the right side may then be rounded: the Gomory–Chvátal rule.
func (c *checker) combine(q *constraint, round bool) (fault string) {
	for _, kind := range []string{"weak", "incomplete"} {
		if c.accept(kind) {
			c.fail("the step is marked %s, so it leaves out multipliers that a check needs: "+
				"complete the certificate with viprcomp, or turn off SCIP's separation", kind)
		}
	}
	c.sum.parts = c.sum.parts[:0]
	direction := exactly
	c.repeat(c.natural("a number of multipliers"), func() {
		_, p := c.earlier()
		weight := c.number()
		if c.err != nil || weight.sign() == 0 {
			return
		}
		if s := p.sense * sense(weight.sign()); s*direction < 0 {
			fault = "the multipliers add an inequality <= to an inequality >="
		} else if s != exactly {
			direction = s
		}
		c.sum.parts = append(c.sum.parts, part{p, weight})
		q.assumptions, q.cutoff = union(q.assumptions, p.assumptions), q.cutoff || p.cutoff
	})
	if fault != "" {
		return fault
	}
	total := c.sum.total(c.poll)
	total.sense = direction
	if c.err != nil || !round || total.absurd() {
		return c.compare("the sum", &total, q)
	}
	if !c.integral(total.vector) {
		return "the sum " + c.spell(&total) + " cannot be rounded: its left side need not be an integer"
	}
	if total.sense == exactly {
		total.sense = q.sense
	}
	if total.sense != exactly {
		total.rhs = total.rhs.rounded(total.sense)
	}
	return c.compare("rounding", &total, q)
}

// unsplit checks that q follows in both cases of a split, Σ ≤ k or Σ ≥ k + 1 for an
// integer Σ, and so does not depend on which of them is assumed.
func (c *checker) unsplit(q *constraint) (fault string) {
	_, first := c.earlier()
	firstCase, down := c.earlier()
	_, second := c.earlier()
	secondCase, up := c.earlier()
	if c.err != nil {
		return ""
	}
	if down.sense > up.sense {
		down, up = up, down
	}
	next := number{new(big.Int).Add(down.rhs.num, down.rhs.den), down.rhs.den}
	if down.sense != atMost || up.sense != atLeast || !down.rhs.whole() || next.cmp(up.rhs) != 0 ||
		!down.equal(up.vector) || !c.integral(down.vector) {
		return c.spell(down) + " and " + c.spell(up) + " are not the two cases of a split"
	}
	q.assumptions = union(without(first.assumptions, firstCase), without(second.assumptions, secondCase))
	q.cutoff = first.cutoff || second.cutoff
	fault = c.compare("the first case", first, q)
	if fault != "" {
		return fault
	}
	return c.compare("the second case", second, q)
}

// union merges two sorted sets. It changes neither, and may return one of them.
func union(a, b []index) []index {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(b) == 0 {
		return a
	}
	merged := make([]index, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		least := min(a[0], b[0])
		if a[0] == least {
			a = a[1:]
		}
		if b[0] == least {
			b = b[1:]
		}
		merged = append(merged, least)
	}
	return append(append(merged, a...), b...)
}

func without(set []index, i index) []index {
	if at, found := slices.BinarySearch(set, i); found {
		return slices.Concat(set[:at], set[at+1:])
	}
	return set
}
