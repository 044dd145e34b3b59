package explain

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// ConflictMembers returns the members that the conflict of e rests on, some perhaps twice. The engine
// must keep its history. It runs a system with so many rows, which numbers translates its own back to.
// Any rows of the engine from firstBound on only restate declared bounds, and are no members.
func ConflictMembers(e *engine.Engine, numbers model.Renumbering, rows int, firstBound model.RowID) (used []Member) {
	if e.Fault() != nil {
		return nil
	}
	addSlot := func(slot cuts.Slot) {
		if (slot.Kind == cuts.RowUpper || slot.Kind == cuts.RowLower) && model.RowID(slot.Index) < firstBound {
			used = append(used, Member(numbers.OldRow(model.RowID(slot.Index))))
		}
	}
	add := func(why engine.Cause) {
		switch why.Kind() {
		case engine.ByRow:
			addSlot(e.SlotOfHalf(why.Half()))
		case engine.ByReducer:
			id, _ := e.ReducerOf(why)
			used = append(used, Member(rows)+Member(id))
		case engine.ByCut, engine.ByShortcut:
			for d := range e.Derivation(why).Steps() {
				if d.Rule() == cuts.IsGiven {
					addSlot(d.Slot())
				}
			}
		default:
		}
	}
	for _, l := range e.TraceBack(e.ConflictAntecedents(nil, 0), true) {
		add(e.Moves()[l.At].Why)
	}
	conflict, _ := e.Conflict()
	add(conflict.Why)
	return used
}
