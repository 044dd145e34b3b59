package mps

import (
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/build"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A rowID is the place of a row in the ROWS section, N rows included.
type rowID int32

// A rowKind is the letter of a row in the ROWS section.
type rowKind uint8

const (
	objective rowKind = iota // the N that OBJNAME gives, or else the first
	dropped                  // any other N
	atMost                   // L
	atLeast                  // G
	equal                    // E
)

type row struct {
	kind      rowKind
	index     linear.Row // in the model, unless it is an N row
	last      linear.Var // the last column with an entry in it, or -1
	rhs, span *value     // from RHS and RANGES
}

// A value is a number that is given for a row.
type value struct {
	scan.Extended
	at scan.Pos
}

// declareRow is the ROWS section.
func (r *reader) declareRow(fields []field) error {
	if len(fields) != 2 {
		return r.misshapen(fields, 2, "a type and the name of a row")
	}
	letter, name := fields[0], fields[1]
	added := row{last: -1}
	switch {
	case scan.Is(letter.text, "L"):
		added.kind = atMost
	case scan.Is(letter.text, "G"):
		added.kind = atLeast
	case scan.Is(letter.text, "E"):
		added.kind = equal
	case !scan.Is(letter.text, "N"):
		return r.Errorf(letter.at, "expected the row type N, L, G or E, found %s", letter)
	case r.hasObjective, r.nameHeading.Line != 0 && r.objectiveName != string(name.text):
		added.kind = dropped
	}
	label := string(name.text)
	if _, taken := r.rowByName.Get(label); taken {
		return r.Errorf(name.at, "the row %s is declared twice", name)
	}
	if added.kind == objective || added.kind == dropped {
		r.hasObjective = r.hasObjective || added.kind == objective
	} else {
		added.index = r.model.AddRow(build.Row{Name: label, Line: name.at.Line})
	}
	r.rowByName.Put(label, rowID(len(r.rows)))
	r.rows = append(model.Roomy(r.rows, 1), added)
	return nil
}

// misshapen returns the error for a line with the wrong number of fields, of which there may be most.
func (r *reader) misshapen(fields []field, most int, form string) error {
	if len(fields) > most {
		return r.Errorf(fields[most].at, "expected only %s, found also %s", form, fields[most])
	}
	last := fields[len(fields)-1]
	return r.Errorf(last.at, "expected %s, but the line ends after %s", form, last)
}

// A pair is a row and the number that a line gives for it.
type pair struct {
	row   *row
	name  *field
	value scan.Extended
}

// pairs reads two or four fields into buf. The numbers may be infinite only if they are limits.
func (r *reader) pairs(buf *[2]pair, fields []field, limits bool) (_ []pair, err error) {
	for i := range len(fields) / 2 {
		p, name, number := &buf[i], &fields[2*i], &fields[2*i+1]
		id, ok := r.rowByName.Get(string(name.text))
		if !ok {
			return nil, r.Errorf(name.at, "the row %s is not declared in ROWS", *name)
		}
		p.row, p.name = &r.rows[id], name
		if limits && p.row.kind != objective {
			p.value, err = r.Extended(number.text, number.at)
		} else {
			p.value.Finite, err = r.Number(number.text, number.at)
		}
		if err != nil {
			return nil, err
		}
	}
	return buf[:len(fields)/2], nil
}

// rightSides is the RHS section.
func (r *reader) rightSides(fields []field) error {
	return r.rowValues(fields, "RHS", &r.rhsSet, func(w *row) **value { return &w.rhs })
}

// ranges is the RANGES section.
func (r *reader) ranges(fields []field) error {
	return r.rowValues(fields, "RANGES", &r.rangeSet, func(w *row) **value { return &w.span })
}

// rowValues reads a line of a section that gives a row at most one value, which goes in its slot.
func (r *reader) rowValues(fields []field, section string, set *string, slot func(*row) **value) error {
	if len(fields) < 2 || len(fields) > 5 {
		return r.misshapen(fields, 5, "a set and one or two rows with their values")
	}
	var name field
	if len(fields)%2 == 1 {
		name, fields = fields[0], fields[1:]
	}
	pairs, err := r.pairs(new([2]pair), fields, true)
	if err != nil {
		return err
	}
	if err := r.inSet(set, name, section); err != nil {
		return err
	}
	for i, p := range pairs {
		if *slot(p.row) != nil {
			return r.settled(p.name.at, "the row %s has two values in %s", *p.name, section)
		}
		at := fields[2*i+1].at
		if *slot(p.row) = (&value{p.value, at}); p.value.Infinite != 0 {
			r.Keep(at)
		}
	}
	return nil
}

// finishRows works out the limits of the rows and the constant of the objective.
func (r *reader) finishRows() error {
	for _, w := range r.rows {
		var rhs value
		if w.rhs != nil {
			rhs = *w.rhs
		}
		switch w.kind {
		case objective:
			r.model.Objective.Constant = rhs.Finite.Neg()
		case dropped:
		default:
			if err := r.limit(&r.model.Rows[w.index], w.kind, rhs, w.span); err != nil {
				return err
			}
		}
	}
	return nil
}

// limit gives a row its limits. A range r puts a second limit |r| away from the
// right-hand side: below it for L, above it for G, and for E on the side of r's sign.
func (r *reader) limit(target *build.Row, kind rowKind, rhs value, span *value) (err error) {
	if kind != atMost {
		target.Lower, err = r.Limit(rhs.Extended, scan.Lower, rhs.at)
	}
	if kind != atLeast && err == nil {
		target.Upper, err = r.Limit(rhs.Extended, scan.Upper, rhs.at)
	}
	if span == nil || err != nil {
		return err
	}
	if rhs.Infinite != 0 {
		return r.Errorf(span.at, "the row %s has a range, but an infinite right-hand side", scan.Quote(target.Name))
	}
	r.WarnIfHuge(span.Finite, span.at)
	far, below := &target.Upper, kind == atMost || kind == equal && span.Sign() < 0
	if below {
		far = &target.Lower
	}
	switch {
	case span.Infinite != 0:
		*far = linear.Limit{}
	case below == (span.Sign() < 0):
		*far = linear.Inclusive(rhs.Finite.Add(span.Finite))
	default:
		*far = linear.Inclusive(rhs.Finite.Sub(span.Finite))
	}
	return nil
}
