package proptest_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A halvedRow is lower ≤ coefs·x ≤ upper, all in halves. A limit may be missing or strict, and the two may cross.
type halvedRow struct {
	coefs              [3]int64
	lower, upper       int64
	hasLower, hasUpper bool
	isStrict           bool  // its upper limit
	when               int64 // the value of x₀ at which it applies, or −1 for both
	isKept             bool
}

// A brokenProblem has x₀ in 0..1 and two more integers, whose bounds may cross.
type brokenProblem struct {
	box                [3][2]int64
	rows               []halvedRow
	differ, moveBounds bool // the first says that x₀ ≠ x₁
	keepsLast          bool // its bounds
}

func drawBrokenProblem(t *rapid.T) (p brokenProblem) {
	number := func(least, most int64) int64 { return rapid.Int64Range(least, most).Draw(t, "number") }
	chance := func(in int64) bool { return number(1, in) == in }
	p.box[0] = [2]int64{0, 1}
	for x := 1; x < len(p.box); x++ {
		lower := number(-2, 1)
		p.box[x] = [2]int64{lower, lower + 3 - number(0, 4)}
	}
	for range number(1, 4) {
		row := halvedRow{lower: number(-7, 7), hasLower: !chance(3), hasUpper: !chance(3), isStrict: chance(4), when: -1, isKept: chance(3)}
		row.upper = row.lower + number(-1, 3)
		for x := range row.coefs {
			row.coefs[x] = number(-3, 3)
		}
		if chance(4) {
			row.when = number(0, 1)
		}
		p.rows = append(p.rows, row)
	}
	p.differ, p.moveBounds, p.keepsLast = chance(4), chance(3), chance(4)
	return p
}

func overTwo(n int64) linear.Number {
	a, _ := linear.Fraction(intervals.Of(n), intervals.Of(2))
	return a
}

func (p brokenProblem) system() (sys *linear.System, leeway linear.Leeway) {
	sys, leeway.MoveBounds = linear.NewSystem(), p.moveBounds
	for x, name := range []string{"on", "slack0", "slack1"} {
		sys.Var(name, intervals.New(p.box[x][0], p.box[x][1]))
	}
	for _, row := range p.rows {
		var c linear.Constraint
		for x, a := range row.coefs {
			c.Sum = append(c.Sum, linear.Term{Coef: overTwo(a), Var: linear.Var(x)})
		}
		if row.hasLower {
			c.Lower = linear.Inclusive(overTwo(row.lower))
		}
		if row.hasUpper && row.isStrict {
			c.Upper = linear.Strict(overTwo(row.upper))
		} else if row.hasUpper {
			c.Upper = linear.Inclusive(overTwo(row.upper))
		}
		c = map[int64]linear.Constraint{-1: c, 0: c.Unless(0), 1: c.OnlyIf(0)}[row.when]
		if r := sys.Add("", c); row.isKept {
			leeway.KeepRows = append(leeway.KeepRows, r)
		}
	}
	if p.differ {
		sys.AddPropagator(notEqual("differ", 0, 1))
	}
	if p.keepsLast {
		leeway.KeepBounds = []linear.Var{2}
	}
	return sys, leeway
}

// excess returns, in halves, how far the limits of the row must move for a point.
func (row halvedRow) excess(point [3]int64) (by int64) {
	if row.when >= 0 && row.when != point[0] {
		return 0
	}
	var sum int64
	isOdd := row.hasLower && row.lower%2 != 0 || row.upper%2 != 0
	for x, a := range row.coefs {
		sum, isOdd = sum+a*point[x], isOdd || a%2 != 0
	}
	if row.isStrict { // it stands for the limit one unit below, which is a whole one if all its numbers are whole
		row.upper -= map[bool]int64{true: 1, false: 2}[isOdd]
	}
	if row.hasLower {
		by += max(row.lower-sum, 0)
	}
	if row.hasUpper {
		by += max(sum-row.upper, 0)
	}
	return by
}

