package linear

import (
	"maps"
	"slices"
	"strconv"

	"github.com/cinch-solver/cinch/intervals"
)

// movable is the rows and variables whose limits may move. The zero value is none.
type movable struct {
	rows   map[Row]bool
	bounds map[Var]bool
}

// movable returns all that leeway lets move.
func (s *System) movable(leeway Leeway) (movable, error) {
	if err := s.checkSelection(Selection{Rows: leeway.KeepRows}); err != nil {
		return movable{}, err
	}
	free := movable{map[Row]bool{}, map[Var]bool{}}
	for r := range Row(s.NumRows()) {
		free.rows[r] = true
	}
	for _, r := range slices.Concat(leeway.KeepRows, s.parts) {
		delete(free.rows, r)
	}
	for x := range Var(s.NumVars()) {
		isBinary := !s.IsReal(x) && s.Domain(x).Equal(intervals.New(0, 1))
		if declared := s.Range(x); !isBinary && (declared.Lower.set || declared.Upper.set) {
			free.bounds[x] = true
		}
	}
	for _, x := range slices.Concat(leeway.KeepBounds, s.tiedVars()) {
		if err := s.checkVar(x); err != nil {
			return movable{}, err
		}
		delete(free.bounds, x)
	}
	return free, nil
}

// tiedVars returns the variables of the propagators, the conditional rows and the decompositions, in any order and some perhaps twice.
func (s *System) tiedVars() []Var {
	tied := slices.Collect(maps.Keys(s.reliedOn))
	for _, p := range s.propagators {
		tied = append(tied, p.Vars...)
	}
	for r, when := range s.conditions {
		tied = append(tied, when.x)
		for _, t := range s.Constraint(r).Sum {
			tied = append(tied, t.Var)
		}
	}
	return tied
}

// stages returns what may move in each attempt at a repair.
func (free movable) stages(boundsAtOnce bool) (stages []movable) {
	if len(free.rows) > 0 && (!boundsAtOnce || len(free.bounds) == 0) {
		stages = append(stages, movable{rows: free.rows})
	}
	if len(free.bounds) > 0 {
		stages = append(stages, free)
	}
	return stages
}

// An elasticSystem lets limits be passed at a price: Σ ≤ u becomes Σ − slack ≤ u, and the sum of the slacks
// is to be made least, which is known as elastic programming. Its first variables are the original's.
type elasticSystem struct {
	*System
	slacks Expr
}

// elastic returns s with a slack on each limit that is moving, and their sum for its objective.
func (s *System) elastic(moving movable) *System {
	e := elasticSystem{System: s.variables()}
	e.checks = slices.Clip(s.checks)
	for r := range Row(s.NumRows()) {
		if moving.rows[r] {
			e.addElastic(s.RowName(r), s.Constraint(r))
		} else {
			e.Add(s.RowName(r), s.Constraint(r))
		}
	}
	for x := range Var(s.NumVars()) {
		if declared := s.Range(x); moving.bounds[x] {
			e.SetRange(x, Range{})
			e.addElastic(s.Name(x), Constraint{Sum: Sum(x.Times(1)), Lower: declared.Lower, Upper: declared.Upper})
		}
	}
	e.Minimize(e.slacks)
	return e.System
}

// addElastic adds c, whose limits must be inclusive, with a slack on each.
func (e *elasticSystem) addElastic(name string, c Constraint) {
	// One row cannot hold limits that cross, and a condition's big-M would need both slacks bounded.
	if c.Lower.set && c.Upper.set && (c.when.set || Range{c.Lower, c.Upper}.IsEmpty()) {
		e.addElastic(name, Constraint{Sum: c.Sum, Lower: c.Lower, when: c.when})
		e.addElastic(name, Constraint{Sum: c.Sum, Upper: c.Upper, when: c.when})
		return
	}
	sum := slices.Clone(c.Sum)
	if c.Lower.set {
		sum = append(sum, e.slack(c))
	}
	if c.Upper.set {
		slack := e.slack(c)
		sum = append(sum, Term{Coef: slack.Coef.Neg(), Var: slack.Var})
	}
	c.Sum = sum
	e.Add(name, c)
}

// slack returns a new term that is not negative, and can take each distance by which the sum of c can pass a limit.
// For a row of integers it is an integer times the row's unit, so that a system of integers stays one.
func (e *elasticSystem) slack(c Constraint) Term {
	name := "slack" + strconv.Itoa(len(e.slacks))
	for _, taken := e.Lookup(name); taken; _, taken = e.Lookup(name) {
		name += "_"
	}
	var slack Term
	if slices.ContainsFunc(c.Sum, func(t Term) bool { return e.IsReal(t.Var) }) {
		slack = e.Real(name, Range{Lower: Inclusive(Number{})}).Times(1)
	} else {
		_, _, scale := c.scaled(nil)
		slack = Term{Coef: fraction(one, scale), Var: e.Var(name, intervals.AtLeast(intervals.Int{}))}
	}
	e.slacks = append(e.slacks, slack)
	return slack
}
