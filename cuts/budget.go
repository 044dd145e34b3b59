package cuts

import (
	"context"
	"math"
)

// effort counts terms read, so that a separator stops at the same place on every machine.
type effort int64

const (
	unlimited effort = math.MaxInt64
	// pollEvery is the effort between two looks at the context: about a millisecond.
	pollEvery effort = 1 << 14
)

// cost returns the effort of reading terms. Products and gcds take time in
// the square of the number of words, so large coefficients count for that much.
func cost(terms []Term) effort {
	words := effort(1 + width(terms)/64)
	return effort(len(terms)) * words * words
}

// A budget is the effort that one separator has left.
type budget struct {
	left     effort
	nextPoll effort // the value of left at which to look at the context again
	ended    func() bool
	table    *table
}

// allow returns a budget that also runs out when ctx ends or t holds a contradiction.
func (t *table) allow(ctx context.Context, e effort) *budget {
	return &budget{left: e, nextPoll: e, ended: func() bool { return ctx.Err() != nil }, table: t}
}

// spend charges e, and reports whether the work may go ahead.
func (b *budget) spend(e effort) bool {
	b.left -= e
	if b.left >= 0 && b.left <= b.nextPoll {
		b.nextPoll = b.left - pollEvery
		if b.ended() {
			b.left = -1
		}
	}
	return b.left >= 0 && b.table.contradiction == nil
}

// poll looks at the context if that is due, and reports whether any work may still be done.
func (b *budget) poll() bool { return b.spend(0) }
