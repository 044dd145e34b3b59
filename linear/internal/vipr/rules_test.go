package vipr

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// These tests offer the checker premises and steps that are right or nearly so, and
// demand that it accepts exactly those that a dense twin in big.Rat accepts.

// A dense is a constraint over x, y and z, of which the certificates call only x and y integers.
type dense struct {
	coefs [3]*big.Rat
	sense sense
	rhs   *big.Rat
}

func (d dense) String() string {
	return fmt.Sprintf("%c %s 3 2 %s 0 %s 1 %s", "LEG"[d.sense+1], d.rhs.RatString(),
		d.coefs[2].RatString(), d.coefs[0].RatString(), d.coefs[1].RatString())
}

// plus returns both sides of d + weight·p, with the sense of d.
func (d dense) plus(weight *big.Rat, p dense) dense {
	add := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, new(big.Rat).Mul(weight, b)) }
	for x := range d.coefs {
		d.coefs[x] = add(d.coefs[x], p.coefs[x])
	}
	d.rhs = add(d.rhs, p.rhs)
	return d
}

func (d dense) times(weight *big.Rat) dense {
	product := nothing().plus(weight, d)
	product.sense = d.sense * sense(weight.Sign())
	return product
}

// nothing is 0 = 0.
func nothing() dense { return dense{[3]*big.Rat{whole(0), whole(0), whole(0)}, exactly, whole(0)} }

func (d dense) hasLeftOf(p dense) bool {
	return d.coefs[0].Cmp(p.coefs[0]) == 0 && d.coefs[1].Cmp(p.coefs[1]) == 0 && d.coefs[2].Cmp(p.coefs[2]) == 0
}

// allows reports whether d holds when its left side has this value.
func (d dense) allows(left *big.Rat) bool {
	order := left.Cmp(d.rhs)
	return order == 0 || order == int(d.sense)
}

func (d dense) isAbsurd() bool { return d.hasLeftOf(nothing()) && !d.allows(whole(0)) }

func (d dense) isIntegral() bool {
	return d.coefs[0].IsInt() && d.coefs[1].IsInt() && d.coefs[2].Sign() == 0
}

// implies tries the values of the left side at the end of d, and far to both sides of it.
func (d dense) implies(p dense) bool {
	for _, left := range []*big.Rat{whole(-1e9), d.rhs, whole(1e9)} {
		if d.allows(left) && !p.allows(left) {
			return d.isAbsurd()
		}
	}
	return d.isAbsurd() || d.hasLeftOf(p)
}

type dice struct{ *rand.Rand }

func newDice() dice { return dice{rand.New(rand.NewPCG(1, 2))} }

func (r dice) sense() sense { return sense(r.IntN(3) - 1) }

func (r dice) number() *big.Rat {
	return big.NewRat(r.Int64N(9)-4, []int64{1, 1, 1, 1, 2, 3, 4, 6}[r.IntN(8)])
}

func (r dice) constraint() dense {
	d := nothing()
	d.sense, d.rhs = r.sense(), r.number()
	for x, chance := range []int{6, 4, 1} {
		if r.IntN(8) < chance {
			d.coefs[x] = r.number()
		}
	}
	return d
}

// near returns d, or d with one thing changed.
func (r dice) near(d dense) dense {
	switch x := r.IntN(3); r.IntN(8) {
	case 0:
		d.sense = r.sense()
	case 1, 2:
		d.rhs = new(big.Rat).Add(d.rhs, big.NewRat(r.Int64N(5)-2, 2))
	case 3:
		d.coefs[x] = r.number()
	case 4:
		d.coefs[x], d.coefs[(x+1)%3] = d.coefs[(x+1)%3], d.coefs[x]
	}
	return d
}

// verdicts counts how often the twin has accepted and refused.
type verdicts map[bool]int

// check offers premises and steps, about a model that has these rows.
func (v verdicts) check(t *testing.T, want bool, rows []Row, premises []string, steps ...string) {
	t.Helper()
	m := &Model{Vars: []Variable{{Name: "x"}, {Name: "y"}, {Name: "z"}}, Rows: rows, Constant: whole(0)}
	text := fmt.Sprintf("VER 1.0 VAR 3 x y z INT 2 0 1 OBJ min 0\nCON %d 0\n%s\nRTP range -inf inf SOL 0\nDER %d\n%s",
		len(premises), strings.Join(premises, "\n"), len(steps), strings.Join(steps, "\n"))
	_, err := Check(t.Context(), m, strings.NewReader(text))
	require.Equal(t, want, err == nil, "%v\n%s", err, text)
	v[want]++
}

