package proof

import (
	"encoding/binary"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// A rule is the way in which a line is justified.
type rule uint8

const (
	premise    rule = iota
	assumption      // asm
	sum             // lin
	rounding        // rnd
	unsplit         // uns; its uses are the conclusion and the assumption of one case, then of the other
	bySolution      // sol
)

// A form is the multiple of a line a·x ≤ b that the certificate shows.
//
// VIPR wants the two sides of a split as a·x ≤ b and a·x ≥ b + 1, and the conclusions of its
// cases facing one way. Both hold if every line is shown with a positive first coefficient.
type form uint8

const (
	atMost         form = iota // a·x ≤ b
	atLeast                    // −a·x ≥ −b
	onObjective                // −cost ≤ b, as a bound on OBJ; the terms are not stored
	underObjective             // cost ≤ b, likewise
)

func (f form) isObjective() bool { return f >= onObjective }

// A step is a line and its justification.
type step struct {
	rule    rule
	form    form
	uses    []Use
	divisor intervals.Int // of the multipliers of a sum or a rounding
	terms   []cuts.Term
	upper   intervals.Int
	per     intervals.Int // the denominator of upper, in the forms on OBJ
}

// formOf returns the form of q. A frame keeps the order of the variables, so it does not matter whose they are.
func formOf(q cuts.Inequality) form {
	if len(q.Terms) == 0 {
		if q.IsContradiction() {
			return atLeast
		}
		return atMost
	}
	first := q.Terms[0]
	for _, t := range q.Terms[1:] {
		if t.Var < first.Var {
			first = t
		}
	}
	if first.Coef.Sign() < 0 {
		return atLeast
	}
	return atMost
}

func (r rule) hasMultipliers() bool { return r == sum || r == rounding }

// appendTo encodes s, with the lines that it uses first, since trimming reads no further.
func (s *step) appendTo(buf []byte, outer []cuts.Var) []byte {
	buf = binary.AppendUvarint(buf, uint64(len(s.uses)))
	for _, u := range s.uses {
		buf = binary.AppendUvarint(buf, uint64(u.Line))
	}
	buf = append(buf, byte(s.rule)<<4|byte(s.form))
	if s.rule.hasMultipliers() {
		buf = appendInt(buf, s.divisor)
		for _, u := range s.uses {
			buf = appendInt(buf, u.Multiplier)
		}
	}
	buf = appendInt(buf, s.upper)
	if s.form.isObjective() {
		return appendInt(buf, s.per)
	}
	for _, t := range s.terms {
		if outer != nil {
			t.Var = outer[t.Var]
		}
		buf = appendInt(binary.AppendUvarint(buf, uint64(t.Var)), t.Coef)
	}
	return buf
}

// appendInt encodes a small n as the varint 2n, and a large one as the varint 1, its digits and a zero byte.
func appendInt(buf []byte, n intervals.Int) []byte {
	if small, ok := n.Int64(); ok && small<<1>>1 == small {
		return binary.AppendVarint(buf, small<<1)
	}
	buf, _ = n.AppendText(binary.AppendVarint(buf, 1))
	return append(buf, 0)
}

// A record is what is left to read of an encoded step.
type record []byte

func (r *record) natural() uint64 {
	n, size := binary.Uvarint(*r)
	*r = (*r)[size:]
	return n
}

func (r *record) integer() intervals.Int {
	small, size := binary.Varint(*r)
	*r = (*r)[size:]
	if small&1 == 0 {
		return intervals.Of(small >> 1)
	}
	end := 0
	for (*r)[end] != 0 {
		end++
	}
	n, _ := intervals.Parse(string((*r)[:end]))
	*r = (*r)[end+1:]
	return n
}

// decode reads the whole record into s, whose slices it reuses.
func (r record) decode(s *step) {
	s.uses, s.terms = s.uses[:0], s.terms[:0]
	for range r.natural() {
		s.uses = append(s.uses, Use{Line: Line(r.natural())})
	}
	s.rule, s.form, r = rule(r[0]>>4), form(r[0]&15), r[1:]
	if s.rule.hasMultipliers() {
		s.divisor = r.integer()
		for i := range s.uses {
			s.uses[i].Multiplier = r.integer()
		}
	}
	s.upper = r.integer()
	if s.form.isObjective() {
		s.per = r.integer()
	}
	for len(r) > 0 {
		x := cuts.Var(r.natural())
		s.terms = append(s.terms, cuts.Term{Coef: r.integer(), Var: x})
	}
}
