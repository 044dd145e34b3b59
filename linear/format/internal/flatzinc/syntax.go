package flatzinc

import (
	"cmp"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A program is a file as it was written, with its names looked up.
type program struct {
	vars      []variable
	floats    []linear.Number // the constants of that type
	calls     []call
	outputs   []output
	goal      goal
	objective atom
	search    []annotation
}

type goal uint8

const (
	satisfy goal = iota
	minimize
	maximize
)

// A kind is the type of a single value. A value can stand where one of a later kind is expected.
type kind uint8

const (
	boolKind kind = iota
	intKind
	floatKind
)

// A varID is a place among the variables of a program.
type varID int32

type variable struct {
	name         string
	line         int
	kind         kind
	isIntroduced bool         // by MiniZinc, and not by the author of the model
	isShown      bool         // it is part of the output
	values       set          // unless it is a float; nil if any integer will do
	limits       linear.Range // of a float
}

// An atom is a constant or a variable.
type atom struct {
	n     int64 // the value, with 1 for true; or a varID; or a place among the floats
	kind  kind
	isVar bool
}

func integer(n int64) atom { return atom{n: n, kind: intKind} }

func (a atom) id() varID { return varID(a.n) }

// number returns the value of a constant.
func (p *program) number(a atom) linear.Number {
	if a.kind == floatKind {
		return p.floats[a.n]
	}
	return linear.Int(a.n)
}

type shape uint8

const (
	scalarShape shape = iota
	arrayShape
	setShape
	setArrayShape // may be declared, but no supported constraint takes one
)

// An argument is the value of an expression.
type argument struct {
	atoms []atom // of a set: the two ends of each range
	shape shape
}

func scalar(a atom) argument { return argument{atoms: []atom{a}} }

// one returns the value of a scalar.
func (a argument) one() atom { return a.atoms[0] }

// ints returns the values of an array of integer constants.
func (a argument) ints() []int64 {
	values := make([]int64, len(a.atoms))
	for i, element := range a.atoms {
		values[i] = element.n
	}
	return values
}

// A span is the integers from first to last.
type span struct{ first, last int64 }

// A set is spans in order. None is empty, and there is a gap between any two.
type set []span

func (a argument) set() set {
	var spans set
	for ends := range slices.Chunk(a.atoms, 2) {
		spans = append(spans, span{ends[0].n, ends[1].n})
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.first, b.first) })
	merged := make(set, 0, len(spans))
	for _, s := range spans {
		switch n := len(merged) - 1; {
		case s.first > s.last:
		case n >= 0 && (merged[n].last == math.MaxInt64 || s.first <= merged[n].last+1):
			merged[n].last = max(merged[n].last, s.last)
		default:
			merged = append(merged, s)
		}
	}
	return merged
}

// hull returns the least interval that holds s. For nil, which is no limit, that is all integers.
func (s set) hull() intervals.Interval {
	switch {
	case s == nil:
		return intervals.All()
	case len(s) == 0:
		return intervals.New(1, 0)
	}
	return intervals.New(s[0].first, s[len(s)-1].last)
}

// members lists s, unless it has more than most.
func (s set) members(most int) (all []int64, ok bool) {
	for _, part := range s {
		if uint64(part.last-part.first) >= uint64(most-len(all)) { //nolint:gosec // the difference is right modulo 2⁶⁴
			return nil, false
		}
		for i := range part.last - part.first + 1 {
			all = append(all, part.first+i)
		}
	}
	return all, true
}

// A call is a constraint item.
type call struct {
	*predicate
	args        []argument // without the control
	control     atom       // the Boolean that a reified call is tied to
	reification reification
	wantsDomain bool   // it is annotated to rule out single values, and not only ends
	label       string // the name that the model gives it, if any
	at          scan.Pos
}

type reification uint8

const (
	plain       reification = iota
	reified                 // the control is true exactly if the predicate holds
	halfReified             // if the control is true, the predicate holds
)

// An output is a variable or an array that is printed with each solution.
type output struct {
	name    string
	value   argument
	indexes []span // of an array, by dimension
}

// An annotation is a call, a bare name, a list of annotations, or a value.
type annotation struct {
	name  string
	parts []annotation
	value argument
}
