// Package names finds the number that goes with a name.
package names

// An Index maps names to numbers. The zero value is empty.
//
// Looking names up is most of the work of reading a large model, and most names are
// short. Those are packed into the key itself, which saves following a pointer.
type Index[ID ~int32] struct {
	short map[uint64]ID
	long  map[string]ID
}

// pack returns name as a number that no other name gives, or false if there is none.
func pack(name string) (key uint64, ok bool) {
	if len(name) > 8 || name != "" && name[0] == 0 {
		return 0, false
	}
	for i := range len(name) {
		key = key<<8 | uint64(name[i])
	}
	return key, true
}

// Get returns the number of name, or false if it has none.
func (x *Index[ID]) Get(name string) (id ID, ok bool) {
	if key, short := pack(name); short {
		id, ok = x.short[key]
	} else {
		id, ok = x.long[name]
	}
	return id, ok
}

// Put gives name a number.
func (x *Index[ID]) Put(name string, id ID) {
	if x.short == nil {
		x.short, x.long = map[uint64]ID{}, map[string]ID{}
	}
	if key, short := pack(name); short {
		x.short[key] = id
	} else {
		x.long[name] = id
	}
}
