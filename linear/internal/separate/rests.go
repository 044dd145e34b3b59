package separate

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/relax"
)

// rests keeps fruitless separators out of the rounds: for one round, and twice as long after each further failure.
type rests [numSeparators]struct{ left, length int }

// separate returns the cuts of one round. The resting separators run only if the others find nothing.
func (r *rests) separate(ctx context.Context, lp *relax.Relaxation, plan *Plan) []*cuts.Derivation {
	resting := r.pass()
	found, fruitless := separate(ctx, lp, plan, plan.Without|resting)
	if plan.Rests {
		r.record(^resting, fruitless)
	}
	if len(found) == 0 && resting != 0 {
		found, _ = separate(ctx, lp, plan, ^resting)
	}
	return found
}

// pass counts off a round, and returns the separators that sit it out.
func (r *rests) pass() (resting Separator) {
	for k := range r {
		if r[k].left > 0 {
			r[k].left--
			resting |= 1 << k
		}
	}
	return resting
}

// record notes which of the separators that ran have found nothing.
func (r *rests) record(ran, fruitless Separator) {
	for k := range r {
		switch {
		case fruitless&(1<<k) != 0:
			r[k].length = max(1, 2*r[k].length)
			r[k].left = r[k].length
		case ran&(1<<k) != 0:
			r[k].length = 0
		}
	}
}
