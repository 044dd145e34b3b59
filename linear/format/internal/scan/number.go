package scan

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// The limits of a number as it is written. Without them, a dozen bytes could ask for a gigabyte.
const (
	MaxDigits   = 1000
	MaxExponent = 1000
)

// NumberLen returns the length of the unsigned decimal that text starts with, or 0.
// An e belongs to it only before digits, so 2e3 is a number and 2ex is 2 and a name.
// Two points never do, so 0..9 starts with 0.
func NumberLen(text []byte) int {
	n := digitsLen(text)
	if n < len(text) && text[n] != ' ' && text[n] != '\n' {
		n, _, _ = measure(text)
	}
	return n
}

// measure returns [NumberLen], the number of digits before any exponent, and the
// digits of the exponent.
func measure(text []byte) (n, digits int, exponent []byte) {
	n = digitsLen(text)
	digits = n
	if n < len(text) && text[n] == '.' && !bytes.HasPrefix(text[n:], []byte("..")) {
		digits += digitsLen(text[n+1:])
		n = digits + 1
	}
	if digits == 0 {
		return 0, 0, nil
	}
	if n < len(text) && (text[n] == 'e' || text[n] == 'E') {
		rest := unsigned(text[n+1:])
		if exponent = rest[:digitsLen(rest)]; len(exponent) > 0 {
			n = len(text) - len(rest) + len(exponent)
		}
	}
	return n, digits, exponent
}

func digitsLen(text []byte) int {
	for i, c := range text {
		if c < '0' || c > '9' {
			return i
		}
	}
	return len(text)
}

// unsigned returns text without its leading sign, if it has one.
func unsigned(text []byte) []byte {
	if len(text) > 0 && (text[0] == '+' || text[0] == '-') {
		return text[1:]
	}
	return text
}

// Number returns the exact value of text, a decimal with an optional sign that stands at a position.
// Under [Options.Snap], a rounded simple fraction has the value of that fraction.
func (s *Scanner) Number(text []byte, at Pos) (linear.Number, error) {
	if n, ok := smallInteger(text); ok {
		return linear.Int(n), nil
	}
	body := unsigned(text)
	n, digits, exponent := measure(body)
	switch {
	case digits > MaxDigits || len(exponent) > MaxDigits:
		return linear.Number{}, s.Errorf(at, "the number %s is longer than the limit of 1,000 digits", Quote(text))
	case n == 0 || n < len(body):
		if !isASCII(text) && bytes.ContainsFunc(text, isDash) {
			return s.Number(bytes.Map(Plain, text), at)
		}
		return linear.Number{}, s.notANumber(text, at)
	case len(exponent) > 3:
		if e, err := strconv.Atoi(string(exponent)); err != nil || e > MaxExponent {
			return linear.Number{}, s.Errorf(at, "the exponent of %s is past the limit of ±1,000", Quote(text))
		}
	}
	value, err := linear.Decimal(string(text))
	if err != nil {
		return linear.Number{}, s.notANumber(text, at)
	}
	if digits >= noisyDigits {
		value = s.denoise(value, text, at)
	}
	return value, nil
}

// smallInteger reads what most numbers are: up to 18 digits and nothing else.
func smallInteger(text []byte) (n int64, ok bool) {
	for _, c := range text {
		if c < '0' || c > '9' {
			return 0, false
		}
		n = n*10 + int64(c-'0')
	}
	return n, 0 < len(text) && len(text) <= 18
}

func (s *Scanner) notANumber(text []byte, at Pos) error {
	body := unsigned(text)
	if IsInfinity(body) {
		return s.Errorf(at, "expected a finite number, found %s", Quote(text))
	}
	if n := digitsLen(body); n > 0 && n < len(body) && body[n] == ',' {
		return s.Errorf(at, "%s has a comma: %s", Quote(text), separatorAdvice)
	}
	return s.Errorf(at, "expected a number, found %s", Quote(text))
}

// IsInfinity reports whether word is inf or infinity, in any case.
func IsInfinity(word []byte) bool { return Is(word, "inf") || Is(word, "infinity") }

// Is reports whether word is the ASCII keyword, in any case.
func Is(word []byte, keyword string) bool {
	return len(word) == len(keyword) && bytes.EqualFold(word, []byte(keyword))
}

// An Extended is a number or an infinity: what a bound or a right-hand side may be.
type Extended struct {
	Finite   linear.Number
	Infinite int // the sign of an infinity; 0 for a number
}

// Sign returns -1, 0 or +1 as v is negative, zero or positive.
func (v Extended) Sign() int {
	if v.Infinite != 0 {
		return v.Infinite
	}
	return v.Finite.Sign()
}

// MeansNoBound reports whether the solvers take a for infinite where it stands as a
// bound on a column. They do so, there and only there, from a size of 10³⁰.
func MeansNoBound(a linear.Number) bool {
	size, root := a.Num().Abs(), intervals.Of(1e15)
	return size.BitLen() > 64 && size.Cmp(root.Mul(root).Mul(a.Den())) >= 0
}

// Extended is [Scanner.Number] for a place where an infinity may stand.
func (s *Scanner) Extended(text []byte, at Pos) (Extended, error) {
	if len(text) > 0 && text[0] >= utf8.RuneSelf {
		text = bytes.Map(Plain, text)
	}
	if IsInfinity(unsigned(text)) {
		if text[0] == '-' {
			return Extended{Infinite: -1}, nil
		}
		return Extended{Infinite: +1}, nil
	}
	value, err := s.Number(text, at)
	return Extended{Finite: value}, err
}

// A Side tells which way a limit faces. Its value is the sign of the infinity that means no limit.
type Side int

// The sides.
const (
	Lower Side = -1
	Upper Side = +1
)

// Limit returns v, which stands at a position, as an inclusive limit on one side.
// It refuses the infinity that nothing can meet.
func (s *Scanner) Limit(v Extended, side Side, at Pos) (linear.Limit, error) {
	switch {
	case v.Infinite == 0:
		return linear.Inclusive(v.Finite), nil
	case v.Infinite == int(side):
		return linear.Limit{}, nil
	case side == Lower:
		return linear.Limit{}, s.Errorf(at, "no value can be +infinity or more")
	}
	return linear.Limit{}, s.Errorf(at, "no value can be -infinity or less")
}
