// Package portfolio holds what the methods of one search share, whichever threads they run on:
// the incumbent, the best bound, the budget and the first error.
package portfolio

import (
	"context"
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/cinch-solver/cinch/fixpoint"
)

// An Incumbent is the best solution at some moment. It never changes, so a new pointer means a better one.
type Incumbent[S any] struct {
	Solution S
	Cost     *big.Rat
}

// A Report is how far a search has got. Its numbers must not be changed.
type Report[S any] struct {
	Best  *Incumbent[S] // nil if no solution is known
	Bound *big.Rat      // no solution costs less; nil if that is unknown
	Nodes int64
	Phase Phase
}

// Options say when a board ends its search, and whom it tells of progress.
type Options[S any] struct {
	Start  *Incumbent[S] // known beforehand, and not announced; may be nil
	Budget fixpoint.Work // 0 is unlimited
	// Follow, if set, is told of each piece of work that is spent, on the goroutine that did it. It may work in its turn, and returns how much.
	Follow    func(fixpoint.Work) fixpoint.Work
	MostNodes int64 // likewise
	// These may be nil. They are called by one goroutine at a time, and must not call the board.
	Improved func(*Incumbent[S])
	Progress func(Report[S])
	IsEnough func(Report[S]) bool // is asked after each better solution or bound whether the search should end
}

// A Board is the shared state of a search for a solution S of least cost. It is safe for concurrent use.
type Board[S any] struct {
	options     Options[S]
	stop        context.CancelFunc
	best        atomic.Pointer[Incumbent[S]]
	bound       atomic.Pointer[big.Rat]
	nodes, work atomic.Int64
	phase       atomic.Uint32

	mu  sync.Mutex // guards err, writes to best and bound, and the callbacks
	err error
}

// New returns a board, and a context that ends with ctx, with a limit of the options, or when the
// board is stopped. [Board.Stop] must be called in the end.
func New[S any](ctx context.Context, options Options[S]) (*Board[S], context.Context) {
	b := &Board[S]{options: options}
	ctx, b.stop = context.WithCancel(ctx)
	b.best.Store(options.Start)
	return b, ctx
}

// Best returns the incumbent, or nil if there is none.
func (b *Board[S]) Best() *Incumbent[S] { return b.best.Load() }

// Wants reports whether a solution of this cost would be better than the incumbent.
func (b *Board[S]) Wants(cost *big.Rat) bool {
	best := b.Best()
	return best == nil || cost.Cmp(best.Cost) < 0
}

// Offer makes a solution the incumbent if it is the best so far, and reports whether it is.
func (b *Board[S]) Offer(solution S, cost *big.Rat) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.Wants(cost) {
		return false
	}
	found := &Incumbent[S]{solution, cost}
	b.best.Store(found)
	if b.options.Improved != nil {
		b.options.Improved(found)
	}
	b.stopIfEnough()
	return true
}

func (b *Board[S]) stopIfEnough() {
	if b.options.IsEnough != nil && b.options.IsEnough(b.Report()) {
		b.stop()
	}
}

// Raise records that no solution better than the incumbent costs less than bound, unless that is nil.
func (b *Board[S]) Raise(bound *big.Rat) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if old := b.bound.Load(); bound != nil && (old == nil || bound.Cmp(old) > 0) {
		b.bound.Store(bound)
		b.stopIfEnough()
	}
}

// IsSettled reports whether the bound has reached the incumbent's cost.
func (b *Board[S]) IsSettled() bool {
	bound := b.bound.Load()
	return bound != nil && !b.Wants(bound)
}

// Report returns the incumbent and the bound, which is at most its cost.
func (b *Board[S]) Report() Report[S] {
	r := Report[S]{Bound: b.bound.Load(), Best: b.Best(), Nodes: b.nodes.Load(), Phase: Phase(b.phase.Load())}
	if r.Best != nil && r.Bound != nil && r.Bound.Cmp(r.Best.Cost) > 0 {
		r.Bound = r.Best.Cost
	}
	return r
}

// CountNodes adds to the number of nodes, or of conflicts, that the search reports.
func (b *Board[S]) CountNodes(n int64) {
	if total := b.nodes.Add(n); b.options.MostNodes > 0 && total >= b.options.MostNodes {
		b.stop()
	}
}

// Spend charges work to the budget, and now and then reports progress.
func (b *Board[S]) Spend(work fixpoint.Work) {
	const reportBits = 24 // progress is reported once in 2²⁴ units of work
	if b.options.Follow != nil {
		work += b.options.Follow(work)
	}
	total := fixpoint.Work(b.work.Add(int64(work)))
	if b.options.Budget > 0 && total >= b.options.Budget {
		b.stop()
	}
	if b.options.Progress != nil && total>>reportBits != (total-work)>>reportBits {
		b.Exclusively(func() { b.options.Progress(b.Report()) })
	}
}

// Spent returns the work charged so far.
func (b *Board[S]) Spent() fixpoint.Work { return fixpoint.Work(b.work.Load()) }

// Exclusively calls f while no callback of the board is running. f must not offer, raise or fail.
func (b *Board[S]) Exclusively(f func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	f()
}

// Stop ends the board's context.
func (b *Board[S]) Stop() { b.stop() }

// Fail ends the search with an error, unless that is nil. The first is kept.
func (b *Board[S]) Fail(err error) {
	if err == nil {
		return
	}
	b.Exclusively(func() {
		if b.err == nil {
			b.err = err
		}
	})
	b.stop()
}

// Err returns the first error that was passed to Fail.
func (b *Board[S]) Err() (err error) {
	b.Exclusively(func() { err = b.err })
	return err
}
