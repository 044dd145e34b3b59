package vipr

import "math/big"

// A goal is the certificate's objective, and what is claimed and known of its best value.
type goal struct {
	vector
	// toward is the side of the best value on which all others lie: atLeast when minimizing.
	toward sense
	line   int64

	// The objective is offset + scale·(the model's, without its constant). The scale is nil if
	// the certificate leaves out the model's objective.
	scale, offset *big.Rat

	claimLine  int64
	infeasible bool  // whether that is the claim
	claim      Range // otherwise

	best   *big.Rat // among the solutions, or nil
	proved Range    // of the best value, so far
}

// readObjective demands a multiple of the model's objective that has the same best solutions.
// SCIP divides by the gcd of the costs, and minimizes the negation of what is to be maximized.
func (c *checker) readObjective() {
	g := &c.goal
	c.expect("OBJ")
	g.line = c.line
	switch word := c.word("min or max"); string(word) {
	case "min":
		g.toward = atLeast
	case "max":
		g.toward = atMost
	default:
		c.unexpected("min or max", word)
	}
	g.vector = c.readVector()
	if c.err != nil {
		return
	}
	sum := g.vector
	g.offset = new(big.Rat)
	if last := len(sum.terms) - 1; last >= 0 && int(sum.terms[last].x) == len(c.model.Vars) {
		g.offset, sum.terms = sum.coef(last).rat(), sum.terms[:last]
	}
	g.scale = sum.ratio(vectorOfTerms(c.model.Objective))
	reversed := (g.toward == atMost) != c.model.Maximize
	switch {
	case len(sum.terms) == 0:
		g.proved = side(g.toward, g.offset)
		if g.scale != nil && reversed {
			g.scale.Neg(g.scale)
		}
	case g.scale == nil:
		c.failAt(g.line, "the objective is not the model's")
	case g.scale.Sign() < 0 != reversed:
		c.failAt(g.line, "the objective is the model's in the opposite direction")
	}
}

func (c *checker) readClaim() {
	g := &c.goal
	c.expect("RTP")
	g.claimLine = c.line
	g.infeasible = c.accept("infeas")
	if g.infeasible {
		return
	}
	if word := c.word("infeas or range"); string(word) != "range" {
		c.unexpected("infeas or range", word)
	}
	if !c.accept("-inf") {
		g.claim.Lower = c.number().rat()
	}
	if !c.accept("inf") {
		g.claim.Upper = c.number().rat()
	}
	if g.scale == nil && g.claim != (Range{}) {
		c.failAt(g.line, "the objective is not the model's")
	}
}

// readSolutions checks each solution against the whole model, since the premises may be only a part.
func (c *checker) readSolutions() {
	g := &c.goal
	c.expect("SOL")
	c.proof.Solutions = c.natural("a number of solutions")
	var rows []vector
	if c.proof.Solutions > 0 {
		for _, row := range c.model.Rows {
			rows = append(rows, vectorOfTerms(row.Terms))
		}
	}
	c.named(c.proof.Solutions, "a solution", func() {
		solution := c.readSolution(rows)
		if c.err != nil {
			return
		}
		if g.infeasible {
			c.fail("the claim is that there is no solution, but this is one")
		}
		if c.ray != nil && c.ray.startsFrom(solution) {
			c.proof.Unbounded = true
		}
		g.proved = g.proved.meet(side(-g.toward, g.at(solution).rat()))
		g.best = g.proved.end(-g.toward)
	})
	if claimed := g.claim.end(-g.toward); !g.proved.within(side(-g.toward, claimed)) {
		c.failAt(g.claimLine, "no solution reaches the claimed value %s", spellNumber(claimed))
	}
}

func (c *checker) readSolution(rows []vector) point {
	p := pointOf(c.readVector(), len(c.vars))
	if c.poll() {
		return p
	}
	if x, found := p.fractional(c.vars); found {
		c.fail("the solution gives %s a value that is no integer", quote(c.vars[x].Name))
	}
	for x, variable := range c.vars {
		if !variable.admits(p.value(Var(x))) {
			c.fail("the solution breaks the bounds of %s", quote(variable.Name))
		}
	}
	for i, row := range c.model.Rows {
		if c.poll() {
			break
		}
		if !row.holds(rows[i], p) {
			c.fail("the solution breaks the row %s", quote(row.Name))
		}
	}
	return p
}

// cutoff returns what holds of every solution that is better than the best one known. It is better by
// at least 1 only if the objective is an integer; otherwise the best value itself is the limit.
func (c *checker) cutoff() *constraint {
	g := &c.goal
	limit := new(big.Rat).Set(g.best)
	if c.integral(g.vector) {
		limit.Sub(limit, big.NewRat(int64(g.toward), 1))
	}
	return &constraint{vector: g.vector, sense: -g.toward, rhs: numberOf(limit)}
}

// note draws from q, which has no assumptions, what it says of the best value. What
// rests on a cutoff is silent about the best solution known, so it proves no more than that value.
func (g *goal) note(q *constraint) {
	var bound *big.Rat
	if q.absurd() {
		bound = g.best
	} else if len(q.terms) > 0 {
		if scale := q.ratio(g.vector); scale != nil {
			bound = q.limits().over(scale).end(g.toward)
		}
	}
	if bound != nil && q.cutoff && side(g.toward, g.best).has(bound) {
		bound = g.best
	}
	g.proved = g.proved.meet(side(g.toward, bound))
}

// conclude compares the claim with what the steps have shown.
func (c *checker) conclude() {
	g := &c.goal
	switch bound := g.proved.end(g.toward); {
	case c.proof.Infeasible:
	case g.infeasible:
		c.failAt(g.claimLine, "the claim is that there is no solution, but no step free of assumptions is a contradiction")
	case g.proved.within(g.claim):
		c.proof.Optimum = c.inModel(g.proved)
	case bound == nil:
		c.failAt(g.claimLine, "the claim is OBJ %v %s, but no step free of assumptions bounds the objective",
			g.toward, spellNumber(g.claim.end(g.toward)))
	default:
		c.failAt(g.claimLine, "the claim is OBJ %v %s, but the steps show only OBJ %[1]v %[3]s",
			g.toward, spellNumber(g.claim.end(g.toward)), spellNumber(bound))
	}
}

// inModel turns values of the certificate's objective into those of the model's.
func (c *checker) inModel(r Range) Range {
	if c.goal.scale == nil {
		return Range{}
	}
	return r.plus(new(big.Rat).Neg(c.goal.offset)).over(c.goal.scale).plus(c.model.Constant)
}
