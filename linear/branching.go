package linear

import (
	"fmt"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/learn"
)

// A Branching is advice on how to search: which of some integer variables to decide next, and which of its values to try first.
type Branching struct {
	Vars  []Var
	Next  VarChoice
	First ValueChoice
}

// A VarChoice picks one of the variables that are not fixed. Of equals it takes the first.
type VarChoice uint8

// The choices of a variable.
const (
	InOrder   VarChoice = iota
	Narrowest           // by the width of its interval
	Widest
	Lowest  // by its lower end
	Highest // by its upper end
)

// A ValueChoice picks the part of an interval to try first.
type ValueChoice uint8

// The choices of a value.
const (
	LowerEnd ValueChoice = iota
	UpperEnd
	LowerHalf
	UpperHalf
)

// WithBranching has clause learning follow some branchings, each until its variables are fixed, in turns with its own
// choices. [Solve] and [Distinct] use it, and it changes no verdict. Real variables in a branching are passed over.
func WithBranching(branchings ...Branching) Option {
	return func(s *settings) { s.branchings, s.onlyBranchings = branchings, false }
}

// WithOnlyBranching is [WithBranching] with no such turns. Under [ClauseLearning], solutions then come in the order that the branchings give.
func WithOnlyBranching(branchings ...Branching) Option {
	return func(s *settings) { s.branchings, s.onlyBranchings = branchings, true }
}

func (s *System) checkBranchings(branchings []Branching) error {
	for _, b := range branchings {
		if b.Next > Highest || b.First > UpperHalf {
			return fmt.Errorf("a branching has the unknown choices %d and %d", b.Next, b.First)
		}
		if err := s.checkVars(SumOf(b.Vars...)); err != nil {
			return fmt.Errorf("a branching: %w", err)
		}
	}
	return nil
}

// advice returns the branchings as the search takes them.
func (set settings) advice(sys *System) (advice learn.Advice) {
	advice.IsStrict = set.onlyBranchings
	for _, b := range set.branchings {
		own := learn.Branching{
			Next:      [...]learn.Score{InOrder: nil, Narrowest: learn.Width, Widest: learn.NegWidth, Lowest: learn.LowerEnd, Highest: learn.NegUpperEnd}[b.Next],
			IsFromTop: b.First == UpperEnd || b.First == UpperHalf, Halves: b.First >= LowerHalf,
		}
		for _, x := range b.Vars {
			if !sys.IsReal(x) {
				own.Vars = append(own.Vars, cuts.Var(x))
			}
		}
		advice.Branchings = append(advice.Branchings, own)
	}
	return advice
}
