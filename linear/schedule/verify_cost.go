package schedule

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// checkCost works out each part of the cost, and holds it and their sum against what the schedule states.
func (v *verifier) checkCost() error {
	goal := v.project.Goal
	if goal.Makespan == 0 && !goal.Lateness && len(goal.Starts) == 0 && goal.LateTasks == 0 && goal.Earliness == 0 && goal.Setups == 0 && goal.Changes == 0 {
		goal.Makespan = 1
	}
	var makespan, lateness, lateTasks, earliness, changes, modes, skipped big.Int
	addProduct(&makespan, goal.Makespan, v.schedule.Makespan)
	for t, at := range v.done() {
		addProduct(&modes, placedMode(t, at).Cost, 1)
		if !t.Due.set {
			continue
		}
		late := max(v.datedSpan(t, at).End-t.Due.time, 0)
		if goal.Lateness {
			addProduct(&lateness, cmp.Or(t.Weight, 1), late)
		}
		addProduct(&lateTasks, goal.LateTasks, min(late, 1))
		addProduct(&earliness, goal.Earliness, max(t.Due.time-at.End, 0))
	}
	for i, at := range v.schedule.Tasks {
		if at.Skipped {
			addProduct(&skipped, v.project.Tasks[i].SkipCost, 1)
		}
		if was := v.earlier[i]; was != nil && v.parts[at.Name] == nil && isChanged(*was, at) {
			addProduct(&changes, goal.Changes, 1)
		}
	}

	type costPart struct {
		name   string
		stated linear.Number
		actual *big.Int
	}
	stated, total := v.schedule.Parts, new(big.Int)
	parts := []costPart{
		{"cost of the makespan", stated.Makespan, &makespan},
		{"cost of lateness", stated.Lateness, &lateness},
		{"cost of late tasks", stated.LateTasks, &lateTasks},
		{"cost of earliness", stated.Earliness, &earliness},
		{"cost of setups", stated.Setups, new(big.Int).Mul(&v.setups, big.NewInt(goal.Setups))},
		{"cost of changes", stated.Changes, &changes},
		{"cost of modes", stated.Modes, &modes},
		{"cost of skipped tasks", stated.Skipped, &skipped},
		{"cost of starts", stated.Starts, v.sum(goal.Starts)},
	}
	for _, part := range parts {
		total.Add(total, part.actual)
	}
	for _, part := range append(parts, costPart{"cost", v.schedule.Cost, total}) {
		if part.stated.Cmp(linear.Whole(intervals.FromBig(part.actual))) != 0 {
			return fmt.Errorf("the schedule states the %s as %v, but it is %v", part.name, part.stated, part.actual)
		}
	}
	return nil
}

func isChanged(was, is Placement) bool {
	if was.Skipped || is.Skipped {
		return was.Skipped != is.Skipped
	}
	return was.Start != is.Start || was.Mode != is.Mode || was.Resource != is.Resource
}

func (v *verifier) sum(terms []Term) *big.Int {
	sum := new(big.Int)
	for _, term := range terms {
		addProduct(sum, term.Coef, v.placed[term.Task].Start)
	}
	return sum
}

func addProduct(sum *big.Int, coef int64, t Time) {
	if coef != 0 && t != 0 {
		sum.Add(sum, new(big.Int).Mul(big.NewInt(coef), big.NewInt(int64(t))))
	}
}