func (v verdicts) requireBoth(t *testing.T) {
	t.Helper()
	require.Greater(t, min(v[true], v[false]), 50, v)
}

func stepOf(d dense, reason string) string { return fmt.Sprintf("s %v { %s } -1", d, reason) }

func TestSumsAndRoundingAgreeWithATwin(t *testing.T) {
	r, seen := newDice(), verdicts{}
	for i := range 2000 {
		var steps []string
		total, weights, senses := nothing(), "", map[sense]bool{}
		for k := range 1 + r.IntN(3) {
			p, weight := r.constraint(), r.number()
			steps, weights = append(steps, stepOf(p, "asm")), fmt.Sprintf("%s %d %s", weights, k, weight.RatString())
			total = total.plus(weight, p)
			if s := p.times(weight).sense; s != exactly {
				total.sense, senses[s] = s, true
			}
		}
		rule, valid, claim := "lin", len(senses) < 2, r.near(total)
		if i%2 == 1 {
			rule = "rnd"
		}
		if rule == "rnd" && !total.isAbsurd() {
			if total.sense == exactly {
				total.sense = r.sense()
				claim = total.rounded()
			} else {
				claim = r.near(total.rounded())
			}
			valid, total = valid && total.isIntegral(), total.rounded()
		}
		steps = append(steps, stepOf(claim, fmt.Sprintf("%s %d%s", rule, len(steps), weights)))
		seen.check(t, valid && total.implies(claim), nil, nil, steps...)
	}
	seen.requireBoth(t)
}

// rounded moves the right side of an inequality to the nearest integer that it allows.
func (d dense) rounded() dense {
	if d.sense != exactly {
		n := whole(-100 * int64(d.sense))
		for !d.allows(n) {
			n.Add(n, whole(int64(d.sense)))
		}
		d.rhs = n
	}
	return d
}

func TestSplitsAgreeWithATwin(t *testing.T) {
	r, seen := newDice(), verdicts{}
	for range 1500 {
		down := r.constraint()
		up := down
		down.sense, up.sense, up.rhs = atMost, atLeast, new(big.Rat).Add(down.rhs, whole(1))
		claim := r.constraint()
		parts := [4]dense{claim, down, claim, up}
		changed := r.IntN(4)
		parts[changed] = r.near(parts[changed])
		down, up = parts[1], parts[3]
		valid := down.sense == atMost && up.sense == atLeast && down.hasLeftOf(up) && down.isIntegral() &&
			down.rhs.IsInt() && new(big.Rat).Sub(up.rhs, down.rhs).Cmp(whole(1)) == 0 &&
			parts[0].implies(claim) && parts[2].implies(claim)
		var steps []string
		for _, p := range parts {
			steps = append(steps, stepOf(p, "asm"))
		}
		seen.check(t, valid, nil, nil, append(steps, stepOf(claim, []string{"uns 0 1 2 3", "uns 2 3 0 1"}[r.IntN(2)]))...)
	}
	seen.requireBoth(t)
}

func TestPremisesAgreeWithATwin(t *testing.T) {
	r, seen := newDice(), verdicts{}
	for range 1500 {
		given := r.constraint()
		var row Row
		for x, a := range given.coefs {
			row.Terms = append(row.Terms, Term{Var(x), a})
		}
		if given.sense != atMost {
			row.Lower = given.rhs
		}
		if given.sense != atLeast {
			row.Upper = given.rhs
		}
		premise := r.near(given.times(r.number()))
		valid := premise.hasLeftOf(nothing()) && (!premise.isAbsurd() || given.isAbsurd())
		for x, a := range given.coefs {
			if a.Sign() != 0 && premise.coefs[x].Sign() != 0 {
				valid = valid || given.times(new(big.Rat).Quo(premise.coefs[x], a)).implies(premise)
			}
		}
		seen.check(t, valid, []Row{row}, []string{"p " + premise.String()})
	}
	seen.requireBoth(t)
}

func TestAPremiseIsToldFromARowByCoefficientsOfAnyLength(t *testing.T) {
	seen := verdicts{}
	coefs := []int64{2, -2, 258, -258, 513, 1 << 40, -1 << 40}
	for _, a := range coefs {
		row := Row{Terms: []Term{{0, whole(1)}, {1, whole(a)}}, Range: Range{Upper: whole(7)}}
		for _, b := range coefs {
			seen.check(t, a == b, []Row{row}, []string{fmt.Sprintf("p L 7 2 0 1 1 %d", b)})
		}
	}
}
