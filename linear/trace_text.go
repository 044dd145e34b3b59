package linear

import (
	"strconv"
	"strings"
)

// String writes what s proves and from what, as in "pour >= 12, from dig first" or "cut1: x + 2 y <= 3, from load, crew".
// It is for people to read, and its wording may change.
func (s Step) String() string {
	text := s.claim()
	if len(s.From) > 0 {
		text += ", from " + strings.Join(s.From, ", ")
	}
	return text
}

func (s Step) claim() string {
	switch {
	case s.Cut != "":
		return s.Cut + ": " + s.inequality()
	case len(s.Terms) == 0 && s.Upper.Sign() < 0:
		return "a contradiction"
	case len(s.Terms) == 1:
		coef := s.Terms[0].Coef
		if limit, err := Fraction(s.Upper.Mul(coef.Den()), coef.Num()); err == nil {
			if coef.Sign() < 0 {
				return s.nameOf(0) + " >= " + limit.String()
			}
			return s.nameOf(0) + " <= " + limit.String()
		}
	}
	return s.inequality()
}

func (s Step) inequality() string {
	var text strings.Builder
	for i, t := range s.Terms {
		size, sign := t.Coef, " + "
		if size.Sign() < 0 {
			size, sign = size.Neg(), " - "
		}
		if i == 0 {
			sign = strings.Trim(sign, " +")
		}
		text.WriteString(sign)
		if size.Cmp(Int(1)) != 0 {
			text.WriteString(size.String() + " ")
		}
		text.WriteString(s.nameOf(i))
	}
	if len(s.Terms) == 0 {
		text.WriteString("0")
	}
	return text.String() + " <= " + s.Upper.String()
}

// nameOf returns the name of a term's variable. A step that the caller made has only its number.
func (s Step) nameOf(term int) string {
	if len(s.names) == len(s.Terms) {
		return s.names[term]
	}
	return "#" + strconv.Itoa(int(s.Terms[term].Var))
}
