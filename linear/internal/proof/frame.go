package proof

import (
	"slices"
	"sync"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Frame is the log as seen from one model: the task's own, or one derived from it.
// Its methods take inequalities over that model's variables. It is safe for concurrent use.
type Frame struct {
	log      *Log
	outer    []cuts.Var // by variable, rising: the caller's; nil in the task's own frame
	declared []Line     // by side
	halves   []Line     // by half

	// link states that the task's cost is at least offset + step·cost. It is 0 if they are the same sum.
	cost         []cuts.Term
	offset, step intervals.Int
	link         Line

	mu     sync.Mutex
	cutoff Line // the last that was asked for: cost ≤ most
	most   intervals.Int
}

// Declared returns the line of the bound that the frame's model gives s, or 0 if that is open.
func (f *Frame) Declared(s model.Side) Line {
	if f == nil || int(s) >= len(f.declared) {
		return 0
	}
	return f.declared[s]
}

// Half returns the line of h, or 0 if the frame's model lacks it.
func (f *Frame) Half(h model.Half) Line {
	if f == nil || int(h) >= len(f.halves) {
		return 0
	}
	return f.halves[h]
}

func (f *Frame) add(r rule, q cuts.Inequality, divisor intervals.Int, uses []Use) Line {
	if f == nil {
		return 0
	}
	return f.log.add(&step{rule: r, form: formOf(q), uses: uses, divisor: divisor, terms: q.Terms, upper: q.Upper}, f.outer)
}

// Assume logs q as an assumption.
func (f *Frame) Assume(q cuts.Inequality) Line { return f.add(assumption, q, one, nil) }

// Round logs that q follows from the sum of the uses over divisor, by rounding if need be and q has no real term.
func (f *Frame) Round(q cuts.Inequality, divisor intervals.Int, uses ...Use) Line {
	if f == nil {
		return 0
	}
	if f.hasReal(q.Terms) {
		return f.add(sum, q, divisor, uses)
	}
	return f.add(ruleFor(divisor), q, divisor, uses)
}

func (f *Frame) hasReal(terms []cuts.Term) bool {
	return f.log.reals != nil && slices.ContainsFunc(terms, func(t cuts.Term) bool {
		if f.outer != nil {
			t.Var = f.outer[t.Var]
		}
		return f.log.reals.Has(t.Var)
	})
}

// ruleFor decides whether a step rounds. Lines have whole numbers, so only a division leaves something to round.
func ruleFor(divisor intervals.Int) rule {
	if divisor.Equal(one) {
		return sum
	}
	return rounding
}

// Absurd is the inequality 0 ≤ −1.
func Absurd() cuts.Inequality { return cuts.Inequality{Upper: intervals.Of(-1)} }

// Refute logs that the sum of the uses is a contradiction.
func (f *Frame) Refute(uses ...Use) Line { return f.Round(Absurd(), one, uses...) }

// A Branch is the line that [Frame.Assume] returned for one side of a split, and that of its conclusion.
type Branch struct{ Assumption, Conclusion Line }

// Split logs that q follows in both branches, and so rests on neither assumption.
func (f *Frame) Split(q cuts.Inequality, a, b Branch) Line {
	uses := splitUses(a, b)
	return f.add(unsplit, q, one, uses[:])
}

func splitUses(a, b Branch) [4]Use {
	return [4]Use{{Line: a.Conclusion}, {Line: a.Assumption}, {Line: b.Conclusion}, {Line: b.Assumption}}
}

// Cutoff returns a line for cost ≤ most, in the frame's own cost. That must hold
// for every solution that is better than the one that is claimed in the end.
// If the task's cost has a real term, it must also hold for those that are just as good.
func (f *Frame) Cutoff(most intervals.Int) Line {
	if f == nil {
		return 0
	}
	if f.link == 0 && f.step.Equal(one) {
		return f.log.cutoff
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.cutoff == 0 || !f.most.Equal(most) {
		uses := f.linked([]Use{{f.log.cutoff, one}}, one)
		q := cuts.Inequality{Terms: f.cost, Upper: most}
		if f.log.hasRealCost && !f.hasReal(f.cost) { // the solution's cost may be a fraction, whatever the step
			f.cutoff = f.add(rounding, q, f.step, uses)
		} else {
			f.cutoff = f.Round(q, f.step, uses...)
		}
		f.most = most
	}
	return f.cutoff
}

// linked appends the link to uses, if there is one.
func (f *Frame) linked(uses []Use, multiplier intervals.Int) []Use {
	if f.link == 0 {
		return uses
	}
	return append(uses, Use{f.link, multiplier})
}
