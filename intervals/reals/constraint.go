package reals

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
)

// A Var is a real variable: the place of its interval in a box.
type Var int32

// A Term is a variable times a coefficient, which must be finite.
type Term struct {
	Coef float64
	Var  Var
}

// A Constraint is a relation on reals, with its function from Example 9: each interval
// becomes the smallest that holds the variable's values in the solutions within the box.
// [Narrow] reports any mistake that was made in building it.
type Constraint struct {
	scheme []fixpoint.Component
	reduce func(box []Interval) // gets the scheme's intervals, none of them empty
	err    error
}

// Sum returns the constraint x + y = z.
func Sum(x, y, z Var) Constraint { return Linear(New(0, 0), Term{1, x}, Term{1, y}, Term{-1, z}) }

// Linear returns the constraint that the sum of the terms lies within an interval.
// It needs at least one term. A variable may occur in several.
func Linear(within Interval, terms ...Term) Constraint {
	vars := make([]Var, len(terms))
	for i, t := range terms {
		if math.IsNaN(t.Coef) || math.IsInf(t.Coef, 0) {
			return Constraint{err: fmt.Errorf("the coefficient of variable %d is %v", t.Var, t.Coef)}
		}
		vars[i] = t.Var
	}
	scheme, places := schemeOf(vars...)
	coefs := slices.Repeat([]span{Interval{}.exact()}, len(scheme))
	for i, t := range terms {
		a := big.NewFloat(t.Coef)
		coefs[places[i]] = coefs[places[i]].add(span{a, a})
	}
	return Constraint{scheme: scheme, reduce: func(box []Interval) { narrowRow(box, coefs, within) }}
}

// narrowRow applies xᵢ := xᵢ ∩ (within − Σ aⱼxⱼ)/aᵢ, where j ≠ i, and rounds only the quotient.
// It adds the terms before i to those after i, since an infinite end cannot be taken out of a total.
func narrowRow(box []Interval, coefs []span, within Interval) {
	terms, after := make([]span, len(box)), make([]span, len(box))
	total := Interval{}.exact()
	for i, x := range slices.Backward(box) {
		terms[i], after[i] = coefs[i].mul(x.exact()), total
		total = total.add(terms[i])
	}
	if within.IsEmpty() || !total.meets(within.exact()) {
		box[0] = empty()
		return
	}
	room := within.exact() // less the terms before i
	for i, a := range coefs {
		if a.lower.Sign() != 0 {
			box[i] = box[i].Intersect(room.add(after[i].neg()).over(a))
		}
		room = room.add(terms[i].neg())
	}
}

// Product returns the constraint x·y = z. A variable that occurs twice, as in a square,
// is narrowed as if it were two. That loses no solution, but may leave a wider interval.
func Product(x, y, z Var) Constraint {
	scheme, places := schemeOf(x, y, z)
	return Constraint{scheme: scheme, reduce: func(box []Interval) {
		for i, v := range narrowProduct(box[places[0]], box[places[1]], box[places[2]]) {
			box[places[i]] = box[places[i]].Intersect(v)
		}
	}}
}

// narrowProduct takes the quadrants of x and y one at a time. Within one, the values that a
// variable has in solutions form an interval; z/y as a whole has a gap if y holds 0.
func narrowProduct(x, y, z Interval) [3]Interval {
	hulls := [3]Interval{empty(), empty(), empty()}
	for _, a := range x.halves() {
		for _, b := range y.halves() {
			if product := a.exact().mul(b.exact()); product.meets(z.exact()) {
				hulls[0] = hulls[0].hull(factor(a, b, z))
				hulls[1] = hulls[1].hull(factor(b, a, z))
				hulls[2] = hulls[2].hull(z.Intersect(product.outward()))
			}
		}
	}
	return hulls
}

// factor narrows x under x·y = z. If y and z can both be 0, any x will do.
func factor(x, y, z Interval) Interval {
	if y.holdsZero() && z.holdsZero() {
		return x
	}
	return x.Intersect(z.Div(y))
}

// schemeOf lists the variables without repeats, and gives the place of each in that list.
func schemeOf(vars ...Var) (scheme []fixpoint.Component, places []int) {
	seen := make(map[Var]int, len(vars))
	for _, x := range vars {
		if _, ok := seen[x]; !ok {
			seen[x] = len(scheme)
			scheme = append(scheme, fixpoint.Component(x))
		}
		places = append(places, seen[x])
	}
	return scheme, places
}
