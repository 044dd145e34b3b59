package linear

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/names"
)

// A Row is a constraint that a system holds. Rows are numbered from 0, in the order in which they were added.
type Row int32

// A System is a set of integer variables, the rows that constrain them, and an objective.
//
// The methods that build it return no error. The first mistake, such as a name
// used twice, is kept: [System.Err] returns it, and so does every call that reasons
// about the system. Any number of goroutines may read a system that none is changing.
type System struct {
	model       model.Model
	byName      names.Index[Var]
	labels      []string              // by row, up to the last that has one
	scales      map[Row]intervals.Int // what a row was multiplied by to make it whole, if not 1
	conditions  map[Row]condition
	propagators []Propagator
	objective   Objective
	err         error

	place  []int32     // scratch, by variable: 1 + its place in merged, or 0
	merged Expr        // scratch
	whole  []cuts.Term // scratch
}

// The engine packs a half of a row and the kind of a cause into 32 bits, and cuts need room too.
const maxSize = 200_000_000

var errTooLarge = errors.New("the system has more than 200 million variables, rows or terms")

// NewSystem returns an empty system. The zero value is one too.
func NewSystem() *System { return &System{} }

// Err returns the first mistake made in building s.
func (s *System) Err() error { return s.err }

func (s *System) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

// Var declares a variable that ranges over domain. Its name must be new and not empty.
func (s *System) Var(name string, domain intervals.Interval) Var {
	if x, taken := s.byName.Get(name); taken {
		s.fail(fmt.Errorf("variable %q is declared twice", name))
		return x
	}
	if name == "" {
		s.fail(errors.New("a variable has no name"))
	}
	if s.NumVars() >= maxSize {
		s.fail(errTooLarge)
		return -1
	}
	x := Var(s.model.AddVar(name, domain))
	s.byName.Put(name, x)
	return x
}

// SetDomain replaces the declared interval of x.
func (s *System) SetDomain(x Var, domain intervals.Interval) {
	if err := s.checkVar(x); err != nil {
		s.fail(err)
		return
	}
	plus := model.Plus(cuts.Var(x))
	s.model.Low[plus], s.model.Low[plus.Neg()] = s.model.Pool.PackInterval(domain)
}

// Add adds c as a row. If name is empty, the n-th row is called rn.
func (s *System) Add(name string, c Constraint) Row {
	row := Row(s.NumRows())
	sum, err := s.merge(c.Sum)
	if err == nil && c.when.set {
		err = s.checkVar(c.when.x)
	}
	if s.NumRows() >= maxSize || len(s.model.Terms)+len(sum) > maxSize {
		err = errTooLarge
	}
	if err != nil {
		s.fail(fmt.Errorf("row %s: %w", rowName(name, row), err))
		return -1
	}
	c.Sum = sum
	terms, limits, scale := c.scaled(model.Roomy(s.whole[:0], len(sum)))
	s.whole = terms
	s.model.AddRow(terms, limits)
	if !scale.Equal(one) {
		if s.scales == nil {
			s.scales = map[Row]intervals.Int{}
		}
		s.scales[row] = scale
	}
	if c.when.set {
		if s.conditions == nil {
			s.conditions = map[Row]condition{}
		}
		s.conditions[row] = c.when
	}
	if name != "" {
		s.labels = append(append(s.labels, make([]string, int(row)-len(s.labels))...), name)
	}
	return row
}

// scaled multiplies c by the least number that makes it whole, and appends its terms
// to buf. Between integers, a strict limit is the inclusive one next to it.
func (c Constraint) scaled(buf []cuts.Term) (terms []cuts.Term, limits intervals.Interval, scale intervals.Int) {
	scale = c.Lower.value.widen(c.Upper.value.widen(one))
	for _, t := range c.Sum {
		scale = t.Coef.widen(scale)
	}
	for _, t := range c.Sum {
		buf = append(buf, cuts.Term{Coef: t.Coef.times(scale), Var: cuts.Var(t.Var)})
	}
	if c.Lower.set {
		limits = intervals.AtLeast(c.Lower.value.times(scale).Add(c.Lower.gap()))
	}
	if c.Upper.set {
		limits = limits.Intersect(intervals.AtMost(c.Upper.value.times(scale).Sub(c.Upper.gap())))
	}
	return buf, limits, scale
}

// gap returns how far a whole sum must stay from the whole limit l.
func (l Limit) gap() intervals.Int {
	if l.strict {
		return one
	}
	return intervals.Int{}
}

