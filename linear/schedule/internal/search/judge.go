package search

import (
	"context"
	"math/bits"
	"sync"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A judge finds values for the variables of an extension, for the plans of heuristics, which know nothing of it.
// Where the extension rejects plan after plan, it passes over more and more of them.
type judge struct {
	solve func(shop.Plan) linear.Solution

	mu    sync.Mutex
	tried uint64 // plans since the last that it could complete
}

// newJudge returns nil, which accepts every plan, if x is nil.
func newJudge(ctx context.Context, x *shop.Extension, fail func(error)) *judge {
	const budget = 1 << 22
	if x == nil {
		return nil
	}
	return &judge{solve: func(p shop.Plan) linear.Solution {
		values, err := x.Complete(ctx, p, budget)
		fail(err)
		return values
	}}
}

// complete sets p.Extra unless it is set, and reports whether it is now.
func (j *judge) complete(p *shop.Plan) bool {
	const patience = 6 // after 2⁶ plans it looks at every second one, after 2⁷ at every fourth, and so on
	if j == nil || p.Extra != nil {
		return true
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.tried++
	if j.tried%(1<<max(bits.Len64(j.tried)-patience, 0)) != 0 {
		return false
	}
	p.Extra = j.solve(*p)
	if p.Extra != nil {
		j.tried = 0
	}
	return p.Extra != nil
}
