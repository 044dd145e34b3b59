// Package nl reads AMPL's .nl format, in text and in binary, and writes the .sol file that answers one.
// David M. Gay describes them in "Writing .nl Files" and "Hooking Your Solver to AMPL".
//
// After its header, a file is a sequence of segments, each of which starts with a letter. A row or an
// objective comes in two parts, which are summed: a list of linear terms, and an expression tree.
package nl

import (
	"cmp"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/build"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A segment is known by its letter, and by the row, objective or variable that it is about.
type segment struct {
	letter byte
	index  int32
}

type reader struct {
	*parser
	header
	model  *build.Builder
	labels labels
	chosen int // the objective

	seen        map[segment]bool
	current     segment
	constants   map[linear.Row]linear.Number // from the trees
	definitions map[int]affine               // by defined variable
	copied      int64                        // terms, in working out the trees

	// What has been read of the things that the header counts:
	rowTrees, rowTermsRead, objectiveTermsRead int
}

// Read reads a whole file. It returns the system and, by row, the line with the row's limits.
func Read(s *scan.Scanner) (*linear.System, []int, error) {
	r := &reader{
		model: build.New(s), chosen: max(s.Options.Objective, 1) - 1,
		seen: map[segment]bool{}, constants: map[linear.Row]linear.Number{}, definitions: map[int]affine{},
	}
	r.parser, r.header = readHeader(s)
	if err := cmp.Or(r.err, r.unsupported); err != nil {
		return nil, nil, err
	}
	switch {
	case s.Options.Objective > r.objectives:
		return nil, nil, s.Errorf(r.sizesAt, "there is no objective %d: the model has %d", s.Options.Objective, r.objectives)
	case s.Options.Objective == 0 && r.objectives > 1:
		s.Caveatf(r.sizesAt, "only the first of the %d objectives is used", r.objectives)
	}
	r.labels = readLabels(s, r.header)
	for r.err == nil {
		letter, err := r.in.letter()
		if errors.Is(err, io.EOF) {
			r.checkComplete()
			break
		}
		r.check(err)
		r.readSegment(letter)
	}
	if r.err != nil {
		return nil, nil, r.err
	}
	for row, constant := range r.constants {
		limits := &r.model.Rows[row]
		limits.Lower, limits.Upper = less(limits.Lower, constant), less(limits.Upper, constant)
	}
	return r.model.Finish()
}

func less(limit linear.Limit, amount linear.Number) linear.Limit {
	if value, ok := limit.Value(); ok {
		return linear.Inclusive(value.Sub(amount))
	}
	return limit
}

func (r *reader) readSegment(letter byte) {
	switch letter {
	case 'b':
		r.readBounds()
	case 'r':
		r.readLimits()
	case 'J':
		row := linear.Row(r.begin(letter, r.index("row", r.rows)))
		r.rowTermsRead += r.readTerms(func(t linear.Term) { r.model.AddTerm(row, t) })
	case 'G':
		objective := r.begin(letter, r.index("objective", r.objectives))
		r.objectiveTermsRead += r.readTerms(func(t linear.Term) { r.addToObjective(objective, t) })
	case 'C':
		r.readRowTree()
	case 'O':
		r.readObjectiveTree()
	case 'V':
		r.readDefinition()
	case 'x':
		r.readInitialValues()
	case 'd': // initial duals
		for range r.entries() {
			r.index("row", r.rows)
			r.advice()
		}
	case 'k', 'K': // the lengths of the columns
		for range r.entries() {
			r.count()
		}
	case 'S':
		r.readSuffix()
	default:
		r.failf("expected the letter of a segment, found %s", scan.Quote([]byte{letter}))
	}
}

// begin starts a segment that a file may have only once, and returns its index.
func (r *reader) begin(letter byte, index int) int {
	r.current = segment{letter, int32(index)}
	if r.seen[r.current] {
		r.failf("this %c segment repeats an earlier one", letter)
	}
	r.seen[r.current] = true
	return index
}

// lines ends the first line of a segment, and yields once for each of the n that follow.
func (r *reader) lines(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		r.endLine()
		for i := range r.times(n) {
			if !yield(i) {
				return
			}
			r.endLine()
		}
	}
}

// entries is lines for a segment whose first line ends with their count.
func (r *reader) entries() func(func(int) bool) { return r.lines(r.count()) }

func (r *reader) term() linear.Term {
	x := linear.Var(r.index("variable", r.variables))
	return linear.Term{Var: x, Coef: r.number()}
}

// readTerms passes on those terms of a list that are not zero, and returns the length of the list.
func (r *reader) readTerms(add func(linear.Term)) (n int) {
	for range r.entries() {
		if t := r.term(); t.Coef.Sign() != 0 {
			add(t)
		}
		n++
	}
	return n
}

func (r *reader) addToObjective(objective int, t linear.Term) {
	if objective == r.chosen {
		r.model.Objective.Sum = append(r.model.Objective.Sum, t)
	}
}

func (r *reader) readRowTree() {
	row := linear.Row(r.begin('C', r.index("row", r.rows)))
	r.endLine()
	tree := r.tree()
	for _, t := range tree.terms {
		r.model.AddTerm(row, t)
	}
	if tree.constant.Sign() != 0 {
		r.constants[row] = tree.constant
	}
	r.rowTrees++
}

