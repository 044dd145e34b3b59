package flatzinc

import (
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// Most variables of a FlatZinc file only name something: that x = 3, that b is false, or x + 1.
// Such a variable becomes that literal or view, and the call that defines it is not posted.

// A binder gives each variable of the file its binding.
type binder struct {
	*compiler
	definitions []*call // by varID; nil if it needs a variable of its own
	states      []bindingState
	firstNodes  map[varID]int64 // of a successor in a circuit: the index of the first node
}

type bindingState uint8

const (
	unbound bindingState = iota
	waiting              // for the variables in its definition
	bound
)

func (c *compiler) bindVariables() {
	b := binder{c, make([]*call, len(c.vars)), make([]bindingState, len(c.vars)), map[varID]int64{}}
	for i := range c.calls {
		if call := &c.calls[i]; namesLiteral(call) {
			b.offer(call, call.control)
		}
	}
	for i := range c.calls {
		b.offerAlias(&c.calls[i])
	}
	for id := range c.vars {
		b.bind(varID(id))
	}
}

// namesLiteral reports whether a call is a reified comparison of one variable with constants.
func namesLiteral(c *call) bool {
	if c.reification != reified || !slices.Contains(c.params, oneInt) || slices.Contains(c.params, constantSet) {
		return false
	}
	vars := 0
	for _, arg := range c.args {
		for _, a := range arg.atoms {
			if a.isVar {
				vars++
			}
		}
	}
	return vars <= 1
}

// mayReplace reports whether a variable may go without one of its own name and values.
func (b *binder) mayReplace(a atom) bool {
	return a.isVar && b.definitions[a.id()] == nil && (b.isLean || b.vars[a.id()].isIntroduced && !b.vars[a.id()].isShown)
}

func (b *binder) offer(definition *call, a atom) bool {
	ok := b.mayReplace(a)
	if ok {
		b.definitions[a.id()] = definition
	}
	return ok
}

// An equation is coefs·terms = constant.
type equation struct {
	coefs    [2]int64
	terms    [2]atom
	constant int64
}

// equationOf returns a call as an equation of two integers, if it is one.
func equationOf(c *call) (e equation, ok bool) {
	if c.reification != plain {
		return e, false
	}
	switch c.name {
	case "bool2int", "int_eq", "bool_eq":
		return equation{[2]int64{1, -1}, [2]atom{c.args[0].one(), c.args[1].one()}, 0}, true
	case "bool_not", "bool_ne", "bool_xor":
		return equation{[2]int64{1, 1}, [2]atom{c.args[0].one(), c.args[1].one()}, 1}, true
	case "int_lin_eq":
		if len(c.args[0].atoms) == 2 && !c.args[2].one().isVar {
			return equation{[2]int64(c.args[0].ints()), [2]atom(c.args[1].atoms), c.args[2].one().n}, true
		}
	}
	return e, false
}

// offerAlias lets an equation define one of its variables, the later if it can. It also notes the successors of circuits.
func (b *binder) offerAlias(c *call) {
	if c.name == circuitName || c.name == subcircuitName {
		for _, a := range c.args[0].atoms {
			if b.mayReplace(a) {
				b.firstNodes[a.id()] = c.args[1].one().n
			}
		}
	}
	e, ok := equationOf(c)
	if !ok {
		return
	}
	later := 1
	if e.terms[0].kind == e.terms[1].kind && e.terms[0].n > e.terms[1].n {
		later = 0
	}
	for _, i := range [...]int{later, 1 - later} {
		if (e.coefs[i] == 1 || e.coefs[i] == -1) && b.offer(c, e.terms[i]) {
			return
		}
	}
}

// bind binds a variable, after those in its definition. One that is met again on the way gets a variable of its own.
func (b *binder) bind(id varID) {
	definition := b.definitions[id]
	switch {
	case b.states[id] == bound:
		return
	case b.states[id] == waiting || definition == nil:
		b.states[id] = bound
		b.declare(id)
		return
	}
	b.states[id] = waiting
	e, isAlias := equationOf(definition)
	if isAlias {
		if !e.terms[1].isVar || e.terms[1].id() != id || e.coefs[1] != 1 && e.coefs[1] != -1 {
			slices.Reverse(e.terms[:])
			slices.Reverse(e.coefs[:])
		}
		b.bindAll(e.terms[:1])
	} else {
		for _, arg := range definition.args {
			b.bindAll(arg.atoms)
		}
	}
	if b.states[id] == bound {
		return
	}
	b.states[id], b.isAbsorbed[definition] = bound, true
	b.begin(definition)
	if isAlias {
		b.bindings[id] = b.solved(e)
	} else {
		b.bindings[id] = binding{literal: b.reify(definition.state(b.compiler, definition.args)), isLiteral: true}
	}
	b.restrict(id)
}

func (b *binder) bindAll(atoms []atom) {
	for _, a := range atoms {
		if a.isVar {
			b.bind(a.id())
		}
	}
}

// solved returns the binding for the second term of e, whose coefficient is 1 or −1.
func (b *binder) solved(e equation) binding {
	sign := intervals.Of(e.coefs[1])
	scale, offset := intervals.Of(e.coefs[0]).Mul(sign).Neg(), intervals.Of(e.constant).Mul(sign)
	if from := e.terms[0]; from.isVar && b.bindings[from.id()].isLiteral {
		switch {
		case scale.Equal(one) && offset.IsZero():
			return b.bindings[from.id()]
		case scale.Equal(one.Neg()) && offset.Equal(one):
			return binding{literal: b.literal(from).Not(), isLiteral: true}
		}
	}
	return binding{view: b.view(e.terms[0]).times(scale).plus(offset)}
}

// restrict imposes the declared values of a variable on what stands for it.
func (b *binder) restrict(id varID) {
	values := b.vars[id].values
	if values == nil || b.bindings[id].isLiteral && intervals.New(0, 1).Within(values.hull()) && len(values) == 1 {
		return
	}
	v := b.view(atom{n: int64(id), isVar: true})
	if len(values) > 0 && b.isLean && !v.isConstant() {
		first, last := b.atLeast(v, intervals.Of(values[0].first)), b.atMost(v, intervals.Of(values[len(values)-1].last))
		if narrowed := b.Domain(v.x).Intersect(first.Interval()).Intersect(last.Interval()); !narrowed.IsEmpty() {
			b.SetDomain(v.x, narrowed)
		}
	}
	membership{v, values}.require(b.compiler, b.always)
}

// mostListed limits the values of a domain with gaps that are listed one by one.
const mostListed = 1 << 12

// declare gives a variable of the file one of its own. That of a successor in a circuit counts from 0, as the constraint does.
func (b *binder) declare(id varID) {
	v := &b.vars[id]
	b.mark(v.line)
	b.name = "the values of " + v.name
	if v.kind == floatKind {
		b.bindings[id].view = whole(b.Real(v.name, v.limits))
		return
	}
	name, domain, shift := v.name, v.values.hull(), int64(0)
	members, isListed := []int64(nil), false
	if first := b.firstNodes[id]; len(v.values) > 1 || first != 0 {
		members, isListed = v.values.members(mostListed)
		if isListed && len(members) > 0 && first != 0 && intervals.Of(first).BitLen() < 32 && domain.Within(intervals.New(-1<<32, 1<<32)) {
			name, shift = fmt.Sprintf("~%s%+d", name, -first), first
		}
	}
	var x linear.Var
	switch {
	case domain.IsEmpty(): // constraints are spared a variable with no value
		x = b.Var(name, intervals.New(0, 0))
	case isListed && len(members) > 0:
		for i := range members {
			members[i] -= shift
		}
		x = b.VarIn(name, members...)
	default:
		x = b.Var(name, domain)
	}
	b.bindings[id].view = whole(x).plus(intervals.Of(shift))
	if domain.IsEmpty() || len(v.values) > 1 && !isListed {
		membership{whole(x), v.values}.require(b.compiler, b.always)
	}
}
