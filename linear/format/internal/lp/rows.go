package lp

import (
	"bytes"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/build"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A value is a number or an infinity, with its sign and its place.
type value struct {
	scan.Extended
	at scan.Pos
}

// A restriction compares a sum or a variable, on its left, with a value.
type restriction struct {
	comparison kind
	value
}

// signs moves past any signs, and reports whether their product is negative.
func (r *reader) signs() (negative bool, err error) {
	for err == nil && r.kind.isSign() {
		negative = negative != (r.kind == minus)
		err = r.next()
	}
	return negative, err
}

// signed returns the current token, a number or an infinity, with a sign.
func (r *reader) signed(negative bool) value {
	if negative {
		return value{scan.Extended{Finite: r.value.Finite.Neg(), Infinite: -r.value.Infinite}, r.at}
	}
	return value{r.value, r.at}
}

func (r *reader) readValue() (value, error) {
	at := r.at
	negative, err := r.signs()
	if err != nil {
		return value{}, err
	}
	if r.kind != number && r.kind != infinity {
		return value{}, r.expected("a number")
	}
	v := value{r.signed(negative).Extended, at}
	return v, r.advance(true)
}

// restriction reads a comparison and a value.
func (r *reader) restriction() (c restriction, err error) {
	if c.comparison = r.kind; !c.comparison.isComparison() {
		return c, r.expected("a sign or a comparison")
	}
	if err = r.next(); err == nil {
		c.value, err = r.readValue()
	}
	return c, err
}

// secondRestriction reads the right end of a range whose left end is first.
func (r *reader) secondRestriction(first restriction) (restriction, error) {
	if r.kind == equal || r.kind != first.comparison.mirrored() {
		return restriction{}, r.Errorf(r.at, "the two comparisons of a range must both be <= or both be >=")
	}
	return r.restriction()
}

// apply sets the limits that c restricts to what limit makes of its value.
func (c *restriction) apply(lower, upper *linear.Limit, limit func(scan.Extended, scan.Side, scan.Pos) (linear.Limit, error)) (err error) {
	if c.comparison == atLeast || c.comparison == equal {
		*lower, err = limit(c.Extended, scan.Lower, c.at)
	}
	if err == nil && (c.comparison == atMost || c.comparison == equal) {
		*upper, err = limit(c.Extended, scan.Upper, c.at)
	}
	return err
}

// term reads a term with its signs. It appends it to r.terms or, if it has no variable,
// adds it to constant.
func (r *reader) term(constant *linear.Number) error {
	negative, err := r.signs()
	if err != nil {
		return err
	}
	return r.unsignedTerm(negative, constant)
}

func (r *reader) unsignedTerm(negative bool, constant *linear.Number) error {
	coef, hasNumber := linear.Int(1), r.kind == number
	if hasNumber {
		coef = r.value.Finite
		if err := r.next(); err != nil {
			return err
		}
	}
	if negative {
		coef = coef.Neg()
	}
	switch {
	case r.kind == name:
		return r.addTerm(coef)
	case r.kind == infinity:
		return r.notFinite(r.text, r.at)
	case !hasNumber:
		return r.expected("a number or a name")
	}
	*constant = constant.Add(coef)
	return nil
}

// addTerm reads the name of a term.
func (r *reader) addTerm(coef linear.Number) error {
	x := r.variable()
	r.terms = build.Append(r.terms, linear.Term{Coef: coef, Var: x}, len(r.columns))
	return r.next()
}

func (r *reader) notFinite(text []byte, at scan.Pos) error {
	return r.Errorf(at, "%s can only be a limit, not a coefficient or a name", scan.Quote(text))
}

func (r *reader) sum(constant *linear.Number) error {
	if err := r.term(constant); err != nil {
		return err
	}
	return r.moreTerms(constant)
}

func (r *reader) moreTerms(constant *linear.Number) (err error) {
	for err == nil && r.kind.isSign() {
		err = r.term(constant)
	}
	return err
}

// A relation is what a row says of the sum of r.terms and a constant.
type relation struct {
	constant    linear.Number
	left, right restriction // either may be the zero value, which restricts nothing
}

func (r *reader) row() error {
	row := build.Row{Line: r.at.Line}
	if r.kind == label {
		row.Name = string(r.text)
		if first, taken := r.labels.Get(row.Name); taken {
			r.Warnf(r.at, "the label %s is also that of the row on line %d: both rows apply", scan.Quote(r.text), r.model.Rows[first].Line)
		} else {
			r.labels.Put(row.Name, linear.Row(len(r.model.Rows)))
		}
		if err := r.next(); err != nil {
			return err
		}
	}
	var rel relation
	at := r.at
	err := r.relation(&rel)
	if err == nil && r.kind == arrow {
		if row.Indicator, err = r.indicator(&rel, at); err == nil {
			err = r.relation(&rel)
		}
	}
	if err != nil {
		return err
	}
	// Otherwise x >= 2 y would lend its y to the next row.
	if !r.startsLine && r.kind != label && !r.kind.endsSection() {
		if !r.startsAnother() {
			return r.expected("the end of the line after the row's limit")
		}
		r.Warnf(r.at, "%s is read as the start of another row, since a limit is one number", scan.Quote(r.text))
	}
	for _, c := range [...]*restriction{&rel.left, &rel.right} {
		if rel.constant.Sign() != 0 {
			c.Finite = c.Finite.Sub(rel.constant)
		}
		if err := c.apply(&row.Lower, &row.Upper, r.Limit); err != nil {
			return err
		}
	}
	r.LastLines = append(r.LastLines, r.previous.at.Line)
	added := r.model.AddRow(row)
	for _, t := range r.terms {
		r.model.AddTerm(added, t)
	}
	return nil
}

// startsAnother reports whether the current token, which follows a limit on its line,
// starts a whole row or bound there.
func (r *reader) startsAnother() bool {
	if r.lineBreak || r.kind.isComparison() || r.glued && r.previous.kind == number && r.kind != number {
		return false
	}
	ahead := r.Ahead()
	ahead = ahead[:min(len(ahead), scan.MaxName)]
	if r.current == bounds && scan.Is(ahead[:nameClass.Len(ahead)], "free") {
		return true
	}
	i := bytes.IndexAny(ahead, "<>=≤≥:\\\r\n")
	if i < 0 {
		return false
	}
	next, _ := symbol(ahead[i:])
	return next.isComparison()
}

// indicator moves past an arrow, and takes rel, which starts at a position, for its condition.
func (r *reader) indicator(rel *relation, at scan.Pos) (*build.Indicator, error) {
	one, c := linear.Int(1), rel.right
	isPlain := len(r.terms) == 1 && r.terms[0].Coef.Cmp(one) == 0 && rel.constant.Sign() == 0
	if !isPlain || c.comparison != equal || c.Sign() != 0 && c.Finite.Cmp(one) != 0 {
		return nil, r.Errorf(at, "the condition of an indicator row is one variable that equals 0 or 1, as in b = 1 -> x <= 4")
	}
	r.Keep(at)
	return &build.Indicator{Column: r.terms[0].Var, WhenOne: c.Sign() > 0, At: at}, r.next()
}

// relation reads a sum with a limit on its right, on its left or on both sides.
func (r *reader) relation(rel *relation) (err error) {
	*rel, r.terms = relation{}, r.terms[:0]
	if r.kind.isComparison() { // a row with no terms
		rel.right, err = r.restriction()
		return err
	}
	left, err := r.leftSide()
	switch {
	case err != nil:
		return err
	case len(r.terms) == 0 && r.kind.isComparison():
		return r.afterValue(rel, left)
	}
	rel.constant = left.Finite
	rel.right, err = r.restriction()
	return err
}

// leftSide reads a sum, of which it returns the constant, or an infinity.
func (r *reader) leftSide() (left value, err error) {
	left.at = r.at
	negative, err := r.signs()
	if err != nil {
		return left, err
	}
	if r.kind == infinity {
		left.Extended = r.signed(negative).Extended
		if err = r.next(); err == nil && !r.kind.isComparison() {
			err = r.notFinite(r.previous.text, r.previous.at)
		}
		return left, err
	}
	if err = r.unsignedTerm(negative, &left.Finite); err == nil {
		err = r.moreTerms(&left.Finite)
	}
	return left, err
}

// afterValue reads the rest of a relation whose left side has no variable.
func (r *reader) afterValue(rel *relation, left value) error {
	comparison, line := r.kind, r.at.Line
	if err := r.next(); err != nil {
		return err
	}
	negative, err := r.signs()
	if err != nil {
		return err
	}
	rel.left = restriction{comparison.mirrored(), left}
	// In 0 >= 1, which is how some write a row with no terms, the next line is another row.
	follower, _ := symbol(r.Ahead())
	endsRow := r.kind == infinity || r.kind == number && r.at.Line == line
	if endsRow && r.lineBreak && !follower.isComparison() && left.Infinite == 0 {
		*rel = relation{constant: left.Finite, right: restriction{comparison, r.signed(negative)}}
		at := r.at
		if err = r.next(); err == nil && r.kind != label && !r.kind.endsSection() {
			err = r.Errorf(at, "this number may end a row with no terms, or start a sum that goes on below: join the lines, or label the next row")
		}
		return err
	}
	if err = r.unsignedTerm(negative, &rel.constant); err == nil {
		err = r.moreTerms(&rel.constant)
	}
	if err == nil && r.kind.isComparison() {
		rel.right, err = r.secondRestriction(rel.left)
	}
	return err
}