// merge returns e with one term for each variable and none that is zero.
// The result may be e itself, and is valid until the next call.
func (s *System) merge(e Expr) (Expr, error) {
	if err := s.checkVars(e); err != nil {
		return nil, err
	}
	if s.isMerged(e) {
		return e, nil
	}
	s.growPlace()
	s.merged = s.merged[:0]
	for _, t := range e {
		if at := s.place[t.Var]; at > 0 {
			s.merged[at-1].Coef = s.merged[at-1].Coef.Add(t.Coef)
			continue
		}
		s.merged = append(s.merged, t)
		s.place[t.Var] = int32(len(s.merged))
	}
	for _, t := range s.merged {
		s.place[t.Var] = 0
	}
	return slices.DeleteFunc(s.merged, isZero), nil
}

// isMerged reports whether e has one term for each variable and none that is zero.
func (s *System) isMerged(e Expr) bool {
	const few = 8 // terms, whose pairs cost less to compare than one cache miss in place
	if slices.ContainsFunc(e, isZero) {
		return false
	}
	if len(e) <= few {
		for i := range e {
			for j := range i {
				if e[i].Var == e[j].Var {
					return false
				}
			}
		}
		return true
	}
	s.growPlace()
	distinct := 0
	for ; distinct < len(e) && s.place[e[distinct].Var] == 0; distinct++ {
		s.place[e[distinct].Var] = 1
	}
	for _, t := range e[:distinct] {
		s.place[t.Var] = 0
	}
	return distinct == len(e)
}

func isZero(t Term) bool { return t.Coef.num.IsZero() }

func (s *System) growPlace() {
	s.place = append(s.place, make([]int32, max(s.NumVars()-len(s.place), 0))...)
}

func (s *System) checkVars(e Expr) error {
	for _, t := range e {
		if err := s.checkVar(t.Var); err != nil {
			return err
		}
	}
	return nil
}

func (s *System) checkVar(x Var) error {
	if x < 0 || int(x) >= s.NumVars() {
		return fmt.Errorf("variable %d is not in the system", x)
	}
	return nil
}

// Minimize makes the least value of e the objective.
func (s *System) Minimize(e Expr) { s.SetObjective(Objective{Sum: e}) }

// Maximize makes the greatest value of e the objective.
func (s *System) Maximize(e Expr) { s.SetObjective(Objective{Sum: e, Maximize: true}) }

// SetObjective replaces the objective.
func (s *System) SetObjective(o Objective) {
	sum, err := s.merge(o.Sum)
	if err != nil {
		s.fail(fmt.Errorf("objective: %w", err))
		return
	}
	o.Sum = slices.Clone(sum)
	s.objective = o
}

// Objective returns the objective, with one term for each variable in it.
func (s *System) Objective() Objective {
	o := s.objective
	o.Sum = slices.Clone(o.Sum)
	return o
}

// NumVars returns the number of variables.
func (s *System) NumVars() int { return len(s.model.Names) }

// NumRows returns the number of rows.
func (s *System) NumRows() int { return len(s.model.Rows) }

// Lookup returns the variable with this name, or false if there is none.
func (s *System) Lookup(name string) (Var, bool) {
	return s.byName.Get(name)
}

// Name returns the name of x, which must be a variable of s.
func (s *System) Name(x Var) string { return s.model.Names[x] }

// Domain returns the declared interval of x, which must be a variable of s.
func (s *System) Domain(x Var) intervals.Interval { return s.model.Domain(cuts.Var(x)) }

// Label returns the name that r was added with, which may be empty.
func (s *System) Label(r Row) string {
	if r < 0 || int(r) >= len(s.labels) {
		return ""
	}
	return s.labels[r]
}

// RowName returns the label of r, or rn for an n-th row that has none.
func (s *System) RowName(r Row) string { return rowName(s.Label(r), r) }

func rowName(label string, r Row) string {
	if label == "" {
		return "r" + strconv.Itoa(int(r)+1)
	}
	return label
}

// Constraint returns what r, which must be a row of s, states. It has one term for
// each variable, and a strict limit has become an inclusive one with the same solutions.
func (s *System) Constraint(r Row) Constraint {
	scale, scaled := s.scales[r]
	if !scaled {
		scale = one
	}
	id := model.RowID(r)
	c := Constraint{Sum: make(Expr, 0, len(s.model.RowTerms(id))), when: s.conditions[r]}
	for _, t := range s.model.RowTerms(id) {
		signed := model.Signed(s.model.Pool.Unpack(t.Coef), t.Side)
		c.Sum = append(c.Sum, Term{Coef: fraction(signed.Coef, scale), Var: Var(signed.Var)})
	}
	limits := s.model.Limits(id)
	if lower, ok := limits.Lower(); ok {
		c.Lower = Inclusive(fraction(lower, scale))
	}
	if upper, ok := limits.Upper(); ok {
		c.Upper = Inclusive(fraction(upper, scale))
	}
	return c
}
