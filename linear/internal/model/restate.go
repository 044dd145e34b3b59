package model

import "github.com/cinch-solver/cinch/cuts"

// A Restater takes the steps of derivations again from other givens. It remembers the
// steps that it has done, so derivations that share steps still do afterwards.
type Restater struct {
	// Given returns what takes the place of a given inequality. It must be at least as strong.
	Given func(*cuts.Derivation) *cuts.Derivation
	// Term, if set, replaces a variable by plus or minus another, under which every step stays valid.
	Term func(cuts.Term) cuts.Term

	done map[*cuts.Derivation]*cuts.Derivation
}

// Inequality returns q under r.Term.
func (r *Restater) Inequality(q cuts.Inequality) cuts.Inequality {
	if r.Term == nil {
		return q
	}
	terms := make([]cuts.Term, len(q.Terms))
	for i, t := range q.Terms {
		terms[i] = r.Term(t)
	}
	return cuts.Inequality{Terms: terms, Upper: q.Upper}
}

// Restate returns the new form of d.
func (r *Restater) Restate(d *cuts.Derivation) *cuts.Derivation {
	if r.done == nil {
		r.done = map[*cuts.Derivation]*cuts.Derivation{}
	}
	for step := range d.Steps() {
		if r.done[step] == nil {
			r.done[step] = r.step(step)
		}
	}
	return r.done[d]
}

// step redoes a step whose premises are done. The left sides keep their relations, so it cannot fail.
func (r *Restater) step(old *cuts.Derivation) (d *cuts.Derivation) {
	premises := make([]cuts.Premise, len(old.Premises()))
	for i, p := range old.Premises() {
		premises[i] = r.done[p.From].Times(p.Multiplier)
	}
	switch old.Rule() {
	case cuts.IsGiven:
		d = r.Given(old)
	case cuts.IsAssumed:
		d, _ = cuts.Assume(r.Inequality(old.Inequality()))
	case cuts.ByRounding:
		d, _ = cuts.Round(old.Divisor(), premises...)
	case cuts.BySplit:
		d, _ = cuts.Split(
			cuts.Case{Assumption: premises[0].From, Conclusion: premises[1].From},
			cuts.Case{Assumption: premises[2].From, Conclusion: premises[3].From})
	}
	return d
}
