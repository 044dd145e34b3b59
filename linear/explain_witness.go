package linear

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

// A witness is a point within the declared intervals. If it breaks just one of the active
// members, it shows that one to be essential.
type witness struct {
	sys     *System
	point   Solution
	readers [][]member            // by variable: the members that read it and were active at the start
	rows    map[member]Constraint // of these members
	size    int64                 // the terms of these members
	work    int64                 // the terms read
	fault   error                 // of a propagator
}

func newWitness(sys *System, active []member) *witness {
	w := &witness{sys: sys, point: make(Solution, sys.NumVars()), readers: make([][]member, sys.NumVars()), rows: map[member]Constraint{}}
	for _, m := range active {
		if sys.isRow(m) {
			w.rows[m] = sys.Constraint(Row(m))
		}
		for _, x := range sys.varsOf(m) {
			w.size++
			if n := len(w.readers[x]); n == 0 || w.readers[x][n-1] != m {
				w.readers[x] = append(w.readers[x], m)
			}
			if ends := sys.declared(x); len(ends) > 0 {
				w.point[x] = ends[0].Value
			}
		}
	}
	return w
}

// shortfall returns what must be added to the sum of c to meet its nearest limit, which is 0 if c holds.
func (w *witness) shortfall(c Constraint) Number {
	if c.when.set && w.point[c.when.x].IsZero() == c.when.one {
		return Number{}
	}
	var sum Number
	w.work += int64(len(c.Sum))
	for _, t := range c.Sum {
		sum = sum.Add(t.Coef.Mul(Whole(w.point[t.Var])))
	}
	if lower, ok := c.Lower.Value(); ok && sum.Cmp(lower) < 0 {
		return lower.Sub(sum)
	}
	if upper, ok := c.Upper.Value(); ok && sum.Cmp(upper) > 0 {
		return upper.Sub(sum)
	}
	return Number{}
}

func (w *witness) breaks(m member) bool {
	if w.sys.isRow(m) {
		return w.shortfall(w.rows[m]).Sign() != 0
	}
	part, vars := w.sys.restrict([]member{m})
	w.work += int64(len(vars))
	box := make([]intervals.Interval, len(vars), len(vars)+1)
	for i, x := range vars {
		box[i] = intervals.AtLeast(w.point[x]).Intersect(intervals.AtMost(w.point[x]))
	}
	// One more interval shows a failure even if the propagator has no variables.
	box, _, err := part.propagators[0].Narrow(append(box, intervals.All()))
	if err != nil {
		w.fault = err
		return true
	}
	return box[len(vars)].IsEmpty()
}

// An assignment gives a variable a value.
type assignment struct {
	x     Var
	value intervals.Int
}

// repairs returns, for each variable of a broken row, the least change that may mend the
// row, or as much of that change as its interval allows.
func (w *witness) repairs(m member) (repairs []assignment) {
	c, isRow := w.rows[m]
	if !isRow {
		return nil
	}
	short := w.shortfall(c)
	for _, t := range c.Sum {
		num, den := short.Num().Mul(t.Coef.Den()), short.Den().Mul(t.Coef.Num())
		by := num.Abs().CeilDiv(den.Abs())
		if num.Sign() != den.Sign() {
			by = by.Neg()
		}
		repairs = append(repairs, assignment{t.Var, w.point[t.Var].Add(by)})
	}
	if c.when.set {
		repairs = append(repairs, assignment{c.when.x, one.Sub(w.point[c.when.x])})
	}
	for i, a := range repairs {
		if domain := w.sys.Domain(a.x); !domain.Contains(a.value) {
			end, _ := domain.Lower()
			if a.value.Cmp(w.point[a.x]) > 0 {
				end, _ = domain.Upper()
			}
			repairs[i].value = end
		}
	}
	return slices.DeleteFunc(repairs, func(a assignment) bool { return a.value.Equal(w.point[a.x]) })
}

// soleBroken returns the one active member among these that the witness breaks, if there is just one and it is not background.
func (s *shrinker) soleBroken(members []member) (sole member, ok bool) {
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

// learn marks the members that a solution of all the active ones but out shows to be essential.
// If it breaks just one, a change to one variable often mends that and breaks just one other, and
// so on, which settles a whole chain with one search (model rotation: Belov and Marques-Silva 2011).
func (s *shrinker) learn(ctx context.Context, vars []Var, solution Solution, out []member) error {
	if s.witness == nil {
		s.witness = newWitness(s.sys, s.active)
	}
	w := s.witness
	for i, x := range vars {
		w.point[x] = solution[i]
	}
	type task struct {
		assignment
		isUndo bool
	}
	type arrival struct {
		at member
		by Var
	}
	// A walk may reach the end of a chain and have to come back over members that are
	// settled. That is allowed once for each way in, and for a few passes' worth of work.
	const passes = 20
	var stack []task
	arrived, allowance := map[arrival]bool{}, w.work+passes*w.size
	visit := func(members []member, changed Var) {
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
	for visit(out, -1); len(stack) > 0 && w.fault == nil && ctx.Err() == nil; {
		t := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		before := assignment{t.x, w.point[t.x]}
		if w.point[t.x] = t.value; !t.isUndo {
			stack = append(stack, task{before, true})
			visit(w.readers[t.x], t.x)
		}
	}
	return w.fault
}
