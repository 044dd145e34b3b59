package simplex

import "slices"

// State is the place of a column or row in a basis. One whose bounds are equal
// may be at either, whatever the sign of its reduced cost.
type State uint8

// The states of a column or row.
const (
	Basic State = iota
	AtLower
	AtUpper
	Free // nonbasic at zero, for want of a bound
)

// mirrored converts between the state of a row and that of its slack.
func (s State) mirrored() State {
	if s == AtLower || s == AtUpper {
		return AtLower + AtUpper - s
	}
	return s
}

// ColState returns the state of a column.
func (lp *LP) ColState(c Col) State { return lp.state[c] }

// RowState returns the state of a row: AtLower if its sum is held at its lower limit.
func (lp *LP) RowState(r Row) State { return lp.state[lp.cols+variable(r)].mirrored() }

// AppendBasis appends the states of the columns and then of the rows to buf.
func (lp *LP) AppendBasis(buf []State) []State {
	buf = append(buf, lp.state[:lp.cols]...)
	for _, s := range lp.state[lp.cols:] {
		buf = append(buf, s.mirrored())
	}
	return buf
}

// SetBasis sets the states, in the order of AppendBasis. Missing columns are
// nonbasic and missing rows basic. The next solve repairs whatever is not a
// basis, and keeps the factors if the same variables are basic as before.
func (lp *LP) SetBasis(basis []State) {
	for j := range variable(len(lp.state)) {
		s := Basic
		switch given := int(j) < len(basis); {
		case given && j < lp.cols:
			s = min(basis[j], Free)
		case given:
			s = min(basis[j], Free).mirrored()
		case j < lp.cols:
			s = Free
		}
		old := lp.state[j]
		if s == old {
			continue
		}
		lp.state[j] = s
		if s == Basic || old == Basic {
			lp.weight[j] = 1
			lp.basisChanged()
		} else {
			lp.markMoved(j)
		}
	}
	lp.work += int64(len(lp.state) / 4)
}

// A Snapshot holds a state of an LP to return to. The zero value is ready for
// Save, and saving again reuses its memory.
type Snapshot struct {
	iterate
	priced              []uint64
	rowEpoch, costEpoch int64
}

// Save records the bounds, basis, weights, factors and values in s. Factors
// that are nearly due for renewal are renewed first, or every solve from the
// snapshot would have to do so.
func (lp *LP) Save(s *Snapshot) {
	lp.index()
	if !lp.factorsStale && lp.worn(0.6) {
		if !lp.factorise() {
			lp.basisChanged()
		}
		lp.rescoreAll()
	}
	s.copyFrom(&lp.iterate)
	assign(&s.priced, lp.priced)
	s.rowEpoch, s.costEpoch = lp.rowEpoch, lp.costEpoch
	lp.work += lp.copyWork()
}

// Restore returns to the state that Save recorded from this LP, and keeps the
// present costs. It does nothing if rows have been added or removed since.
func (lp *LP) Restore(s *Snapshot) {
	if s.rowEpoch != lp.rowEpoch || len(s.x) != len(lp.x) || len(s.y) != len(lp.y) {
		return
	}
	lp.copyFrom(&s.iterate)
	if s.costEpoch != lp.costEpoch {
		lp.removeShifts()
	}
	for w, word := range s.priced {
		for j := variable(w << 6); lp.priced[w] != word; j++ {
			lp.setPriced(j, word>>(j&63)&1 != 0)
		}
	}
	lp.current = 0
	lp.work += lp.copyWork()
}

func (it *iterate) copyWork() int64 {
	return int64(2*len(it.x) + 2*len(it.y) + (len(it.lu.cols.terms)+len(it.lu.rows.terms)+len(it.lu.etaTerms))/4)
}

func (it *iterate) copyFrom(src *iterate) {
	assign(&it.lower, src.lower)
	assign(&it.upper, src.upper)
	assign(&it.x, src.x)
	assign(&it.state, src.state)
	assign(&it.d, src.d)
	assign(&it.working, src.working)
	assign(&it.y, src.y)
	assign(&it.head, src.head)
	assign(&it.scores.values, src.scores.values)
	assign(&it.scores.ceilings, src.scores.ceilings)
	assign(&it.moved, src.moved)
	if src.factorsStale {
		assign(&it.weight, src.weight)
	} else {
		it.weight = resize(it.weight, len(src.weight))
		it.place = resize(it.place, len(src.weight))
		for i, j := range src.head {
			it.weight[j], it.place[j] = src.weight[j], int32(i)
		}
	}
	it.lu.copyFrom(&src.lu)
	it.standing = src.standing
}

// Clone returns an independent copy, which carries on exactly as lp would.
func (lp *LP) Clone() *LP {
	c := *lp
	c.iterate, c.scratch = iterate{}, scratch{}
	c.copyFrom(&lp.iterate)
	c.lu.work = lp.lu.work
	for _, s := range []*[]float64{&c.cost, &c.unit, &c.rowValue} {
		*s = slices.Clone(*s)
	}
	for _, s := range []*[]int32{&c.rowStart, &c.rowVar, &c.colStart, &c.inRow, &c.inCol, &c.pricedEnd} {
		*s = slices.Clone(*s)
	}
	c.badRow, c.colTerms, c.priced = slices.Clone(c.badRow), slices.Clone(c.colTerms), slices.Clone(c.priced)
	c.allocate()
	c.rho.density, c.column.density = lp.rho.density, lp.column.density
	c.tau.density, c.rhs.density = lp.tau.density, lp.rhs.density
	copy(c.ray, lp.ray)
	copy(c.primalRay, lp.primalRay)
	return &c
}
