package flatzinc

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A param is the type of an argument.
type param struct {
	shape  shape
	kind   kind
	mayVar bool
}

var (
	oneBool        = param{scalarShape, boolKind, true}
	oneInt         = param{scalarShape, intKind, true}
	oneFloat       = param{scalarShape, floatKind, true}
	bools          = param{arrayShape, boolKind, true}
	ints           = param{arrayShape, intKind, true}
	floats         = param{arrayShape, floatKind, true}
	constantInt    = param{scalarShape, intKind, false}
	constantInts   = param{arrayShape, intKind, false}
	constantFloats = param{arrayShape, floatKind, false}
	constantSet    = param{setShape, intKind, false}
)

func (p param) admits(a argument) bool {
	return a.shape == p.shape && !slices.ContainsFunc(a.atoms, func(a atom) bool { return a.kind > p.kind || a.isVar && !p.mayVar })
}

// String returns p as MiniZinc writes it.
func (p param) String() string {
	text := [...]string{scalarShape: "", arrayShape: "array of ", setShape: "set of "}[p.shape]
	if p.mayVar {
		text += "var "
	}
	return text + [...]string{boolKind: "bool", intKind: "int", floatKind: "float"}[p.kind]
}

// A predicate is a constraint that a file may call. It has either state or post.
type predicate struct {
	name   string
	params []param
	// validate, if it is there, finds what is wrong with arguments that are of the right types.
	validate func([]argument) error
	// state is for a predicate that can be reified.
	state func(*compiler, []argument) statement
	post  func(*compiler, []argument)
	// holds is the meaning, against which solutions are checked.
	holds func(point, []argument) bool
}

// A form is one spelling of a predicate, such as int_le_reif.
type form struct {
	*predicate
	spelling    string
	reification reification
}

// forms has every supported constraint by its name.
var forms = map[string]form{}

func init() {
	for _, p := range predicates() {
		forms[p.name] = form{p, p.name, plain}
		if p.state == nil {
			continue
		}
		forms[p.name+"_imp"] = form{p, p.name + "_imp", halfReified}
		if !slices.Contains(p.params, oneFloat) { // the opposite of a limit on floats is a strict one
			forms[p.name+"_reif"] = form{p, p.name + "_reif", reified}
		}
	}
}

// connectives are reified by one more argument, with no change of name.
var connectives = []string{"bool_and", "bool_or", "bool_xor", "array_bool_and", "array_bool_or"}

// bind makes c, which has all its arguments, a call of f. Its error reads on from the name of f.
func (f form) bind(c *call) error {
	c.predicate, c.reification = f.predicate, f.reification
	n := len(f.params)
	if c.reification == plain && len(c.args) > n && slices.Contains(connectives, f.name) {
		c.reification = reified
	}
	if c.reification != plain {
		n++
	}
	if len(c.args) != n {
		return fmt.Errorf("takes %d arguments, not %d", n, len(c.args))
	}
	for i, arg := range c.args {
		want := oneBool
		if i < len(f.params) {
			want = f.params[i]
		}
		if !want.admits(arg) {
			return fmt.Errorf("needs the type %v for argument %d", want, i+1)
		}
	}
	if c.reification != plain {
		c.args, c.control = c.args[:n-1], c.args[n-1].one()
	}
	if f.validate != nil {
		return f.validate(c.args)
	}
	return nil
}

// equalLengths returns a test that the first n arguments are equally long.
func equalLengths(n int) func([]argument) error {
	return func(args []argument) error {
		if slices.ContainsFunc(args[:n], func(a argument) bool { return len(a.atoms) != len(args[0].atoms) }) {
			return errors.New("needs arrays of equal length")
		}
		return nil
	}
}

const useLibrary = `compile the model with "minizinc --solver cinch", after "cinch setup minizinc"`

func whyUnsupported(name string) string {
	base, isReified := strings.CutSuffix(name, "_reif")
	base = strings.TrimSuffix(base, "_imp")
	_, isKnown := forms[base]
	switch {
	case !strings.HasPrefix(name, "float_"), slices.Contains([]string{"float_abs", "float_min", "float_max", "float_dom"}, name):
		return useLibrary
	case strings.HasSuffix(base, "_lt"), strings.HasSuffix(base, "_ne"), isReified && isKnown:
		return "it needs a strict limit on floats"
	}
	return "floats must be linear"
}
