package flatzinc

import (
	"strconv"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/constraints"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A compiler makes a system of a program.
type compiler struct {
	*constraints.Model
	*program
	// isLean says that nobody will look at the system, so any variable may be replaced and calls may be merged.
	isLean bool

	always     linear.Literal
	bindings   []binding      // by varID
	isAbsorbed map[*call]bool // something else says what it does, so it is not posted
	copies     map[viewKey]linear.Var

	name  string // for what is being added
	line  int    // that it comes from
	lines []int  // by row
}

func compile(s *scan.Scanner, isLean bool) (*compiler, error) {
	p, err := parse(s)
	if err != nil {
		return nil, err
	}
	c := &compiler{
		Model: constraints.New(), program: p, isLean: isLean,
		bindings: make([]binding, len(p.vars)), isAbsorbed: map[*call]bool{}, copies: map[viewKey]linear.Var{},
	}
	c.always = c.True()
	c.bindVariables()
	if isLean {
		c.postCliques()
	}
	if err := c.Err(); err != nil {
		return nil, s.Errorf(scan.Pos{}, "%v", err)
	}
	for i := range p.calls {
		call := &p.calls[i]
		if !c.isAbsorbed[call] {
			c.post(call)
		}
		if err := c.Err(); err != nil {
			return nil, s.Errorf(call.at, "%v", err)
		}
	}
	c.setObjective()
	c.mark(0)
	for x := range linear.Var(c.NumVars()) { // literals, views and the check rest on the ranges too
		c.RelyOn(x)
	}
	c.AddCheck(linear.Check{Name: "the FlatZinc model", Holds: func(values linear.Values) bool { return c.pointOf(values).isSolution() }})
	return c, nil
}

// pointOf returns the values of the file's variables in a solution of the system.
func (c *compiler) pointOf(values linear.Values) point {
	p := point{c.program, make([]linear.Number, len(c.bindings))}
	for id := range c.bindings {
		p.values[id] = c.bindings[id].valueAt(values)
	}
	return p
}

// mark has the rows that are added from now on belong to a line.
func (c *compiler) mark(line int) {
	for len(c.lines) < c.NumRows() {
		c.lines = append(c.lines, c.line)
	}
	c.line = line
}

// begin has what is added from now on belong to a call. One without a label is named by its predicate and line, as in int_le@12.
func (c *compiler) begin(call *call) {
	c.mark(call.at.Line)
	c.name = call.label
	if c.name == "" || c.name[0] == '~' { // which would pass for a definition
		c.name = call.name + "@" + strconv.Itoa(call.at.Line) + call.label
	}
}

func (c *compiler) post(call *call) {
	c.begin(call)
	if call.state == nil {
		call.post(c, call.args)
		return
	}
	s, control := call.state(c, call.args), c.always
	if call.reification != plain {
		control = c.literal(call.control)
	}
	if !c.isTrue(control.Not()) {
		s.require(c, control)
	}
	if call.reification == reified && !c.isTrue(control) {
		s.forbid(c, control.Not())
	}
	if call.wantsDomain && call.reification == plain && call.name == "int_lin_eq" {
		c.channel(call.args)
	}
}

// auxiliary declares a variable that the file does not have.
func (c *compiler) auxiliary(meaning string, domain intervals.Interval) linear.Var {
	return c.Var("~"+meaning+"#"+strconv.Itoa(c.NumVars()), domain)
}

func (c *compiler) setObjective() {
	if c.goal == satisfy {
		return
	}
	var objective sum
	if !c.addDefinition(&objective) {
		c.add(&objective, linear.Int(1), c.objective)
	}
	c.SetObjective(linear.Objective{Sum: objective.terms, Constant: objective.constant, Maximize: c.goal == maximize})
}

// addDefinition adds to s the sum that an equality makes the objective equal to, if the model is all rows. Presolve and
// the heuristics of branch and cut then see each variable's cost. Clause learning does better with one variable to bound.
func (c *compiler) addDefinition(s *sum) bool {
	if !c.objective.isVar || c.NumPropagators() > 0 {
		return false
	}
	for i := range c.calls {
		call := &c.calls[i]
		if call.reification != plain || call.name != "int_lin_eq" && call.name != "float_lin_eq" {
			continue
		}
		coefs, terms := call.args[0].atoms, call.args[1].atoms
		for j, a := range terms {
			if sign := c.number(coefs[j]); a == c.objective && sign.IsWhole() && sign.Num().Abs().Equal(one) {
				for k := range terms {
					if k != j {
						c.add(s, c.number(coefs[k]).Mul(sign).Neg(), terms[k])
					}
				}
				c.add(s, sign, call.args[2].one())
				return true
			}
		}
	}
	return false
}
