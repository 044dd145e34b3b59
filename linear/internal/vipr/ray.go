package vipr

import (
	"bufio"
	"bytes"
	"slices"
)

// VIPR has no rule for an objective without bound, so a certificate states its ray in a comment,
// which other checkers skip. It must be the first line, and its indexes are those of VAR:
//
//	% ray K i1 v1 ... iK vK
//
// If x is a solution, and the direction d is whole in each integer variable, improves the objective and leads
// towards no bound and no limit of a row, then x + t·d is a solution for t = 1, 2, …, and each is better than the last.
const (
	rayPrefix = "% ray "
	rayLine   = 1
)

// A ray is the direction in a certificate's first line.
type ray struct {
	entries []entry // over the certificate's indexes until VAR has been read
	// leaves are the conditional rows that the ray would break in the end. It can start only
	// from a solution that switches all of them off.
	leaves []Row
}

// skipRayPrefix reports whether in starts with a ray, and if so skips to its count.
// A comment with no digit after the prefix is only a comment.
func skipRayPrefix(in *bufio.Reader) bool {
	head, _ := in.Peek(len(rayPrefix) + 1) // the scanner hears of an error from its source
	count, found := bytes.CutPrefix(head, []byte(rayPrefix))
	if _, isDigit := parseNatural(count); !found || !isDigit {
		return false
	}
	_, _ = in.Discard(len(rayPrefix)) // it is in the buffer
	return true
}

// readRay reads the first line, if that states a ray.
func (c *checker) readRay() {
	if !c.atRay {
		return
	}
	c.ray = new(ray)
	expectMore := func() {
		if !c.continues(rayLine) {
			c.failAt(rayLine, "the ray has fewer terms than its count")
		}
	}
	c.repeat(c.natural("a number of terms"), func() {
		expectMore()
		i := c.natural("the index of a variable")
		expectMore()
		c.ray.entries = append(c.ray.entries, entry{Var(i), c.number()})
		if len(c.ray.entries) > len(c.model.Vars)+1 { // the unit variable may have a term too
			c.failAt(rayLine, "the ray has more terms than there are variables")
		}
	})
	if c.continues(rayLine) {
		c.failAt(rayLine, "the ray has more terms than its count")
	}
}

// checkRay holds the ray against the model's own bounds, rows and objective, whatever the premises are.
func (c *checker) checkRay() {
	if c.ray == nil {
		return
	}
	steps := c.raySteps()
	if c.err != nil {
		return
	}
	for x, v := range c.vars {
		if v.stops(steps.value(Var(x)).sign()) {
			c.failAt(rayLine, "the ray leaves the bounds of %s", quote(v.Name))
		}
	}
	for _, row := range c.model.Rows {
		switch {
		case c.poll():
			return
		case row.If != nil && steps.value(row.If.Var).sign() != 0:
			c.failAt(rayLine, "the ray moves the condition of the row %s", quote(row.Name))
		case !row.stops(vectorOfTerms(row.Terms).at(steps).sign()):
		case row.If == nil:
			c.failAt(rayLine, "the ray leaves the row %s", quote(row.Name))
		default:
			c.ray.leaves = append(c.ray.leaves, row)
		}
	}
	if slope := vectorOfTerms(c.model.Objective).at(steps).sign(); slope == 0 || (slope > 0) != c.model.Maximize {
		c.failAt(rayLine, "the ray does not improve the objective")
	}
}

// raySteps returns the step that the ray takes in each variable.
func (c *checker) raySteps() point {
	entries, seen := c.ray.entries, make([]bool, len(c.vars))
	for i, e := range entries {
		if int(e.x) >= len(c.varAt) {
			c.failAt(rayLine, "there is no variable with the index %d", e.x)
			return point{}
		}
		x := c.varAt[e.x]
		if seen[x] {
			c.failAt(rayLine, "the variable %s has two terms", quote(c.vars[x].Name))
		}
		entries[i].x, seen[x] = x, true
	}
	steps := pointOf(vectorOf(entries), len(c.vars))
	if x, found := steps.fractional(c.vars); found {
		c.failAt(rayLine, "the ray gives %s a step that is no integer", quote(c.vars[x].Name))
	}
	return steps
}

// startsFrom reports whether the ray can be followed for ever from a solution.
func (r *ray) startsFrom(solution point) bool {
	return !slices.ContainsFunc(r.leaves, func(row Row) bool { return row.appliesAt(solution) })
}

// confirmRayStart demands that one of the solutions has served as the start of the ray.
func (c *checker) confirmRayStart() {
	switch {
	case c.ray == nil || c.proof.Unbounded:
	case c.proof.Solutions == 0:
		c.failAt(rayLine, "the ray has no solution to start from")
	default:
		c.failAt(rayLine, "each solution switches on a row that the ray leaves, such as %s", quote(c.ray.leaves[0].Name))
	}
}
