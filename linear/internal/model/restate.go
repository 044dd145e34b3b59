package model

import "github.com/cinch-solver/cinch/cuts"

// Restate takes the steps of d again, after replacing each variable by plus or minus
// another and renaming the slots. Every step stays valid under such a change.
func Restate(d *cuts.Derivation, term func(cuts.Term) cuts.Term, slot func(cuts.Slot) cuts.Slot) *cuts.Derivation {
	restated := map[*cuts.Derivation]*cuts.Derivation{}
	for step := range d.Steps() {
		premises := make([]cuts.Premise, len(step.Premises()))
		for i, p := range step.Premises() {
			premises[i] = restated[p.From].Times(p.Multiplier)
		}
		switch step.Rule() {
		case cuts.IsGiven:
			q := cuts.Inequality{Upper: step.Inequality().Upper}
			for _, t := range step.Inequality().Terms {
				q.Terms = append(q.Terms, term(t))
			}
			restated[step] = cuts.Given(q, slot(step.Slot()))
		case cuts.ByRounding:
			restated[step], _ = cuts.Round(step.Divisor(), premises...)
		}
	}
	return restated[d]
}
