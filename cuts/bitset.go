package cuts

import (
	"encoding/binary"
	"iter"
	"math/bits"
)

// A bitset is a set of small numbers. Two that meet in an operation have the same length.
type bitset []uint64

// newBitsets returns count empty sets of numbers below limit.
func newBitsets(count, limit int) []bitset {
	words := (limit + 63) / 64
	sets, space := make([]bitset, count), make(bitset, count*words)
	for i := range sets {
		sets[i], space = space[:words:words], space[words:]
	}
	return sets
}

func (s bitset) has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

func (s bitset) add(i int) { s[i>>6] |= 1 << (i & 63) }

// toggle makes s the sum of s and t modulo 2.
func (s bitset) toggle(t bitset) {
	for i, word := range t {
		s[i] ^= word
	}
}

func (s bitset) intersect(t bitset) {
	for i, word := range t {
		s[i] &= word
	}
}

func (s bitset) meets(t bitset) bool {
	for i, word := range t {
		if s[i]&word != 0 {
			return true
		}
	}
	return false
}

func (s bitset) size() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// from yields the members that are at least start, in order.
func (s bitset) from(start int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, skip := start>>6, start&63; i < len(s); i, skip = i+1, 0 {
			for word := s[i] >> skip << skip; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// first returns the least member, or -1 if there is none.
func (s bitset) first() int {
	for i := range s.from(0) {
		return i
	}
	return -1
}

// key returns s in a form that can index a map.
func (s bitset) key() string {
	text := make([]byte, 0, 8*len(s))
	for _, word := range s {
		text = binary.LittleEndian.AppendUint64(text, word)
	}
	return string(text)
}
