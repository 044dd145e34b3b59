package flatzinc

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A statement is a constraint that can be posted either way round, under a condition.
type statement interface {
	require(c *compiler, when linear.Literal)
	forbid(c *compiler, when linear.Literal)
}

type negation struct{ statement }

func (n negation) require(c *compiler, when linear.Literal) { n.statement.forbid(c, when) }
func (n negation) forbid(c *compiler, when linear.Literal)  { n.statement.require(c, when) }

func (c *compiler) clause(literals ...linear.Literal) { c.Clause(c.name, literals...) }

// literals returns those of all the Booleans in some arguments.
func (c *compiler) literals(args ...argument) (all []linear.Literal) {
	for _, arg := range args {
		all = slices.Grow(all, len(arg.atoms)+1)
		for _, a := range arg.atoms {
			all = append(all, c.literal(a))
		}
	}
	return all
}

// negated turns each literal round, in place.
func negated(literals []linear.Literal) []linear.Literal {
	for i, l := range literals {
		literals[i] = l.Not()
	}
	return literals
}

// A disjunction is the statement that one of some literals holds.
type disjunction []linear.Literal

func (d disjunction) require(c *compiler, when linear.Literal) { c.clause(append(d, when.Not())...) }

func (d disjunction) forbid(c *compiler, when linear.Literal) {
	for _, l := range d {
		c.clause(when.Not(), l.Not())
	}
}

func (c *compiler) or(args []argument) statement { return disjunction(c.literals(args...)) }

func (c *compiler) and(args []argument) statement {
	return negation{disjunction(negated(c.literals(args...)))}
}

func (c *compiler) boolClause(args []argument) statement {
	return disjunction(append(c.literals(args[0]), negated(c.literals(args[1]))...))
}

func (c *compiler) implication(args []argument) statement {
	return c.boolClause([]argument{args[1], args[0]})
}

func (c *compiler) onlySecond(args []argument) statement { return negation{c.boolClause(args)} }

// An exclusion is the statement that exactly one of two literals holds.
type exclusion struct{ a, b linear.Literal }

func (e exclusion) require(c *compiler, when linear.Literal) {
	c.clause(when.Not(), e.a, e.b)
	c.clause(when.Not(), e.a.Not(), e.b.Not())
}

func (e exclusion) forbid(c *compiler, when linear.Literal) {
	exclusion{e.a, e.b.Not()}.require(c, when)
}

// odd states that an odd number of Booleans are true. It replaces two at a time by their parity.
func (c *compiler) odd(args []argument) statement {
	queue := c.literals(args...)
	for len(queue) < 2 {
		queue = append(queue, c.truth(false))
	}
	for len(queue) > 2 {
		pair, parity := exclusion{queue[0], queue[1]}, c.auxiliary("xor", intervals.New(0, 1)).IsTrue()
		pair.require(c, parity)
		pair.forbid(c, parity.Not())
		queue = append(queue[2:], parity)
	}
	return exclusion{queue[0], queue[1]}
}

func (c *compiler) even(args []argument) statement { return negation{c.odd(args)} }

// A membership is the statement that a view has a value in a set.
type membership struct {
	v      view
	values set
}

func (c *compiler) setIn(args []argument) statement {
	return membership{c.view(args[0].one()), args[1].set()}
}

func (m membership) require(c *compiler, when linear.Literal) {
	if len(m.values) == 0 {
		c.clause(when.Not())
		return
	}
	c.clause(when.Not(), c.atLeast(m.v, intervals.Of(m.values[0].first)))
	c.clause(when.Not(), c.atMost(m.v, intervals.Of(m.values[len(m.values)-1].last)))
	for i, part := range m.values[1:] {
		c.avoid(m.v, span{m.values[i].last + 1, part.first - 1}, when)
	}
}

func (m membership) forbid(c *compiler, when linear.Literal) {
	for _, part := range m.values {
		c.avoid(m.v, part, when)
	}
}

// fewValues is how many a variable may have for a constraint on it to be stated value by value.
const fewValues = 128

// avoid keeps v out of a span under a condition. If that leaves a gap among few values, their literals learn of it at once.
func (c *compiler) avoid(v view, s span, when linear.Literal) {
	isUnder, isOver := c.atLeast(v, intervals.Of(s.first)).Not(), c.atMost(v, intervals.Of(s.last)).Not()
	_, isSmall := c.size(v, fewValues)
	if !isSmall || c.isTrue(isUnder.Not()) || c.isTrue(isOver.Not()) {
		c.clause(when.Not(), isUnder, isOver)
		return
	}
	for _, value := range c.choices(v) {
		if intervals.New(s.first, s.last).Contains(value.n) {
			c.clause(when.Not(), value.is.Not())
		}
	}
}
