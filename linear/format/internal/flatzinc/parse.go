package flatzinc

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

type parser struct {
	lexer
	program
	names          map[string]argument
	block, scratch []atom
	unlisted       int64 // variables that arrays have declared without listing them
}

// parse reads the items of a file. It checks each call against its predicate.
func parse(s *scan.Scanner) (*program, error) {
	p := &parser{lexer: lexer{s: s}, names: map[string]argument{"false": scalar(atom{}), "true": scalar(atom{n: 1})}}
	for p.err == nil && !p.accept("solve") {
		switch {
		case len(p.ahead()) == 0:
			p.expected(`a "solve" item`)
		case p.accept("constraint"):
			p.constraint()
		case p.accept("predicate"):
			p.name()
			p.skipArguments()
			p.skipBody()
		default:
			p.declaration()
		}
		p.expect(";")
	}
	p.solve()
	if len(p.ahead()) > 0 {
		p.expected(`nothing after the "solve" item`)
	}
	read := p.program // a copy, which lets go of the names
	return &read, p.err
}

// skipBody passes over that of a predicate. MiniZinc 2.6 at times leaves a call of one such as
// int_eq_imp as it is, and then copies its definition from the solver's library into the file.
func (p *parser) skipBody() {
	if p.accept("=") {
		for p.peek() != ';' && p.peek() != 0 {
			p.s.Advance(1)
		}
	}
}

func (p *parser) constraint() {
	c := call{at: p.pos()}
	name := p.name()
	form, isKnown := forms[string(name)]
	if !isKnown {
		p.failAt(c.at, "the constraint %s is not supported: %s", scan.Quote(name), whyUnsupported(string(name)))
		return
	}
	c.args = make([]argument, 0, len(form.params)+1)
	p.expect("(")
	p.list(")", func() { c.args = append(c.args, p.expression()) })
	for p.accept("::") {
		switch {
		case p.accept("domain"), p.accept("domain_propagation"):
			c.wantsDomain = true
		case p.accept("mzn_constraint_name"):
			p.expect("(")
			c.label = p.quoted()
			p.expect(")")
		default:
			p.skipAnnotation()
		}
	}
	if err := form.bind(&c); err != nil {
		p.failAt(c.at, "%s %v", form.spelling, err)
	}
	p.calls = append(p.calls, c)
}

func (p *parser) skipAnnotation() {
	if p.peek() == '"' {
		p.quoted()
		return
	}
	p.name()
	p.skipArguments()
}

func (p *parser) solve() {
	for p.accept("::") {
		p.search = append(p.search, p.annotation(0))
	}
	switch {
	case p.accept("minimize"):
		p.goal = minimize
	case p.accept("maximize"):
		p.goal = maximize
	case !p.accept("satisfy"):
		p.expected("satisfy, minimize or maximize")
	}
	if p.goal != satisfy {
		if at, value := p.pos(), p.expression(); value.shape == scalarShape {
			p.objective = value.one()
		} else {
			p.failAt(at, "the objective must be a variable or a number")
		}
	}
	p.expect(";")
}

// A declaration is an item that names a parameter, a variable, or an array of either.
type declaration struct {
	variable // or what each element is like
	at       scan.Pos
	shape    shape
	length   int64
	isVar    bool
	domain   argument // a set, if the type is one
	indexes  []span   // with which an array is shown
}

func (p *parser) declaration() {
	d := declaration{at: p.pos()}
	d.line = d.at.Line
	p.declaredType(&d)
	p.expect(":")
	at := p.pos()
	d.name = string(p.name())
	if _, isTaken := p.names[d.name]; isTaken {
		p.failAt(at, "%s is declared twice", scan.Quote(d.name))
	}
	p.declarationAnnotations(&d)
	var value argument
	switch {
	case p.accept("="):
		value = p.assigned(&d)
	case !d.isVar:
		p.expected(`"="`)
	default:
		value = p.newVariables(&d)
	}
	if p.err != nil {
		return
	}
	p.names[d.name] = value
	if d.isShown && d.shape <= arrayShape {
		p.show(output{d.name, value, d.indexes}, d.at)
	}
}

func (p *parser) declaredType(d *declaration) {
	if p.accept("array") {
		p.expect("[")
		at, indexes := p.pos(), p.indexRange()
		if indexes.first != 1 || indexes.last < 0 {
			p.failAt(at, "the indexes of an array must be 1..n")
		}
		d.shape, d.length = arrayShape, indexes.last
		p.expect("]")
		p.expect("of")
	}
	d.isVar = p.accept("var")
	if p.accept("set") {
		if d.isVar {
			p.failAt(d.at, "set variables are not supported: %s", useLibrary)
		}
		p.expect("of")
		d.shape += setShape
	}
	switch next := p.peek(); {
	case p.accept("bool"):
		d.values = zeroOne
	case p.accept("int"):
		d.kind = intKind
	case p.accept("float"):
		d.kind = floatKind
	case next == '{' || next == '-' || isDigit(next):
		p.declaredDomain(d)
	default:
		p.expected("a type")
	}
}

var zeroOne = set{{0, 1}}

