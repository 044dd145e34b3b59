// Package constraints models with more than rows: logic, arithmetic, arrays, tables, routes and resources.
//
// A [Model] is a [linear.System] with methods that add such constraints, each under a name. They become rows, clauses and
// propagators, which all run in the one loop and explain what they deduce. Give the System to [linear.Solve] as usual.
// Each solution is also checked against what the constraints mean, by other code.
//
// A constraint is stated for the intervals that its variables are declared with at that moment.
// They may be narrowed later, and it is a mistake to widen them. As with a System, the first mistake is kept for Err.
package constraints

import (
	"fmt"
	"strconv"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A Model is a system, and the variables that its constraints share. Each such variable has
// only one value in any solution of the caller's own, so counts are right. Its name starts with ~, and so do
// those of the rows and propagators that define it. Give no name of your own that start.
type Model struct {
	*linear.System

	constants map[int64]linear.Var
	equals    map[assignment]linear.Literal
	flags     map[assignment]linear.Var // for x ≥ value
	negations map[linear.Var]linear.Var // for 1 − x
	encoded   map[linear.Var][]Value
	allowed   map[linear.Var][]int64       // of a variable that was declared with gaps, in order
	orders    map[[2]linear.Var]linear.Var // by the starts of two tasks
	numOrders int                          // the pairs of tasks that have been ordered
}

type assignment struct {
	x     linear.Var
	value int64
}

// New returns an empty model.
func New() *Model { return On(linear.NewSystem()) }

// On returns a model that adds to sys.
func On(sys *linear.System) *Model {
	return &Model{
		System: sys, constants: map[int64]linear.Var{}, equals: map[assignment]linear.Literal{}, flags: map[assignment]linear.Var{},
		encoded: map[linear.Var][]Value{}, allowed: map[linear.Var][]int64{}, orders: map[[2]linear.Var]linear.Var{},
		negations: map[linear.Var]linear.Var{},
	}
}

// Bool declares a variable within 0..1.
func (m *Model) Bool(name string) linear.Var { return m.Var(name, intervals.New(0, 1)) }

// Const returns a variable that has only the value n, for a constraint that takes variables.
func (m *Model) Const(n int64) linear.Var {
	x, ok := m.constants[n]
	if !ok {
		x = m.auxiliary(strconv.FormatInt(n, 10), intervals.New(n, n))
		m.constants[n] = x
	}
	return x
}

// auxiliary declares a variable whose name starts with a hint at its meaning.
func (m *Model) auxiliary(meaning string, domain intervals.Interval) linear.Var {
	name := "~" + meaning
	for _, taken := m.Lookup(name); taken; _, taken = m.Lookup(name) {
		name += "~" + strconv.Itoa(m.NumVars())
	}
	x := m.Var(name, domain)
	m.RelyOn(x)
	return x
}

// refuse records a mistake in a constraint.
func (m *Model) refuse(name, layout string, args ...any) {
	m.Fail(fmt.Errorf("constraint %s: %s", name, fmt.Sprintf(layout, args...)))
}

// accepts reports whether the model has no mistake, and has these variables as integers. If it lacks one, that is a mistake.
// From here on their intervals may not be widened.
func (m *Model) accepts(name string, vars ...linear.Var) bool {
	for _, x := range vars {
		switch {
		case x < 0 || int(x) >= m.NumVars():
			m.refuse(name, "variable %d is not in the system", x)
		case m.IsReal(x):
			m.refuse(name, "it needs integer variables, and %q is real", m.Name(x))
		default:
			m.RelyOn(x)
		}
	}
	return m.Err() == nil
}

// label returns the name of a constraint, or one made of its kind if it has none.
func (m *Model) label(name, kind string) string {
	if name != "" {
		return name
	}
	return kind + strconv.Itoa(m.NumRows()+m.NumPropagators()+1)
}

// ends returns those of x, or false unless both are there and below 2⁶² in size.
func (m *Model) ends(x linear.Var) (lower, upper int64, ok bool) {
	low, hasLower := m.Domain(x).Lower()
	high, hasUpper := m.Domain(x).Upper()
	lower, _ = low.Int64()
	upper, _ = high.Int64()
	return lower, upper, hasLower && hasUpper && low.BitLen() <= 62 && high.BitLen() <= 62
}
