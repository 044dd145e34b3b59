// Package resource reasons about tasks that share a resource, for package constraints and for package schedule.
//
// Its numbers are words. Every variable must have two ends, a start must lie within 0..[MaxTime],
// an end within twice that, and the amounts of a resource must add up to less than 2⁶¹. No variable may serve two holders,
// or one in two ways, except that an end may be the start plus the duration.
package resource

import (
	"iter"

	"github.com/cinch-solver/cinch/linear"
)

// A Time is a moment or a length of time.
type Time int64

const (
	// MaxTime is the latest that a task may start, and twice that is the latest that it may end.
	MaxTime Time = 1 << 40
	// Never is later than any time, and far from overflow.
	Never Time = 1 << 60
	// MostHolders is how many one resource may have.
	MostHolders = 1 << indexBits
)

// Certain stands for a 1 that needs no variable.
const Certain linear.Var = -1

// An Instant is a variable plus an offset.
type Instant struct {
	Var    linear.Var
	Offset Time
}

// Lag returns the constraint to ≥ from + by.
func Lag(from, to Instant, by Time) linear.Constraint {
	return linear.Sum(to.Var.Times(1), from.Var.Times(-1)).AtLeast(int64(by + from.Offset - to.Offset))
}

// A Quantity is Scale·Var, where Var is not negative and may be [Certain].
type Quantity struct {
	Var   linear.Var
	Scale int64
}

// A Holder is a task that may hold a resource, as the resource sees it. Its end and duration are true only if it does.
type Holder struct {
	Start, End Instant
	Duration   Time // the least; positive
	Amount     Quantity
	// The least amount but 0, and the greatest.
	Least, Most int64
}

// MostOrders is how many clashes are worth a variable each, which says which of the two tasks comes first.
// Such variables give clause learning far shorter clauses than times do.
const MostOrders = 40_000

// Clashes yields the indexes of each two holders that together need more than a capacity, the lesser index first.
func Clashes(holders []Holder, capacity int64) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for j := range holders {
			for i := range j {
				if holders[i].Least+holders[j].Least > capacity && !yield(i, j) {
					return
				}
			}
		}
	}
}

// AllClash reports whether no two holders fit within a capacity together.
func AllClash(holders []Holder, capacity int64) bool {
	least := capacity // of those so far
	for _, h := range holders {
		if least+h.Least <= capacity {
			return false
		}
		least = min(least, h.Least)
	}
	return true
}
