package explain

import (
	"cmp"
	"context"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

var one = intervals.Of(1)

// A witness is a point within the declared intervals. If it breaks just one of the active
// members, it shows that one to be essential.
type witness struct {
	sys     *System
	point   []intervals.Int // over den
	den     intervals.Int
	readers [][]Member // by variable: the members that read it and were active at the start
	size    int64      // the terms of these members
	work    int64      // the terms read
	fault   error      // of a propagator
}

func newWitness(sys *System, active []Member) *witness {
	vars := len(sys.Model.Names)
	w := &witness{sys: sys, point: make([]intervals.Int, vars), den: one, readers: make([][]Member, vars)}
	for _, m := range active {
		for _, x := range sys.varsOf(m) {
			w.size++
			if n := len(w.readers[x]); n == 0 || w.readers[x][n-1] != m {
				w.readers[x] = append(w.readers[x], m)
			}
			if lower, ok := sys.Model.Domain(x).Lower(); ok {
				w.point[x] = lower
			} else if upper, ok := sys.Model.Domain(x).Upper(); ok {
				w.point[x] = upper
			}
		}
	}
	return w
}

// moveTo takes over a solution of a part with these variables. The others are rounded down
// to the new denominator, which keeps them within their bounds, since those are whole.
func (w *witness) moveTo(vars []cuts.Var, solution Point) {
	if !solution.Den.Equal(w.den) {
		for x, n := range w.point {
			w.point[x] = n.Mul(solution.Den).FloorDiv(w.den)
		}
		w.den = solution.Den
	}
	for i, x := range vars {
		w.point[x] = solution.Nums[i]
	}
}

// nearest returns the value of v that is nearest to n, both over the witness's denominator.
// If v is empty, it returns an end that n is beyond.
func (w *witness) nearest(v intervals.Interval, n intervals.Int) intervals.Int {
	if lower, ok := v.Lower(); ok && n.Cmp(lower.Mul(w.den)) < 0 {
		return lower.Mul(w.den)
	}
	if upper, ok := v.Upper(); ok && n.Cmp(upper.Mul(w.den)) > 0 {
		return upper.Mul(w.den)
	}
	return n
}

// shortfall returns what must be added to the sum of r to meet its nearest limit, which is 0 if r holds.
func (w *witness) shortfall(r model.RowID) intervals.Int {
	if when, ok := w.sys.Conditions[r]; ok && w.point[when.Var].IsZero() == when.WhenOne {
		return intervals.Int{}
	}
	m := w.sys.Model
	w.work += int64(len(m.RowTerms(r)))
	var sum intervals.Sum
	for _, stored := range m.RowTerms(r) {
		t := model.Signed(m.Pool.Unpack(stored.Coef), stored.Side)
		sum.AddProduct(t.Coef, w.point[t.Var])
	}
	activity := sum.Int()
	return w.nearest(m.Limits(r), activity).Sub(activity)
}

func (w *witness) breaks(m Member) bool {
	if w.sys.isRow(m) {
		return !w.shortfall(model.RowID(m)).IsZero()
	}
	w.work += int64(len(w.sys.varsOf(m)))
	holds, err := w.sys.Oracle.Accepts(m, Point{w.point, w.den})
	w.fault = cmp.Or(w.fault, err)
	return !holds
}

// An assignment gives a variable a value.
type assignment struct {
	x     cuts.Var
	value intervals.Int
}

// repairs returns, for each variable of a broken row, the least change that may mend the
// row, or as much of that change as its interval allows.
func (w *witness) repairs(m Member) (repairs []assignment) {
	if !w.sys.isRow(m) {
		return nil
	}
	r := model.RowID(m)
	short := w.shortfall(r)
	for _, t := range w.sys.Model.AppendLeft(nil, r.Upper()) {
		by := short.Abs().CeilDiv(t.Coef.Abs())
		if !w.sys.Model.IsReal(t.Var) {
			by = by.CeilDiv(w.den).Mul(w.den)
		}
		if short.Sign() != t.Coef.Sign() {
			by = by.Neg()
		}
		repairs = append(repairs, assignment{t.Var, w.point[t.Var].Add(by)})
	}
	if when, ok := w.sys.Conditions[r]; ok {
		repairs = append(repairs, assignment{when.Var, w.den.Sub(w.point[when.Var])})
	}
	for i, a := range repairs {
		repairs[i].value = w.nearest(w.sys.Model.Domain(a.x), a.value)
	}
	return slices.DeleteFunc(repairs, func(a assignment) bool { return a.value.Equal(w.point[a.x]) })
}

// soleBroken returns the one active member among these that the witness breaks, if there is just one and it is not background.
func (s *shrinker) soleBroken(members []Member) (sole Member, ok bool) {
	for _, m := range members {
		if s.roles[m] == dropped || !s.witness.breaks(m) {
			continue
		}
		if ok || s.roles[m] == granted {
			return 0, false
		}
		sole, ok = m, true
	}
	return sole, ok
}

// rotate marks the members that a solution of all the active ones but out shows to be essential.
// If it breaks just one, a change to one variable often mends that and breaks just one other, and
// so on, which settles a whole chain with one search (model rotation: Belov and Marques-Silva 2011).
func (s *shrinker) rotate(ctx context.Context, vars []cuts.Var, solution Point, out []Member) error {
	if s.witness == nil {
		s.witness = newWitness(s.sys, s.active)
	}
	w := s.witness
	w.moveTo(vars, solution)
	type task struct {
		assignment
		isUndo bool
	}
	type arrival struct {
		at Member
		by cuts.Var
	}
	// A walk may reach the end of a chain and have to come back over members that are
	// settled. That is allowed once for each way in, and for a few passes' worth of work.
	const passes = 20
	var stack []task
	arrived, allowance := map[arrival]bool{}, w.work+passes*w.size
	visit := func(members []Member, changed cuts.Var) {
		m, ok := s.soleBroken(members)
		if !ok || s.roles[m] == essential && (arrived[arrival{m, changed}] || w.work > allowance) {
			return
		}
		s.roles[m], arrived[arrival{m, changed}] = essential, true
		for _, a := range w.repairs(m) {
			if a.x != changed {
				stack = append(stack, task{assignment: a})
			}
		}
	}
	visit(out, -1)
	for len(stack) > 0 && w.fault == nil && ctx.Err() == nil {
		t := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		before := assignment{t.x, w.point[t.x]}
		w.point[t.x] = t.value
		if !t.isUndo {
			stack = append(stack, task{before, true})
			visit(w.readers[t.x], t.x)
		}
	}
	return w.fault
}
