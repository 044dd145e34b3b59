package vipr

import (
	"bytes"
	"math/big"
	"strconv"
)

// A number is num/den with den > 0. Unlike a big.Rat it is not kept in lowest terms,
// which would cost more than all the rest of a check. Its parts are shared and never changed.
type number struct{ num, den *big.Int }

var (
	one  = big.NewInt(1)
	zero = number{new(big.Int), one}
)

func numberOf(a *big.Rat) number {
	if a.IsInt() {
		return number{a.Num(), one}
	}
	return number{a.Num(), a.Denom()}
}

func (a number) rat() *big.Rat {
	if a.den == one {
		return new(big.Rat).SetInt(a.num)
	}
	return new(big.Rat).SetFrac(a.num, a.den)
}

func (a number) sign() int { return a.num.Sign() }

func (a number) cmp(b number) int {
	if a.den.Cmp(b.den) == 0 {
		return a.num.Cmp(b.num)
	}
	return times(a.num, b.den).Cmp(times(b.num, a.den))
}

func (a number) whole() bool { return a.den == one || new(big.Int).Rem(a.num, a.den).Sign() == 0 }

// rounded returns ⌊a⌋ as the limit of a sum that is at most a, and ⌈a⌉ of one that is at least a.
func (a number) rounded(s sense) number {
	floor, rest := new(big.Int).DivMod(a.num, a.den, new(big.Int))
	if s == atLeast && rest.Sign() != 0 {
		floor.Add(floor, one)
	}
	return number{floor, one}
}

// times returns a·b, which may be a or b itself.
func times(a, b *big.Int) *big.Int {
	switch one {
	case a:
		return b
	case b:
		return a
	}
	return new(big.Int).Mul(a, b)
}

// lcm returns the least common multiple of a, b > 0, which may be a or b itself.
func lcm(a, b *big.Int) *big.Int {
	if a == one {
		return b
	}
	if b == one || a.Cmp(b) == 0 {
		return a
	}
	var g big.Int
	if g.Rem(a, b).Sign() == 0 {
		return a
	}
	g.GCD(nil, nil, &g, b)
	return times(a, g.Quo(b, &g))
}

// maxExponent keeps a few characters from standing for a number that fills the memory.
const maxExponent = 1000

// parseNumber reads an integer, a fraction such as -3/7 or a decimal such as 1.5e3.
func parseNumber(text []byte) (number, bool) {
	if top, bottom, isFraction := bytes.Cut(text, []byte("/")); isFraction {
		num, den := parseInteger(top), parseInteger(bottom)
		return number{num, den}, num != nil && den != nil && den.Sign() > 0
	}
	if n := parseInteger(text); n != nil {
		return number{n, one}, true
	}
	exponent := 0
	if at := bytes.IndexAny(text, "eE"); at >= 0 {
		var err error
		exponent, err = strconv.Atoi(string(text[at+1:]))
		if err != nil || exponent > maxExponent || exponent < -maxExponent {
			return zero, false
		}
		text = text[:at]
	}
	whole, places, _ := bytes.Cut(text, []byte("."))
	num := parseInteger(append(bytes.Clone(whole), places...))
	if num == nil || bytes.ContainsAny(places, "+-") {
		return zero, false
	}
	exponent -= len(places)
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil)
	if exponent < 0 {
		return number{num, power}, true
	}
	return number{num.Mul(num, power), one}, true
}

// parseInteger reads decimal digits after an optional sign, or returns nil.
func parseInteger(text []byte) *big.Int {
	if digits := bytes.TrimPrefix(text, []byte("-")); len(digits) < len(text) {
		if n, ok := parseNatural(digits); ok {
			return big.NewInt(-n)
		}
	} else if n, ok := parseNatural(text); ok {
		return big.NewInt(n)
	}
	n, _ := new(big.Int).SetString(string(text), 10)
	return n
}

// parseNatural reads up to 18 digits, which cannot overflow.
func parseNatural(text []byte) (n int64, ok bool) {
	if len(text) == 0 || len(text) > 18 {
		return 0, false
	}
	for _, c := range text {
		if c < '0' || c > '9' {
			return 0, false
		}
		n = n*10 + int64(c-'0')
	}
	return n, true
}
