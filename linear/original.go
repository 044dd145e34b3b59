package linear

import (
	"encoding/binary"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A system holds its problem twice. The engine reads the model, in which rows are merged and scaled
// to integers. Solutions and certificates are checked against the original, which is recorded
// before any of that and with no arithmetic, so a fault in the scaling cannot hide itself.

// An original is the bounds, rows and objective of a system as the caller wrote them.
type original struct {
	domains   []ends                     // by variable
	wide      map[Var]intervals.Interval // the domains that ends cannot hold
	ranges    map[Var]Range              // of the real variables, whose domains are these rounded outwards
	rows      []byte                     // varints, about five bytes a term; only ever appended to
	large     []Number                   // the numbers of rows that need more than 64 bits
	objective Objective
}

// ends is an interval in two words.
type ends struct{ lower, upper int64 }

const openEnd = math.MinInt64

// packEnd returns the word for an end of an interval, or false if there is no such word.
func packEnd(n intervals.Int, closed bool) (int64, bool) {
	if !closed {
		return openEnd, true
	}
	small, fits := n.Int64()
	return small, fits && small != openEnd
}

func (o *original) addVar(domain intervals.Interval) {
	o.domains = append(model.Roomy(o.domains, 1), ends{})
	o.setDomain(Var(len(o.domains)-1), domain)
}

func (o *original) setDomain(x Var, domain intervals.Interval) {
	lower, lowerFits := packEnd(domain.Lower())
	upper, upperFits := packEnd(domain.Upper())
	o.domains[x] = ends{lower, upper}
	if lowerFits && upperFits {
		delete(o.wide, x)
		return
	}
	if o.wide == nil {
		o.wide = map[Var]intervals.Interval{}
	}
	o.wide[x] = domain
}

func (o *original) domain(x Var) intervals.Interval {
	if domain, isWide := o.wide[x]; isWide {
		return domain
	}
	switch e := o.domains[x]; {
	case e.lower == openEnd && e.upper == openEnd:
		return intervals.All()
	case e.lower == openEnd:
		return intervals.AtMost(intervals.Of(e.upper))
	case e.upper == openEnd:
		return intervals.AtLeast(intervals.Of(e.lower))
	default:
		return intervals.New(e.lower, e.upper)
	}
}

func (o *original) setRange(x Var, r Range) {
	if o.ranges == nil {
		o.ranges = map[Var]Range{}
	}
	o.ranges[x] = r
}

func (o *original) isReal(x Var) bool {
	_, isReal := o.ranges[x]
	return isReal
}

func (o *original) rangeOf(x Var) Range {
	if r, isReal := o.ranges[x]; isReal {
		return r
	}
	return RangeOf(o.domain(x))
}

// keepVars drops all but the first n variables. No row may have the others.
func (o *original) keepVars(n int) {
	for x := n; x < len(o.domains); x++ {
		delete(o.wide, Var(x))
		delete(o.ranges, Var(x))
	}
	o.domains = o.domains[:n]
}

// clone returns an original that starts as o does, and changes independently of it.
func (o *original) clone() original {
	return original{
		domains: slices.Clone(o.domains), wide: maps.Clone(o.wide), ranges: maps.Clone(o.ranges),
		rows: slices.Clip(o.rows), large: slices.Clip(o.large), objective: o.objective,
	}
}

// A row is recorded as its shape, then such limits and condition as it has, then the number
// of its terms and each term. A number is its denominator and numerator, or 0 and an index into large.
type shape byte

const (
	hasLower shape = 1 << iota
	hasUpper
	strictLower
	strictUpper
	conditional
	whenOne
)

func (s shape) has(part shape) bool { return s&part != 0 }

func (s shape) when(holds bool) shape {
	if holds {
		return s
	}
	return 0
}

func (o *original) addRow(c Constraint) {
	const roomPerTerm = 8 // bytes; append finds more if they are too few
	s := hasLower.when(c.Lower.set) | strictLower.when(c.Lower.strict) | conditional.when(c.when.set) |
		hasUpper.when(c.Upper.set) | strictUpper.when(c.Upper.strict) | whenOne.when(c.when.one)
	text := append(model.Roomy(o.rows, roomPerTerm*(len(c.Sum)+2)), byte(s))
	if c.Lower.set {
		text = o.appendNumber(text, c.Lower.value)
	}
	if c.Upper.set {
		text = o.appendNumber(text, c.Upper.value)
	}
	if c.when.set {
		text = binary.AppendUvarint(text, uint64(c.when.x))
	}
	text = binary.AppendUvarint(text, uint64(len(c.Sum)))
	for _, t := range c.Sum {
		text = o.appendNumber(binary.AppendUvarint(text, uint64(t.Var)), t.Coef)
	}
	o.rows = text
}

func (o *original) appendNumber(text []byte, a Number) []byte {
	num, numFits := a.num.Int64()
	den, denFits := a.Den().Int64()
	if !numFits || !denFits {
		num, den = int64(len(o.large)), 0
		o.large = append(o.large, a)
	}
	return binary.AppendVarint(binary.AppendUvarint(text, uint64(den)), num)
}

// allRows yields the rows in order. Each sum is valid until the next is yielded.
func (o *original) allRows() iter.Seq2[Row, Constraint] {
	return func(yield func(Row, Constraint) bool) {
		in := rowReader{text: o.rows, large: o.large}
		for r := Row(0); len(in.text) > 0; r++ {
			if !yield(r, in.row()) {
				return
			}
		}
	}
}

// A rowReader is the inverse of [original.addRow].
type rowReader struct {
	text  []byte
	large []Number
	sum   Expr // scratch
}

func (in *rowReader) row() (c Constraint) {
	s := shape(in.natural())
	if s.has(hasLower) {
		c.Lower = Limit{value: in.number(), set: true, strict: s.has(strictLower)}
	}
	if s.has(hasUpper) {
		c.Upper = Limit{value: in.number(), set: true, strict: s.has(strictUpper)}
	}
	if s.has(conditional) {
		c.when = condition{x: Var(in.natural()), set: true, one: s.has(whenOne)}
	}
	terms := int(in.natural())
	in.sum = slices.Grow(in.sum[:0], terms)
	for range terms {
		x := Var(in.natural())
		in.sum = append(in.sum, Term{Coef: in.number(), Var: x})
	}
	c.Sum = in.sum
	return c
}

func (in *rowReader) natural() uint64 {
	n, size := binary.Uvarint(in.text)
	in.text = in.text[size:]
	return n
}

func (in *rowReader) number() Number {
	den := in.natural()
	num, size := binary.Varint(in.text)
	in.text = in.text[size:]
	switch den {
	case 0:
		return in.large[num]
	case 1:
		return Int(num)
	}
	return Number{num: intervals.Of(num), den: intervals.Of(int64(den))}
}