func (p brokenProblem) keepsBoundsOf(x int) bool {
	return p.box[x] == [2]int64{0, 1} || x == 1 && p.differ || x == 2 && p.keepsLast ||
		slices.ContainsFunc(p.rows, func(row halvedRow) bool { return row.when >= 0 && row.coefs[x] != 0 })
}

// price returns, in halves, the sum of the changes that make a point a solution, or false if they are not allowed.
func (p brokenProblem) price(point [3]int64, boundsMove bool) (total int64, ok bool) {
	ok = !p.differ || point[0] != point[1]
	for x, ends := range p.box {
		by := max(ends[0]-point[x], 0) + max(point[x]-ends[1], 0)
		total, ok = total+2*by, ok && (by == 0 || boundsMove && !p.keepsBoundsOf(x))
	}
	for _, row := range p.rows {
		by := row.excess(point)
		total, ok = total+by, ok && (by == 0 || !row.isKept)
	}
	return total, ok
}

// leastPrice tries every point within a horizon, which is past all vertices of the rows.
func (p brokenProblem) leastPrice(boundsMove bool) (least int64, found bool) {
	horizon := func(x int) int64 {
		if boundsMove && !p.keepsBoundsOf(x) {
			return 90
		}
		return 4
	}
	for on := range int64(2) {
		for y, lastY, lastZ := -horizon(1), horizon(1), horizon(2); y <= lastY; y++ {
			for z := -lastZ; z <= lastZ; z++ {
				if total, ok := p.price([3]int64{on, y, z}, boundsMove); ok && (!found || total < least) {
					least, found = total, true
				}
			}
		}
	}
	return least, found
}

func TestARepairIsTheLeastThatIsAllowed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawBrokenProblem(t)
		sys, leeway := p.system()
		repair, err := linear.RepairLimits(t.Context(), sys, leeway)
		require.NoError(t, err)
		boundsMove := p.moveBounds
		least, found := p.leastPrice(boundsMove)
		if !found {
			boundsMove = true
			least, found = p.leastPrice(boundsMove)
		}
		if !found {
			require.Equal(t, &linear.LimitRepair{Original: linear.Infeasible, Status: linear.Infeasible}, repair)
			return
		}
		require.Equal(t, linear.Optimal, repair.Status)
		require.Equal(t, least == 0, repair.Original == linear.Feasible)
		require.Equal(t, overTwo(least).String(), repair.Total.String())

		var point [3]int64
		for x, value := range repair.Values {
			point[x], _ = value.Num().Int64()
		}
		price, ok := p.price(point, boundsMove)
		require.True(t, ok && price == least, "the solution %v costs %d halves", point, price)

		// The repaired system differs from the first by just the changes that are listed.
		limitsOf := func(sys *linear.System, r linear.Row) linear.Range {
			return linear.Range{Lower: sys.Constraint(r).Lower, Upper: sys.Constraint(r).Upper}
		}
		for r := range linear.Row(len(p.rows)) {
			change := linear.LimitChange{Old: limitsOf(sys, r), New: limitsOf(sys, r)}
			if i := slices.IndexFunc(repair.Rows, func(c linear.RowChange) bool { return c.Row == r }); i >= 0 {
				change = repair.Rows[i].LimitChange
			}
			require.Equal(t, overTwo(p.rows[r].excess(point)).String(), change.By.String())
			require.Equal(t, limitsOf(sys, r).String(), change.Old.String())
			require.Equal(t, limitsOf(repair.System, r).String(), change.New.String())
		}
		for x := range linear.Var(len(p.box)) {
			want := sys.Range(x)
			if i := slices.IndexFunc(repair.Bounds, func(c linear.BoundChange) bool { return c.Var == x }); i >= 0 {
				want = repair.Bounds[i].New
			}
			require.Equal(t, want.String(), repair.System.Range(x).String())
		}
		require.Len(t, repair.System.Propagators(), len(sys.Propagators()))
	})
}
