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

// A System is a set of integer and real variables, the rows that constrain them, and an objective.
//
// The methods that build it return no error. The first mistake, such as a name
// used twice, is kept: [System.Err] returns it, and so does every call that reasons
// about the system. Any number of goroutines may read a system that none is changing.
type System struct {
	original    original    // what answers are checked against
	model       model.Model // the rows in whole numbers; gridModel makes of it what the engine reads
	byName      names.Index[Var]
	labels      []string              // by row, up to the last that has one
	scales      map[Row]intervals.Int // what a row was multiplied by to make it whole, if not 1
	conditions  map[Row]condition
	propagators []Propagator
	checks      []Check
	parts       []Row         // of decompositions
	implied     []Row         // among those
	reliedOn    map[Var]Range // what decompositions were built for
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

// Var declares an integer variable that ranges over domain. Its name must be new and not empty.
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
	x := s.addVar(name, domain)
	s.byName.Put(name, x)
	return x
}

func (s *System) addVar(name string, domain intervals.Interval) Var {
	s.original.addVar(domain)
	return Var(s.model.AddVar(name, domain))
}

// SetDomain replaces the declared interval of x. A real variable stays real, with these ends.
// It is a mistake to go beyond an interval that [System.RelyOn] has recorded.
func (s *System) SetDomain(x Var, domain intervals.Interval) {
	if err := s.checkVar(x); err != nil {
		s.fail(err)
		return
	}
	if s.reliedOn != nil && !s.mayRange(x, RangeOf(domain)) {
		return
	}
	if s.IsReal(x) {
		s.original.setRange(x, RangeOf(domain))
	}
	s.setInterval(x, domain)
}

func (s *System) setInterval(x Var, domain intervals.Interval) {
	s.original.setDomain(x, domain)
	plus := model.Plus(cuts.Var(x))
	s.model.Low[plus], s.model.Low[plus.Neg()] = s.model.Pool.PackInterval(domain)
}

// Add adds c as a row. If name is empty, the n-th row is called rn.
// A row that has a real variable cannot have a strict limit.
func (s *System) Add(name string, c Constraint) Row {
	row := Row(s.NumRows())
	sum, err := s.merge(c.Sum)
	if err == nil && c.when.set {
		err = s.checkVar(c.when.x)
	}
	if err == nil {
		err = s.checkReals(c)
	}
	if s.NumRows() >= maxSize || len(s.model.Terms)+len(sum) > maxSize {
		err = errTooLarge
	}
	if err != nil {
		s.fail(fmt.Errorf("row %s: %w", rowName(name, row), err))
		return -1
	}
	s.original.addRow(c)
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

func (s *System) checkVars(e Expr) error {
	for _, t := range e {
		if err := s.checkVar(t.Var); err != nil {
			return err
		}
	}
	return nil
}

func (s *System) checkVar(x Var) error {
	if x == unequalLengths {
		return errors.New("a dot product has not as many coefficients as variables")
	}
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
	o.Sum = slices.Clone(o.Sum)
	s.original.objective = o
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
// For a real variable it is [System.Range], rounded outwards to integers.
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
	id, scale := model.RowID(r), s.scaleOf(r)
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

// scaleOf returns what r was multiplied by to make it whole.
func (s *System) scaleOf(r Row) intervals.Int {
	if scale, scaled := s.scales[r]; scaled {
		return scale
	}
	return one
}