func (p *parser) declaredDomain(d *declaration) {
	at := p.pos()
	d.domain = p.element()
	switch ends := d.domain.atoms; {
	case constantSet.admits(d.domain):
		d.kind, d.values = intKind, d.domain.set()
	case d.domain.shape == setShape && len(ends) == 2 && p.err == nil:
		d.kind, d.limits = floatKind, linear.Range{Lower: linear.Inclusive(p.number(ends[0])), Upper: linear.Inclusive(p.number(ends[1]))}
	default:
		p.failAt(at, "expected a range, or a set of integers")
	}
}

func (p *parser) declarationAnnotations(d *declaration) {
	for p.accept("::") {
		switch {
		case p.accept("var_is_introduced"):
			d.isIntroduced = true
		case d.shape == scalarShape && p.accept("output_var"):
			d.isShown = true
		case d.shape == arrayShape && p.accept("output_array"):
			d.isShown = true
			p.expect("(")
			p.expect("[")
			p.list("]", func() { d.indexes = append(d.indexes, p.indexRange()) })
			p.expect(")")
		default:
			p.skipAnnotation()
		}
	}
}

// mostUnlisted limits the variables of arrays that list no elements, so that a few bytes cannot ask for all memory.
const mostUnlisted = 1 << 20

// newVariables adds the variable of d, or one for each element.
func (p *parser) newVariables(d *declaration) argument {
	add := func(v variable) atom {
		p.vars = append(p.vars, v)
		return atom{n: int64(len(p.vars) - 1), kind: v.kind, isVar: true}
	}
	if d.shape != arrayShape {
		return argument{atoms: p.keep(add(d.variable))}
	}
	array := argument{shape: arrayShape}
	if d.length > mostUnlisted-p.unlisted {
		p.failAt(d.at, "arrays that do not list their elements may have %d in all", mostUnlisted)
		return array
	}
	p.unlisted += d.length
	for i := range d.length {
		element := d.variable
		element.name += "[" + strconv.FormatInt(i+1, 10) + "]"
		array.atoms = append(array.atoms, add(element))
	}
	return array
}

// assigned reads the value of d, and adds the calls that its type implies.
func (p *parser) assigned(d *declaration) argument {
	at, value := p.pos(), p.expression()
	switch {
	case d.shape == setArrayShape && (value.shape == setArrayShape || d.length == 0), d.shape == setShape && value.shape == setShape:
		return value
	case d.shape > arrayShape || !(param{d.shape, d.kind, d.isVar}).admits(value):
		p.failAt(at, "the value of %s is not of its type", scan.Quote(d.name))
	case d.shape == arrayShape && int64(len(value.atoms)) != d.length:
		p.failAt(at, "%s is declared with %d elements, but has %d", scan.Quote(d.name), d.length, len(value.atoms))
	case d.shape == scalarShape && d.isVar:
		x := p.newVariables(d)
		p.imply(d, [...]string{boolKind: "bool_eq", intKind: "int_eq", floatKind: "float_eq"}[d.kind], value, x)
		return x
	case d.domain.shape == setShape:
		for _, element := range value.atoms {
			if d.kind == intKind {
				p.imply(d, "set_in", scalar(element), d.domain)
			} else {
				p.imply(d, "float_in", scalar(element), scalar(d.domain.atoms[0]), scalar(d.domain.atoms[1]))
			}
		}
	}
	return value
}

func (p *parser) imply(d *declaration, name string, args ...argument) {
	p.calls = append(p.calls, call{predicate: forms[name].predicate, args: args, at: d.at})
}

// show adds an output. A variable that has only a name from MiniZinc takes that of its place in an array, as in q[2,3].
func (p *parser) show(o output, at scan.Pos) {
	size := linear.Int(1)
	for _, indexes := range o.indexes {
		size = size.Mul(linear.Int(max(indexes.last, indexes.first)).Sub(linear.Int(indexes.first)).Add(linear.Int(1)))
		if indexes.last < indexes.first {
			size = linear.Int(0)
		}
	}
	if size.Cmp(linear.Int(int64(len(o.value.atoms)))) != 0 || o.value.shape == arrayShape && len(o.indexes) == 0 {
		p.failAt(at, "the indexes in output_array do not match the %d elements of %s", len(o.value.atoms), scan.Quote(o.name))
		return
	}
	p.outputs = append(p.outputs, o)
	for place, element := range o.value.atoms {
		if !element.isVar {
			continue
		}
		v := &p.vars[element.id()]
		v.isShown = true
		if len(o.indexes) > 0 && strings.HasPrefix(v.name, introducedPrefix) && !strings.HasPrefix(o.name, introducedPrefix) {
			v.name = o.name + subscript(o.indexes, int64(place))
		}
	}
}

// introducedPrefix starts the names that MiniZinc makes up.
const introducedPrefix = "X_INTRODUCED_"

func subscript(indexes []span, place int64) string {
	parts := make([]string, len(indexes))
	for i, dimension := range slices.Backward(indexes) {
		size := dimension.last - dimension.first + 1
		parts[i], place = strconv.FormatInt(dimension.first+place%size, 10), place/size
	}
	return "[" + strings.Join(parts, ",") + "]"
}
