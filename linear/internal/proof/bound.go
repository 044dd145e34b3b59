package proof

import (
	"cmp"
	"math/big"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// A Bound says that the solutions in some part of the box cost at least so much. The zero value says nothing.
type Bound struct {
	Line  Line     // from [Frame.CostAtLeast] or [Frame.Join], or a contradiction
	Least *big.Rat // in the task's cost; nil if unknown or Empty
	Empty bool     // that part holds no solution, or none within the cutoff
}

// Contradiction returns the bound of a part of the box that line refutes.
func Contradiction(line Line) Bound { return Bound{Line: line, Empty: true} }

// Compare orders bounds by strength: an unknown one is the least, and a contradiction the greatest.
func (b Bound) Compare(other Bound) int {
	if b.rank() == finite && other.rank() == finite {
		return b.Least.Cmp(other.Least)
	}
	return cmp.Compare(b.rank(), other.rank())
}

type rank int8

const (
	unknown rank = iota
	finite
	infinite
)

func (b Bound) rank() rank {
	switch {
	case b.Empty:
		return infinite
	case b.Least != nil:
		return finite
	}
	return unknown
}

// A Case is the assumption of one side of a split, and the bound that holds under it.
type Case struct {
	Assumption Line
	Bound      Bound
}

// Join returns the weaker bound of the two sides of a split, which rests on neither
// assumption. A nil frame works it out too, but with no line.
func (f *Frame) Join(a, b Case) Bound {
	weaker := a.Bound
	if b.Bound.Compare(weaker) < 0 {
		weaker = b.Bound
	}
	first, second := Branch{a.Assumption, a.Bound.Line}, Branch{b.Assumption, b.Bound.Line}
	switch {
	case f == nil || weaker.rank() == unknown:
		weaker.Line = 0
	case weaker.Empty:
		weaker.Line = f.Split(Absurd(), first, second)
	default:
		uses := splitUses(first, second)
		weaker.Line = f.log.addBound(unsplit, weaker.Least, one, uses[:])
	}
	return weaker
}

// addBound logs that the task's cost is at least least.
func (l *Log) addBound(r rule, least *big.Rat, divisor intervals.Int, uses []Use) Line {
	num, den := intervals.FromBig(least.Num()), intervals.FromBig(least.Denom())
	return l.add(&step{rule: r, form: onObjective, uses: uses, divisor: divisor, upper: num.Neg(), per: den}, nil)
}

// CostAtLeast logs that the frame's cost is at least least, by the sum of the uses over divisor, which is
// rounded unless the task's cost has a real term. It returns the line of what that means for the task's cost.
func (f *Frame) CostAtLeast(least *big.Rat, divisor intervals.Int, uses ...Use) Line {
	if f == nil {
		return 0
	}
	r := ruleFor(divisor)
	if f.log.hasRealCost {
		r = sum
	}
	// Rounding OBJ spares writing out the cost, but is the same only if their units are.
	o := f.log.objective
	if sameUnit := f.step.Equal(one) && o.Num.Abs().Equal(o.Den); r == rounding && !sameUnit {
		whole := intervals.FromBig(least.Num()).CeilDiv(intervals.FromBig(least.Denom()))
		own := f.Round(cuts.Inequality{Terms: negated(f.cost), Upper: whole.Neg()}, divisor, uses...)
		r, uses, divisor = sum, []Use{{own, one}}, one
	}
	scaled := make([]Use, len(uses), len(uses)+1)
	for i, u := range uses {
		scaled[i] = Use{u.Line, u.Multiplier.Mul(f.step)}
	}
	task := new(big.Rat).SetInt(f.step.Big())
	task.Mul(task, least).Add(task, new(big.Rat).SetInt(f.offset.Big()))
	return f.log.addBound(r, task, divisor, f.linked(scaled, divisor))
}

func negated(terms []cuts.Term) []cuts.Term {
	opposite := make([]cuts.Term, len(terms))
	for i, t := range terms {
		opposite[i] = cuts.Term{Coef: t.Coef.Neg(), Var: t.Var}
	}
	return opposite
}
