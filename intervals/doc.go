// Package intervals provides exact integers of any size, and intervals of them
// whose ends may be open.
//
// Both [Int] and [Interval] are immutable values: they can be copied, stored and
// shared between goroutines. Nothing wraps, saturates or rounds silently. An Int
// that fits an int64 costs no allocation.
package intervals
