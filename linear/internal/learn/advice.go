package learn

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// Advice is a modeller's own way to search.
type Advice struct {
	Branchings []Branching
	IsStrict   bool // it is always followed, and not only after every second restart
}

// A Branching decides some variables.
type Branching struct {
	Vars              []cuts.Var
	Next              Score // the variable with the least goes first; nil keeps their order
	IsFromTop, Halves bool
}

// A Score ranks a variable by the ends of its interval.
type Score func(lower, upper model.Word) model.Word

// Width is the score that prefers a narrow interval.
func Width(lower, upper model.Word) model.Word { return upper - lower }

// NegWidth prefers a wide one.
func NegWidth(lower, upper model.Word) model.Word { return lower - upper }

// LowerEnd prefers one that reaches low.
func LowerEnd(lower, _ model.Word) model.Word { return lower }

// NegUpperEnd prefers one that reaches high.
func NegUpperEnd(_, upper model.Word) model.Word { return -upper }

// advised returns the next decision of the advice, or false if it has none. It passes over variables with an open or a large end.
func (s *Solver) advised() (literal, bool) {
	low := s.engine.Words()
	for i := range s.Advice.Branchings {
		b, best, least := &s.Advice.Branchings[i], cuts.Var(-1), model.Word(0)
		seen := 0
		for _, x := range b.Vars {
			seen++
			lower, negUpper := low[model.Plus(x)], low[model.Minus(x)]
			if lower == -negUpper || !lower.IsSmall() || !negUpper.IsSmall() {
				continue
			}
			if b.Next == nil {
				best = x
				break
			}
			if score := b.Next(lower, -negUpper); best < 0 || score < least {
				best, least = x, score
			}
		}
		s.clauses.Work += fixpoint.Work(seen / 8)
		if best >= 0 {
			return b.decision(best, low), true
		}
	}
	return literal{}, false
}

// decision returns the bound that keeps the first part of the interval of x.
func (b *Branching) decision(x cuts.Var, low []model.Word) literal {
	side := model.Minus(x)
	if b.IsFromTop {
		side = model.Plus(x)
	}
	top := -low[side.Neg()]
	if b.Halves {
		return literal{top - (top-low[side]-1)/2, side}
	}
	return literal{top, side}
}
