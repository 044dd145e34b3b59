package scan

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// The limits of a number as it is written. Without them, a dozen bytes could ask for a gigabyte.
const (
	MaxDigits   = 1000
	MaxExponent = 1000
	// MaxDenominatorBits is for the common denominator of several fractions.
	MaxDenominatorBits = (MaxDigits + MaxExponent) * 10 / 3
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
// It may have Fortran's exponent, as 1.5D3 does, or be a fraction such as 3/4, as exact solvers write.
// Under [Options.SnapDigits], a rounded simple fraction has the value of that fraction.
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
		if !isASCII(text) && bytes.ContainsFunc(text, IsDash) {
			return s.Number(bytes.Map(Plain, text), at)
		}
		return s.otherNotation(text, len(text)-len(body)+n, at)
	case len(exponent) > 3:
		if e, err := strconv.Atoi(string(exponent)); err != nil || e > MaxExponent {
			return linear.Number{}, s.Errorf(at, "the exponent of %s is past the limit of ±1,000", Quote(text))
		}
	}
	value, err := linear.Decimal(string(text))
	if err != nil {
		return linear.Number{}, s.notANumber(text, at)
	}
	if digits >= FewestSnapDigits {
		value = s.denoise(value, text, at)
	}
	return value, nil
}

// otherNotation reads a number that stops being a decimal at text[n].
func (s *Scanner) otherNotation(text []byte, n int, at Pos) (linear.Number, error) {
	if head := unsigned(text[:n]); len(head) > 0 {
		switch mark, tail := text[n], text[n+1:]; {
		case mark == '/' && isDigits(head) && isDigits(tail):
			return s.fraction(text[:n], tail, at)
		case (mark == 'D' || mark == 'd') && isDigits(unsigned(tail)) && !bytes.ContainsAny(head, "eE"):
			return s.Number(slices.Concat(text[:n], []byte("e"), tail), at)
		}
	}
	return linear.Number{}, s.notANumber(text, at)
}

func isDigits(text []byte) bool { return len(text) > 0 && digitsLen(text) == len(text) }

// FractionLen returns the length of the unsigned fraction, such as 3/4, that text starts with, or 0.
func FractionLen(text []byte) int {
	n := digitsLen(text)
	if n == 0 || n == len(text) || text[n] != '/' || digitsLen(text[n+1:]) == 0 {
		return 0
	}
	return n + 1 + NumberLen(text[n+1:])
}

// fraction returns the quotient of two integers.
func (s *Scanner) fraction(above, below []byte, at Pos) (linear.Number, error) {
	num, err := s.Number(above, at)
	if err != nil {
		return num, err
	}
	den, err := s.Number(below, at)
	if err != nil {
		return den, err
	}
	value, err := linear.Fraction(num.Num(), den.Num())
	if err != nil {
		return value, s.Errorf(at, "division by zero")
	}
	return value, s.CheckComputed(value, at)
}

// CheckComputed refuses a number that a reader has worked out, if it is past the limits. A row is scaled by the least common
// multiple of its denominators, and if that could grow with every term, it would take quadratic time and memory.
func (s *Scanner) CheckComputed(value linear.Number, at Pos) error {
	if value.Num().BitLen() > MaxDenominatorBits {
		return s.Errorf(at, "a number that is worked out here is longer than the limit of 2,000 digits")
	}
	if s.denominator.IsZero() {
		s.denominator = intervals.Of(1)
	}
	s.denominator = s.denominator.Mul(value.Den().FloorDiv(value.Den().GCD(s.denominator)))
	if s.denominator.BitLen() > MaxDenominatorBits {
		return s.Errorf(at, "the common denominator of this file's fractions is longer than the limit of 2,000 digits")
	}
	return nil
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
