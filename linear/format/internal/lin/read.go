package lin

import (
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/names"
)

// A parser reads statements straight into a system. Each of its methods starts at the
// first token of what it reads, and stops at the first token after it.
type parser struct {
	lexer
	sys    *linear.System
	frozen bool // sys is the caller's, and takes no new variables

	byName      names.Index[linear.Var] // quicker than that of sys; empty if frozen
	prefetched  int64                   // the offset up to which byName is ready
	declaredOn  []int                   // by variable: the line of its declaration, or 0
	early       []use                   // the variables that were used before any declaration
	rowLines    []int
	late        map[linear.Var]linear.Range // those of them that turned out to be real
	conditions  []placedRow                 // the rows with a condition, at that condition
	strict      []placedRow                 // the rows with a strict limit whose variables may not all have been declared
	objectiveOn int                         // the line of the objective, or 0

	terms       linear.Expr   // of the current statement
	denominator intervals.Int // the least common multiple of its divisors
	listed      []listed      // of the current declaration
}

// Read reads a whole file. It returns the system and, by row, the line of the row.
func Read(s *scan.Scanner) (*linear.System, []int, error) {
	p := parser{lexer: lexer{Scanner: s}, sys: linear.NewSystem(), late: map[linear.Var]linear.Range{}}
	for ; !p.AtEnd(); p.NextLine() {
		if err := p.statement(); err != nil {
			return nil, nil, err
		}
		if err := p.sys.Err(); err != nil {
			return nil, nil, p.Errorf(p.at, "%v", err)
		}
	}
	for _, u := range p.early {
		if p.declaredOn[u.x] == 0 {
			return nil, nil, p.undeclared(p.sys.Name(u.x), u.at)
		}
	}
	if err := p.makeLateReals(); err != nil {
		return nil, nil, err
	}
	for _, c := range p.conditions {
		if err := p.checkCondition(p.sys.Constraint(c.row), c.at); err != nil {
			return nil, nil, err
		}
	}
	return p.sys, p.rowLines, nil
}

// ReadRow reads a text that is one row over the variables of sys.
func ReadRow(s *scan.Scanner, sys *linear.System) (label string, c linear.Constraint, err error) {
	p := parser{lexer: lexer{Scanner: s}, sys: sys, frozen: true}
	if err := p.start(); err != nil {
		return "", linear.Constraint{}, err
	}
	if p.kind == name && p.peek() == in {
		return "", linear.Constraint{}, p.Errorf(p.at, "expected a row, found a declaration: write a range as 0 <= x <= 9")
	}
	if label, c, err = p.row(); err != nil {
		return "", linear.Constraint{}, err
	}
	if len(p.conditions) > 0 {
		if err := p.checkCondition(c, p.conditions[0].at); err != nil {
			return "", linear.Constraint{}, err
		}
	}
	for p.NextLine(); !p.AtEnd(); p.NextLine() {
		if err := p.next(); err != nil || p.kind != lineEnd {
			return "", linear.Constraint{}, p.Errorf(p.at, "expected only one row")
		}
	}
	return label, c, nil
}

// start reads the first token of a statement.
func (p *parser) start() error {
	p.terms, p.denominator = p.terms[:0], intervals.Of(1)
	return p.next()
}

func (p *parser) statement() error {
	if err := p.start(); err != nil || p.kind == lineEnd {
		return err
	}
	if p.kind == name || p.kind.isKeyword() {
		if k := p.peek(); k == comma || k == in {
			return p.declaration()
		}
	}
	if p.kind == minimize || p.kind == maximize {
		return p.objective()
	}
	label, c, err := p.row()
	if err != nil {
		return err
	}
	p.sys.Add(label, c)
	p.rowLines = append(model.Roomy(p.rowLines, 1), p.at.Line)
	return nil
}

func (p *parser) objective() error {
	if p.objectiveOn != 0 {
		return p.Errorf(p.at, "there is already an objective, on line %d", p.objectiveOn)
	}
	p.objectiveOn = p.at.Line
	greatest := p.kind == maximize
	err := p.next()
	if err == nil && p.kind == colon {
		err = p.next()
	}
	if err != nil {
		return err
	}
	var sum side
	if err := p.side(&sum); err != nil {
		return err
	}
	if sum.constant.Infinite != 0 {
		return p.Errorf(sum.at, "an objective cannot be infinite")
	}
	p.sys.SetObjective(linear.Objective{Sum: p.terms, Constant: sum.constant.Finite, Maximize: greatest})
	return p.finish()
}
