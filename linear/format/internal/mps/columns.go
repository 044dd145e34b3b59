package mps

import (
	"bytes"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A column is what BOUNDS has said of a variable.
type column struct{ hasLower, hasUpper bool }

// A negativeBound is an upper bound below 0 on a column that had no lower bound yet.
type negativeBound struct {
	x  linear.Var
	at scan.Pos
}

// entries is the COLUMNS section.
func (r *reader) entries(fields []field) error {
	// A marker's own name may be missing. A row may be called MARKER, but then a number follows.
	if n := len(fields); (n == 2 || n == 3) && isMarker(fields[n-2].text, "MARKER") && !bytes.ContainsAny(fields[n-1].text, "0123456789") {
		return r.marker(fields[n-1])
	}
	if len(fields) != 3 && len(fields) != 5 {
		return r.misshapen(fields, 5, "a column and one or two rows with their values")
	}
	pairs, err := r.pairs(new([2]pair), fields[1:], false)
	if err != nil {
		return err
	}
	x, err := r.run(fields[0])
	if err != nil {
		return err
	}
	for _, p := range pairs {
		if p.row.last == x {
			return r.settled(p.name.at, "the column %s has two values in the row %s", fields[0], *p.name)
		}
		p.row.last = x
		switch t := (linear.Term{Coef: p.value.Finite, Var: x}); p.row.kind {
		case objective:
			r.model.Objective.Sum = append(model.Roomy(r.model.Objective.Sum, 1), t)
		case dropped:
		default:
			r.model.AddTerm(p.row.index, t)
		}
	}
	return nil
}

// run returns the column of a line: the same as on the last line, or a new one.
func (r *reader) run(name field) (linear.Var, error) {
	last := linear.Var(len(r.columns) - 1)
	if last >= 0 && r.model.Columns[last].Name == string(name.text) {
		if r.model.Columns[last].Integer != r.marked {
			return 0, r.Errorf(name.at, "the column %s is split by a marker", name)
		}
		return last, nil
	}
	if x, ok := r.model.Lookup(name.text); ok {
		return 0, r.Errorf(name.at, "the column %s is split: its entries began on line %d, and must stand together",
			name, r.model.Columns[x].At.Line)
	}
	x := r.model.AddColumn(name.text, name.at)
	r.columns = append(r.columns, column{})
	if r.model.Columns[x].Integer = r.marked; !r.marked {
		r.Keep(name.at)
	}
	return x, nil
}

func (r *reader) marker(kind field) error {
	switch {
	case isMarker(kind.text, "INTORG"):
		r.marked = true
	case isMarker(kind.text, "INTEND"):
		r.marked = false
	case isMarker(kind.text, "SOSORG"):
		return r.Errorf(kind.at, "SOS constraints are not supported")
	default:
		return r.Errorf(kind.at, "expected the marker 'INTORG' or 'INTEND', found %s", kind)
	}
	return nil
}

// A boundType is what two letters in BOUNDS do to a column.
type boundType struct {
	lower, upper bool // the sides that it sets
	valued       bool // to the value on the line; otherwise to no limit, or to 0..1 if integer
	integer      bool
}

var boundTypes = map[string]boundType{
	"LO": {lower: true, valued: true},
	"UP": {upper: true, valued: true},
	"FX": {lower: true, upper: true, valued: true},
	"LI": {lower: true, valued: true, integer: true},
	"UI": {upper: true, valued: true, integer: true},
	"MI": {lower: true},
	"PL": {upper: true},
	"FR": {lower: true, upper: true},
	"BV": {lower: true, upper: true, integer: true},
}

func (r *reader) boundType(letters field) (boundType, error) {
	t, ok := boundTypes[string(letters.text)]
	if !ok {
		t, ok = boundTypes[string(bytes.ToUpper(letters.text))]
	}
	switch {
	case ok:
		return t, nil
	case scan.Is(letters.text, "SC"):
		return t, r.Errorf(letters.at, "semi-continuous variables are not supported")
	case scan.Is(letters.text, "SI"):
		return t, r.Errorf(letters.at, "semi-integer variables are not supported")
	}
	return t, r.Errorf(letters.at, "unknown bound type %s", letters)
}

// boundFields sorts out the fields after the type. The set is optional, and a type
// that needs no value may still have one.
func (r *reader) boundFields(t boundType, fields []field) (set, name, number field, err error) {
	switch {
	case len(fields) == 4:
		return fields[1], fields[2], fields[3], nil
	case len(fields) == 2 && !t.valued:
		return set, fields[1], number, nil
	case len(fields) == 3:
		_, firstIsColumn := r.model.Lookup(fields[1].text)
		_, lastIsColumn := r.model.Lookup(fields[2].text)
		if !t.valued && (lastIsColumn || !firstIsColumn) {
			return fields[1], fields[2], number, nil
		}
		if firstIsColumn || !lastIsColumn {
			return set, fields[1], fields[2], nil
		}
	}
	return set, name, number, r.misshapen(fields, 4, "a type, a set, a column and a value")
}

// bound is the BOUNDS section.
func (r *reader) bound(fields []field) error {
	t, err := r.boundType(fields[0])
	if err != nil {
		return err
	}
	set, name, number, err := r.boundFields(t, fields)
	if err != nil {
		return err
	}
	x, ok := r.model.Lookup(name.text)
	if !ok {
		return r.Errorf(name.at, "the column %s is not declared in COLUMNS", name)
	}
	lower, upper, err := r.boundLimits(t, number)
	if err != nil {
		return err
	}
	if err := r.inSet(&r.boundSet, set, "BOUNDS"); err != nil {
		return err
	}
	given, target := &r.columns[x], &r.model.Columns[x]
	if t.lower && given.hasLower || t.upper && given.hasUpper {
		r.Warnf(fields[0].at, "this replaces an earlier bound on %s", name)
	}
	if t.lower {
		target.Lower, given.hasLower = lower, true
	}
	if t.upper {
		target.Upper, given.hasUpper = upper, true
	}
	target.Integer = target.Integer || t.integer
	if isNegative(upper) && !given.hasLower {
		r.negative = append(r.negative, negativeBound{x, number.at})
		r.Keep(number.at)
	}
	return nil
}

// boundLimits returns the limits for the sides that t sets.
func (r *reader) boundLimits(t boundType, number field) (lower, upper linear.Limit, err error) {
	var v scan.Extended
	if len(number.text) > 0 {
		if v, err = r.Extended(number.text, number.at); err != nil {
			return lower, upper, err
		}
	}
	if t.integer && !t.valued {
		return linear.Inclusive(linear.Int(0)), linear.Inclusive(linear.Int(1)), nil
	}
	if t.valued && t.lower {
		lower, err = r.model.Bound(v, scan.Lower, number.at)
	}
	if t.valued && t.upper && err == nil {
		upper, err = r.model.Bound(v, scan.Upper, number.at)
	}
	return lower, upper, err
}

func isNegative(limit linear.Limit) bool {
	value, ok := limit.Value()
	return ok && value.Sign() < 0
}

// finishColumns applies the rules that depend on what BOUNDS has left unsaid.
func (r *reader) finishColumns() {
	for _, b := range r.negative {
		if target := &r.model.Columns[b.x]; !r.columns[b.x].hasLower && isNegative(target.Upper) {
			target.Lower, r.columns[b.x].hasLower = linear.Limit{}, true
			r.Warnf(b.at, "%s has a negative upper bound and no lower bound, so its lower bound is -infinity, not 0",
				scan.Quote(target.Name))
		}
	}
	for x, given := range r.columns {
		if target := &r.model.Columns[x]; target.Integer && !given.hasLower && !given.hasUpper {
			target.Upper = linear.Inclusive(linear.Int(1))
		}
	}
}
