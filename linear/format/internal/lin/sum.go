package lin

import (
	"bytes"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A side is what stands on one side of a comparison. Its terms are in those of the parser.
type side struct {
	at       scan.Pos
	terms    int // how many
	constant scan.Extended
}

// side reads a sum or an infinity into s, which must be zero.
func (p *parser) side(s *side) error {
	s.at = p.at
	sign, err := p.signs()
	if err == nil && p.kind == infinity {
		s.constant.Infinite = sign
		return p.next()
	}
	for ; err == nil; sign, err = p.signs() {
		if err := p.term(s, sign); err != nil || p.kind != plus && p.kind != minus {
			return err
		}
	}
	return err
}

// signs reads any number of signs, and returns their product.
func (p *parser) signs() (sign int, err error) {
	for sign = +1; err == nil && (p.kind == plus || p.kind == minus); err = p.next() {
		if p.kind == minus {
			sign = -sign
		}
	}
	return sign, err
}

// term reads a term or a constant, and adds it to s with a sign.
func (p *parser) term(s *side, sign int) (err error) {
	t := linear.Term{Coef: linear.Int(int64(sign))}
	if p.kind == number {
		if t.Coef, err = p.ratio(sign); err != nil {
			return err
		}
		if p.kind != times && p.kind != name {
			s.constant.Finite = s.constant.Finite.Add(t.Coef)
			return nil
		}
		if p.kind == times {
			if err := p.next(); err != nil {
				return err
			}
		}
		if p.kind != name {
			return p.expected("a variable")
		}
	}
	if p.kind != name {
		return p.expected("a number or a variable")
	}
	if t.Var, err = p.variable(); err != nil {
		return err
	}
	if p.kind == name {
		return p.adjacent(p.sys.Name(t.Var))
	}
	if p.kind == times || p.kind == over {
		t.Coef, err = p.factor(t.Coef)
	}
	p.terms = append(model.Roomy(p.terms, 1), t)
	s.terms++
	return err
}

// adjacent returns the error for a name right after another.
func (p *parser) adjacent(previous string) error {
	hint := "a name with a space needs quotes"
	if scan.Is([]byte(previous), "min") || scan.Is([]byte(previous), "max") {
		hint = `an objective starts with "minimize" or "maximize"`
	}
	return p.Errorf(p.at, "expected a sign between %s and %s: %s", scan.Quote(previous), scan.Quote(p.text), hint)
}

// ratio reads a number or a fraction, and gives it a sign.
func (p *parser) ratio(sign int) (linear.Number, error) {
	value, err := p.decimal()
	if err == nil && p.kind == over {
		value, err = p.factor(value)
	}
	if sign < 0 {
		value = value.Neg()
	}
	return value, err
}

// factor reads "*" or "/" and a number, and applies them to value.
func (p *parser) factor(value linear.Number) (linear.Number, error) {
	// A row is scaled by the least common multiple of its denominators. Left to grow with
	// every term, that would take quadratic time and memory.
	op := p.kind
	if err := p.next(); err != nil {
		return value, err
	}
	if p.kind == name {
		return value, p.Errorf(p.at, "multiplying or dividing by the variable %s is not linear", scan.Quote(p.text))
	}
	if p.kind != number {
		return value, p.expected("a number")
	}
	at := p.at
	by, err := p.decimal()
	if err != nil || op == times {
		return value.Mul(by), err
	}
	inverse, err := linear.Fraction(by.Den(), by.Num())
	if err != nil {
		return value, p.Errorf(at, "division by zero")
	}
	p.denominator = p.denominator.Mul(by.Num().FloorDiv(by.Num().GCD(p.denominator)))
	if p.denominator.BitLen() > scan.MaxDenominatorBits {
		return value, p.Errorf(at, "the common denominator of this line is longer than the limit of 2,000 digits")
	}
	return value.Mul(inverse), nil
}

// decimal reads a number.
func (p *parser) decimal() (linear.Number, error) {
	value, err := p.Number(p.text, p.at)
	if err != nil {
		return value, err
	}
	if len(p.text) >= len("2e3") {
		p.warnOfExponent()
	}
	return value, p.next()
}

// warnOfExponent warns of a number such as 2e3 where there is a variable e3.
func (p *parser) warnOfExponent() {
	if i := max(bytes.IndexByte(p.text, 'e'), bytes.IndexByte(p.text, 'E')); i > 0 {
		if _, ok := p.sys.Lookup(string(p.text[i:])); ok {
			p.Warnf(p.at, "%s is read as a number: for a multiple of the variable %s, put a space before it",
				scan.Quote(p.text), scan.Quote(p.text[i:]))
		}
	}
}
