package explain

import (
	"context"
	"iter"
	"slices"
	"time"

	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A boundSet is some of the declared bounds, each as the side that it bounds from below.
type boundSet map[model.Side]bool

// declaredBounds yields the sides that are not open, in order, and whether each is tied. The bounds of
// a propagator's or a conditional row's variables are tied: its meaning may rest on them, so they are never lifted.
func (s *System) declaredBounds() iter.Seq2[model.Side, bool] {
	tied := make([]bool, len(s.Model.Names))
	for _, m := range s.Members() {
		if _, isConditional := s.Conditions[model.RowID(m)]; isConditional || !s.isRow(m) {
			for _, x := range s.varsOf(m) {
				tied[x] = true
			}
		}
	}
	return func(yield func(model.Side, bool) bool) {
		for side := range model.Side(len(s.Model.Low)) {
			if s.Model.Low[side] != model.Open && !yield(side, tied[side.Var()]) {
				return
			}
		}
	}
}

// shrinkBounds returns declared bounds that, with the tied ones, are enough to leave s without a
// solution. It restates the bounds as rows, and shrinks these against the background of all else.
func (s *System) shrinkBounds(ctx context.Context) boundSet {
	const timeLimit = time.Second // lifting a bound can turn an easy search into an endless one
	var bounds []model.Side
	for side, tied := range s.declaredBounds() {
		if !tied {
			bounds = append(bounds, side)
		}
	}
	lifted, first := s.Oracle.Lift(bounds), len(s.Model.Rows)
	ctx, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	sh := newShrinker(lifted, slices.Delete(lifted.Members(), first, first+len(bounds)))
	sh.trialLimit = timeLimit / 8 // so that one endless trial leaves time for the others
	// Only a proof drops a bound, so whatever is left after a failure is still enough.
	if found, err := lifted.refute(ctx); err == nil && found.Verdict == Infeasible {
		sh.keepOnly(found.Used)
	}
	_, _ = sh.shrink(ctx)
	kept := boundSet{}
	for _, m := range sh.named() {
		kept[bounds[int(m)-first]] = true
	}
	return kept
}
