// Package names finds the number that goes with a name.
package names

import (
	"hash/maphash"
	"math/bits"

	"github.com/cinch-solver/cinch/linear/internal/model"
)

// An Index maps names to numbers. The zero value is empty.
//
// Reading a large model is mostly waiting for memory while names are looked up, and
// most names are short. This hash table holds a short name in the slot itself, so it
// waits once where a Go map waits three times. It probes linearly and is at most half full.
type Index[ID ~int32] struct {
	slots []slot[ID] // a power of two of them
	used  int
	long  []string // the names that do not fit a key
	seed  maphash.Seed
	sink  uint32 // keeps the loads of Prefetch from being optimized away
}

type slot[ID ~int32] struct {
	key   uint64 // the bytes of a short name, or the hash of a long one
	id    ID
	place uint32 // vacant, short, or firstLong + an index into long
}

const (
	vacant = iota
	short
	firstLong
)

// key returns the key of name, and whether no other short name has it.
func (x *Index[ID]) key(name string) (key uint64, isShort bool) {
	if len(name) > 8 || name != "" && name[0] == 0 {
		return maphash.String(x.seed, name), false
	}
	for i := range len(name) {
		key = key<<8 | uint64(name[i])
	}
	return key, true
}

// home returns where the search for key starts.
func (x *Index[ID]) home(key uint64) int {
	high, low := bits.Mul64(key, 0x9e3779b97f4a7c15) // 2⁶⁴ over the golden ratio
	return int(high^low^low>>32) & (len(x.slots) - 1)
}

// find returns the slot of name, or else the vacant one where it belongs.
func (x *Index[ID]) find(name string, key uint64, isShort bool) *slot[ID] {
	for i := x.home(key); ; i = (i + 1) & (len(x.slots) - 1) {
		s := &x.slots[i]
		if s.place == vacant || s.key == key && isShort == (s.place == short) && (isShort || x.long[s.place-firstLong] == name) {
			return s
		}
	}
}

// Get returns the number of name, or false if it has none.
func (x *Index[ID]) Get(name string) (ID, bool) {
	if x.used == 0 {
		return 0, false
	}
	key, isShort := x.key(name)
	s := x.find(name, key, isShort)
	return s.id, s.place != vacant
}

// Prefetch readies the table for the ASCII words at the start of text, and returns how
// many bytes it has dealt with. It is only a hint. Its loads do not depend on each
// other, so they wait for memory together, where calls of Get would wait in turn.
func (x *Index[ID]) Prefetch(text []byte) int {
	const cached = 1 << 15 // slots, up to which the table stays in the processor's cache
	if len(x.slots) <= cached {
		return len(text)
	}
	var homes [64]int
	n, i := 0, 0
	for ; i < len(text) && n < len(homes); i++ {
		if text[i] < 'A' {
			continue
		}
		start := i
		for i < len(text) && (text[i] >= 'A' || text[i]-'0' < 10) {
			i++
		}
		key, _ := x.key(string(text[start:min(i, start+32)])) // a longer string would be allocated
		homes[n] = x.home(key)
		n++
	}
	for _, home := range homes[:n] {
		x.sink += x.slots[home].place
	}
	return min(i, len(text))
}

// Put gives name a number.
func (x *Index[ID]) Put(name string, id ID) {
	if 2*x.used >= len(x.slots) {
		x.grow()
	}
	key, isShort := x.key(name)
	s := x.find(name, key, isShort)
	if s.place == vacant {
		x.used++
		s.key, s.place = key, short
		if !isShort {
			s.place = firstLong + uint32(len(x.long))
			x.long = append(model.Roomy(x.long, 1), name)
		}
	}
	s.id = id
}

func (x *Index[ID]) grow() {
	old := x.slots
	if old == nil {
		x.seed = maphash.MakeSeed()
	}
	x.slots = make([]slot[ID], max(16, 2*len(old)))
	for _, s := range old {
		if s.place == vacant {
			continue
		}
		i := x.home(s.key)
		for x.slots[i].place != vacant {
			i = (i + 1) & (len(x.slots) - 1)
		}
		x.slots[i] = s
	}
}
