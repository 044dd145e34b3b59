package linear

import (
	"context"
	"math/big"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// Integrality says whether a clash rests on the variables being integers. It is decided exactly, for
// the rows as a system holds them: with strict limits made inclusive, and conditions linearized.
type Integrality uint8

const (
	// IntegralityUnknown means that a propagator takes part, or that the test was too long or was stopped.
	IntegralityUnknown Integrality = iota
	// IntegralityNeeded means that fractions within the declared intervals satisfy the rows.
	IntegralityNeeded
	// IntegralityNotNeeded means that not even fractions do.
	IntegralityNotNeeded
)

// integrality tests s, which has no integer solution, over the rationals. If
// that gives a proof that there is none there either, found is true and bounds are those of the proof.
func (s *System) integrality(ctx context.Context) (_ Integrality, bounds []DeclaredBound, found bool) {
	m, _, err := s.plain()
	switch {
	case err != nil || len(s.propagators) > 0:
		return IntegralityUnknown, nil, false
	case isNetwork(m):
		return IntegralityNotNeeded, nil, false
	}
	verdict, ends := newTableau(m).decide(ctx)
	if verdict != IntegralityNotNeeded {
		return verdict, nil, false
	}
	return verdict, s.boundsWhere(func(b DeclaredBound) bool {
		end, used := ends[unknownID(b.Var)]
		return used && end == b.End
	}), true
}

// isNetwork reports whether each row of m limits one variable or the difference of two. Such
// a matrix is totally unimodular, so it has an integer solution if it has any.
func isNetwork(m *model.Model) bool {
	for r := range model.RowID(len(m.Rows)) {
		var seen [2]bool // by sign
		for _, t := range m.RowTerms(r) {
			if seen[t.Side&1] || !m.Pool.Unpack(t.Coef).Equal(one) {
				return false
			}
			seen[t.Side&1] = true
		}
	}
	return true
}

// An unknownID numbers a model's variables, and after them the sums of its rows.
type unknownID int32

// A tableau is a simplex for feasibility alone, in exact fractions (Dutertre and de Moura 2006).
// Each basic unknown is a sum over the others, and these always keep to their intervals.
type tableau struct {
	ranges []intervals.Interval
	values []big.Rat
	sums   []map[unknownID]*big.Rat // nil for an unknown that is not basic
	work   int64
}

// tableauWork limits the test. A unit is about one product of small fractions.
const tableauWork = 3_000_000

func newTableau(m *model.Model) *tableau {
	n := len(m.Names)
	t := &tableau{values: make([]big.Rat, n+len(m.Rows)), sums: make([]map[unknownID]*big.Rat, n, n+len(m.Rows))}
	for x := range unknownID(n) {
		t.ranges = append(t.ranges, m.Domain(cuts.Var(x)))
		if _, gap := t.breach(x); gap != nil {
			t.values[x].Set(gap)
		}
	}
	for r := range model.RowID(len(m.Rows)) {
		sum, value := map[unknownID]*big.Rat{}, &t.values[len(t.sums)]
		for _, term := range m.RowTerms(r) {
			signed := model.Signed(m.Pool.Unpack(term.Coef), term.Side)
			coef := new(big.Rat).SetInt(signed.Coef.Big())
			sum[unknownID(signed.Var)] = coef
			value.Add(value, new(big.Rat).Mul(coef, &t.values[signed.Var]))
		}
		t.sums, t.ranges = append(t.sums, sum), append(t.ranges, m.Limits(r))
	}
	return t
}

// gap returns one end of x less its value, or nil if that end is open.
func (t *tableau) gap(x unknownID, end End) *big.Rat {
	limit, ok := t.ranges[x].Lower()
	if end == Upper {
		limit, ok = t.ranges[x].Upper()
	}
	if !ok {
		return nil
	}
	gap := new(big.Rat).SetInt(limit.Big())
	return gap.Sub(gap, &t.values[x])
}

// breach returns the end that x is beyond and its gap, which is nil if there is none.
func (t *tableau) breach(x unknownID) (End, *big.Rat) {
	t.work++
	if gap := t.gap(x, Lower); gap != nil && gap.Sign() > 0 {
		return Lower, gap
	}
	if gap := t.gap(x, Upper); gap != nil && gap.Sign() < 0 {
		return Upper, gap
	}
	return Lower, nil
}

// decide pivots by Bland's rule, which cannot cycle. If there is no solution, it
// returns the ends that keep some basic unknown from its interval, and that unknown's own.
func (t *tableau) decide(ctx context.Context) (Integrality, map[unknownID]End) {
	for _, limits := range t.ranges {
		if limits.IsEmpty() {
			return IntegralityNotNeeded, nil
		}
	}
	for x := unknownID(0); int(x) < len(t.sums); x++ {
		if t.sums[x] == nil {
			continue
		}
		end, gap := t.breach(x)
		if gap == nil {
			continue
		}
		entering, ends := unknownID(len(t.sums)), map[unknownID]End{x: end}
		for y, coef := range t.sums[x] {
			if ends[y] = Lower; coef.Sign() == gap.Sign() {
				ends[y] = Upper
			}
			if room := t.gap(y, ends[y]); room == nil || room.Sign() != 0 {
				entering = min(entering, y)
			}
		}
		if int(entering) == len(t.sums) {
			return IntegralityNotNeeded, ends
		}
		if !t.pivot(ctx, x, entering, gap) {
			return IntegralityUnknown, nil
		}
		x = -1
	}
	return IntegralityNeeded, nil
}

// pivot moves y so that x changes by gap, and makes y basic in the place of x.
// If it runs out of work or time, it returns false and the tableau is of no more use.
func (t *tableau) pivot(ctx context.Context, x, y unknownID, gap *big.Rat) bool {
	solved, inverse := t.sums[x], new(big.Rat).Inv(t.sums[x][y])
	step := new(big.Rat).Mul(gap, inverse)
	t.values[x].Add(&t.values[x], gap)
	t.values[y].Add(&t.values[y], step)
	delete(solved, y)
	for _, coef := range solved {
		coef.Neg(coef.Mul(coef, inverse))
	}
	solved[x], t.sums[x] = inverse, nil
	t.work += int64(len(solved))
	for z, sum := range t.sums {
		factor := sum[y]
		if factor == nil {
			continue
		}
		if t.work > tableauWork || ctx.Err() != nil {
			return false
		}
		delete(sum, y)
		t.values[z].Add(&t.values[z], new(big.Rat).Mul(factor, step))
		for u, coef := range solved {
			next := new(big.Rat).Mul(factor, coef)
			if old := sum[u]; old != nil {
				next.Add(next, old)
			}
			if sum[u] = next; next.Sign() == 0 {
				delete(sum, u)
			}
			t.work += 1 + int64(next.Num().BitLen()+next.Denom().BitLen())/32
		}
	}
	t.sums[y] = solved
	return t.work <= tableauWork && ctx.Err() == nil
}