func (r *reader) readObjectiveTree() {
	objective := r.begin('O', r.index("objective", r.objectives))
	maximize := r.count() != 0
	r.endLine()
	tree := r.tree()
	for _, t := range tree.terms {
		r.addToObjective(objective, t)
	}
	if objective == r.chosen {
		r.model.Objective.Maximize, r.model.Objective.Constant = maximize, tree.constant
	}
}

func (r *reader) readDefinition() {
	x := r.begin('V', r.index("variable", r.variables+r.defined))
	if x < r.variables {
		r.failf("variable %d is no defined variable: those are numbered from %d", x, r.variables)
	}
	var sum affine
	terms := r.count()
	r.count() // where it is used
	for range r.lines(terms) {
		r.addVariable(&sum, r.index("variable", r.variables+r.defined), r.number())
	}
	r.addNode(&sum, one, 0)
	sum = sum.merged()
	r.keep(r.CheckComputed(sum.constant, r.in.pos())) // a chain of sums can double a number at each link
	for _, t := range sum.terms {
		r.keep(r.CheckComputed(t.Coef, r.in.pos()))
	}
	r.definitions[x] = sum
}

// limits reads a line of the b or the r segment, with limit to turn a number into one.
func (r *reader) limits(limit func(scan.Extended, scan.Side, scan.Pos) (linear.Limit, error)) (lower, upper linear.Limit) {
	on := func(side scan.Side, value scan.Extended) linear.Limit {
		l, err := limit(value, side, r.in.pos())
		r.keep(err)
		return l
	}
	switch kind := r.letter(); kind {
	case '0':
		lower = on(scan.Lower, r.extended())
		upper = on(scan.Upper, r.extended())
	case '1':
		upper = on(scan.Upper, r.extended())
	case '2':
		lower = on(scan.Lower, r.extended())
	case '3': // free
	case '4':
		value := r.extended()
		lower, upper = on(scan.Lower, value), on(scan.Upper, value)
	case '5':
		r.failf("the model has complementarity constraints, which are not supported")
	default:
		r.failf("expected a kind of limit from 0 to 4, found %s", scan.Quote([]byte{kind}))
	}
	return lower, upper
}

func (r *reader) readLimits() {
	r.begin('r', 0)
	for i := range r.lines(r.rows) {
		lower, upper := r.limits(r.Limit)
		r.model.AddRow(build.Row{Name: r.labels.row(i), Line: r.in.pos().Line, Lower: lower, Upper: upper})
	}
}

func (r *reader) readBounds() {
	r.begin('b', 0)
	for x := range r.lines(r.variables) {
		lower, upper := r.limits(r.model.Bound)
		if r.binaries.has(x) {
			if value, ok := lower.Value(); !ok || value.Sign() < 0 {
				lower = linear.Inclusive(linear.Int(0))
			}
			if value, ok := upper.Value(); !ok || value.Cmp(one) > 0 {
				upper = linear.Inclusive(one)
			}
		}
		added := r.model.AddColumn([]byte(r.labels.variable(x)), r.in.pos())
		column := &r.model.Columns[added]
		column.Lower, column.Upper = lower, upper
		column.Integer = slices.ContainsFunc(r.integers, func(group span) bool { return group.has(x) })
	}
}

func (r *reader) readInitialValues() {
	r.begin('x', 0)
	r.Initial = map[string]linear.Number{}
	for range r.entries() {
		x, value := r.index("variable", r.variables), r.advice()
		if r.err == nil && !math.IsNaN(value) && !math.IsInf(value, 0) {
			r.Initial[r.labels.variable(x)], _ = linear.Decimal(strconv.FormatFloat(value, 'g', -1, 64)) // any finite double is one
		}
	}
}

// readSuffix passes over values that are attached to variables, rows or objectives.
// They are advice to a solver, except for those that declare special ordered sets.
func (r *reader) readSuffix() {
	kind, n := r.count(), r.count()
	name, err := r.in.name()
	r.check(err)
	for range r.lines(n) {
		r.count()
		var isSet bool
		if kind&realSuffix != 0 {
			isSet = r.advice() != 0
		} else {
			isSet = r.integer(longSize) != 0
		}
		if isSet && (name == "sosno" || name == "sos") {
			r.failf("the model has SOS constraints (the suffix %s), which are not supported", name)
		}
	}
}

// realSuffix is the bit in the kind of a suffix that says that its values need not be whole.
const realSuffix = 4

// checkComplete refuses a file that lacks something which its header promises. No mark shows where one ends.
func (r *reader) checkComplete() {
	var lacks string
	switch {
	case len(r.model.Columns) < r.variables:
		lacks = "the bounds of its variables"
	case len(r.model.Rows) < r.rows:
		lacks = "the limits of its rows"
	case r.objectives > 0 && !r.seen[segment{'O', int32(r.chosen)}]:
		lacks = "its objective"
	case r.rowTrees < r.nonlinearRows, r.rowTermsRead < r.rowTerms, r.objectiveTermsRead < r.objectiveTerms:
		lacks = "some of the terms that its header counts"
	default:
		return
	}
	r.failf("the file ends without %s, so it may be cut off", lacks)
}
