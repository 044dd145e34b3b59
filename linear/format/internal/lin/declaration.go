package lin

import (
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/build"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// realWord makes a declaration one of real variables. It is no keyword, since no name can stand where it does.
const realWord = "real"

// A listed is a name in a declaration.
type listed struct {
	name string
	at   scan.Pos
	x    linear.Var // once it is declared
}

func (p *parser) declaration() error {
	if err := p.names(); err != nil {
		return err
	}
	isReal, err := p.realMark()
	if err != nil {
		return err
	}
	for i := range p.listed {
		if err := p.declare(&p.listed[i], isReal); err != nil {
			return err
		}
	}
	bounds, err := p.bounds()
	if err != nil {
		return err
	}
	for _, v := range p.listed {
		switch {
		case !isReal:
			p.sys.SetDomain(v.x, build.Domain(bounds.Lower, bounds.Upper))
		case p.sys.IsReal(v.x):
			p.sys.SetRange(v.x, bounds)
		default:
			p.late[v.x] = bounds
		}
	}
	return p.finish()
}

// names reads the names of a declaration, and the "in" after them.
func (p *parser) names() error {
	p.listed = p.listed[:0]
	for more := true; more; {
		if p.kind != name {
			return p.expected("a name")
		}
		p.prefetch()
		p.listed = append(p.listed, listed{name: string(p.text), at: p.at})
		if err := p.next(); err != nil {
			return err
		}
		if more = p.kind == comma; !more && p.kind != in {
			return p.expected(`"," or "in"`)
		}
		if err := p.next(); err != nil {
			return err
		}
	}
	return nil
}

// realMark reads "real", if it comes next, and reports whether the listed variables are to be real.
func (p *parser) realMark() (bool, error) {
	switch {
	case p.kind != name || !scan.Is(p.text, realWord):
		return false, nil
	case p.Options.AllInteger:
		p.Narrowed += len(p.listed)
	case !p.Options.Reals:
		return false, p.Errorf(p.at, "the variable %s is continuous, and %s", scan.Quote(p.listed[0].name), build.IntegersOnly)
	}
	return p.Options.Reals, p.next()
}

// declare finds or adds the variable of v.
func (p *parser) declare(v *listed, isReal bool) (err error) {
	x, known := p.byName.Get(v.name)
	if !known {
		if x, err = p.addVar(v.name, v.at, isReal); err != nil {
			return err
		}
	}
	if line := p.declaredOn[x]; line != 0 {
		return p.Errorf(v.at, "%s is already declared, on line %d", scan.Quote(v.name), line)
	}
	v.x, p.declaredOn[x] = x, v.at.Line
	return nil
}

// bounds reads a range.
func (p *parser) bounds() (r linear.Range, err error) {
	if p.kind != dots {
		if r.Lower, err = p.end(scan.Lower); err != nil {
			return r, err
		}
	}
	if p.kind != dots {
		return r, p.expected(`".."`)
	}
	if err = p.next(); err == nil && p.kind != lineEnd {
		r.Upper, err = p.end(scan.Upper)
	}
	return r, err
}

// end reads one end of a domain.
func (p *parser) end(side scan.Side) (linear.Limit, error) {
	at := p.at
	sign, err := p.signs()
	if err != nil {
		return linear.Limit{}, err
	}
	var v scan.Extended
	switch p.kind {
	case infinity:
		v.Infinite, err = sign, p.next()
	case number:
		v.Finite, err = p.ratio(sign)
	default:
		err = p.expected("a range such as 0..9")
	}
	if err != nil {
		return linear.Limit{}, err
	}
	return p.Limit(v, side, at)
}

// makeLateReals builds the system again if a real variable was used before its declaration, and so began as an integer.
func (p *parser) makeLateReals() error {
	if len(p.late) == 0 {
		return nil
	}
	first := p.sys
	p.sys = linear.NewSystem()
	for x := range linear.Var(first.NumVars()) {
		switch bounds, isLate := p.late[x]; {
		case isLate:
			p.sys.Real(first.Name(x), bounds)
		case first.IsReal(x):
			p.sys.Real(first.Name(x), first.Range(x))
		default:
			p.sys.Var(first.Name(x), first.Domain(x))
		}
	}
	for _, r := range p.strict {
		if err := p.checkStrict(first.Constraint(r.row).Sum, r.at); err != nil {
			return err
		}
	}
	for _, r := range p.conditions {
		if err := p.checkIndicator(first.Constraint(r.row), r.at); err != nil {
			return err
		}
	}
	for r := range linear.Row(first.NumRows()) {
		p.sys.Add(first.Label(r), first.Constraint(r))
	}
	p.sys.SetObjective(first.Objective())
	if err := p.sys.Err(); err != nil {
		return p.Errorf(scan.Pos{}, "%v", err)
	}
	return nil
}
