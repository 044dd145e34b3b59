package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

const (
	// mostParityRows is the most rows that are eliminated modulo 2, which takes cubic time.
	mostParityRows = 2000
	// mostLoss is the greatest loss at which a {0,½} cut is still worth having.
	mostLoss = 0.98
)

// ZeroHalf returns {0,½} cuts: half the sum of some rows and bounds, rounded. If the sum has
// even coefficients and an odd right side, and its slacks add up to a loss below 1, the point
// violates the cut by (1 − loss)/2. Such sums are sought by Gaussian elimination modulo 2,
// after Koster, Zymolka and Kutschka (2009).
func (r *Relaxation) ZeroHalf(ctx context.Context) []*Derivation {
	s := r.newParitySystem()
	found := s.eliminate(ctx, r.allowance(100)+1<<20)
	slices.SortStableFunc(found, func(a, b oddSum) int { return cmp.Compare(a.penalty, b.penalty) })
	var (
		candidates   []candidate
		seen         = map[string]bool{}
		total, until = newSparseVector(len(r.vars)), r.allowance(30)
	)
	for _, o := range found {
		if r.mustStop(ctx, until) || len(candidates)/4 > r.quota.Cuts {
			break
		}
		if key := o.parts.key(); !seen[key] {
			seen[key] = true
			candidates = append(candidates, candidate{s.efficacy(o, &total), func() *Derivation { return s.derive(o) }})
		}
	}
	return r.deriveBest(ctx, candidates)
}

// A paritySystem is the rows modulo 2, with every variable measured at its nearer bound.
type paritySystem struct {
	r       *Relaxation
	rows    []parityRow // by rising slack
	tight   int         // how many of them have no slack
	columns []parityColumn
}

// A parityRow starts as one row of the relaxation, and has others added to it.
type parityRow struct {
	source *relaxedRow
	odd    bitset // the columns with an odd coefficient
	parts  bitset // the rows whose sources are in the sum
	isOdd  bool   // of the right side
	best   oddSum
}

// A parityColumn is a variable that is at neither bound.
type parityColumn struct {
	x        Var
	loss     float64 // the slack of the nearer bound
	flipLoss float64 // the further loss in taking the other bound, if that changes the parity; otherwise +Inf
}

// An oddSum is a set of rows that gives a violated cut.
type oddSum struct {
	parts   bitset
	flipped Var // the variable that is measured at its farther bound, or -1
	loss    float64
	penalty float64 // the loss, and a little for each row, since short sums give sparse cuts
}

func isOdd(n intervals.Int) bool {
	if small, ok := n.Int64(); ok {
		return small&1 != 0
	}
	return !n.Mod(intervals.Of(2)).IsZero()
}

// parityColumns returns the variables at neither bound, those that lose the most
// first, and says of every variable whether its nearer bound is odd.
func (r *Relaxation) parityColumns() (columns []parityColumn, atOdd []bool) {
	atOdd = make([]bool, len(r.vars))
	for x := range r.vars {
		v := &r.vars[x]
		near, hasNear := v.domain.Lower()
		far, hasFar := v.domain.Upper()
		if v.usesUpper(false) {
			near, hasNear, far, hasFar = far, hasFar, near, hasNear
		}
		atOdd[x] = hasNear && isOdd(near)
		if v.isInside() && !v.isReal {
			c := parityColumn{Var(x), min(v.below, v.above), math.Inf(1)}
			if hasNear && hasFar && isOdd(far) != atOdd[x] {
				c.flipLoss = math.Abs(v.above - v.below)
			}
			columns = append(columns, c)
		}
	}
	slices.SortStableFunc(columns, func(a, b parityColumn) int { return cmp.Compare(b.loss, a.loss) })
	return columns, atOdd
}

func (r *Relaxation) newParitySystem() *paritySystem {
	columns, atOdd := r.parityColumns()
	place := make([]int32, len(r.vars)) // 1 more than the variable's column
	for j, c := range columns {
		place[c.x] = int32(j + 1)
	}
	var sources []*relaxedRow
	isInside := func(t Term) bool { return place[t.Var] > 0 }
	for i := range r.rows {
		if row := &r.rows[i]; row.IsIntegral() && row.slack < mostLoss && int(row.twin) < i && slices.ContainsFunc(row.inequality.Terms, isInside) {
			sources = append(sources, row)
		}
	}
	slices.SortStableFunc(sources, func(a, b *relaxedRow) int {
		return cmp.Or(cmp.Compare(a.slack, b.slack), cmp.Compare(len(a.coefs), len(b.coefs)))
	})
	n := min(len(sources), mostParityRows)
	s := &paritySystem{r: r, rows: make([]parityRow, n), columns: columns}
	odd, parts := newBitsets(n, len(columns)), newBitsets(n, n)
	for i, source := range sources[:n] {
		row := parityRow{source: source, odd: odd[i], parts: parts[i], isOdd: isOdd(source.inequality.Upper)}
		row.parts.add(i)
		for _, t := range source.inequality.Terms {
			if (atOdd[t.Var] || isInside(t)) && isOdd(t.Coef) {
				row.isOdd = row.isOdd != atOdd[t.Var]
				if isInside(t) {
					row.odd.add(int(place[t.Var] - 1))
				}
			}
		}
		s.rows[i] = row
		if source.slack == 0 {
			s.tight++
		}
		r.work += effort(len(source.coefs))
	}
	return s
}

// eliminate lets each row cancel its costliest column, and returns the best sum that each row
// has passed through. A row with slack is only added to those that have more.
func (s *paritySystem) eliminate(ctx context.Context, until effort) []oddSum {
	for i := range s.rows {
		s.consider(&s.rows[i])
	}
	for i := 0; i < len(s.rows) && !s.r.mustStop(ctx, until); i++ {
		pivot, start := &s.rows[i], 0
		column := pivot.odd.first()
		if column < 0 {
			continue
		}
		if i >= s.tight {
			start = i
		}
		for k := start; k < len(s.rows); k++ {
			if row := &s.rows[k]; k != i && row.odd.has(column) {
				row.odd.toggle(pivot.odd)
				row.parts.toggle(pivot.parts)
				row.isOdd = row.isOdd != pivot.isOdd
				s.consider(row)
			}
		}
		s.r.work += effort(len(s.rows)-start) / 4
	}
	var found []oddSum
	for i := range s.rows {
		if best := s.rows[i].best; best.parts != nil {
			found = append(found, best)
		}
	}
	return found
}

// consider records the present sum of a row, if it gives a cut and is the row's best so far.
func (s *paritySystem) consider(row *parityRow) {
	s.r.work += effort(4 + (len(row.odd)+len(row.parts))/2)
	loss, cheapest := 0.0, parityColumn{x: -1, flipLoss: math.Inf(1)}
	for j := range row.odd.from(0) {
		c := s.columns[j]
		loss += c.loss
		if loss >= mostLoss {
			return
		}
		if !row.isOdd && c.flipLoss < cheapest.flipLoss {
			cheapest = c
		}
	}
	if !row.isOdd {
		loss += cheapest.flipLoss
	}
	for i := range row.parts.from(s.tight) {
		loss += s.rows[i].source.slack
		if loss >= mostLoss {
			return
		}
	}
	if penalty := loss + 0.01*float64(row.parts.size()); loss < mostLoss && (row.best.parts == nil || penalty < row.best.penalty) {
		row.best = oddSum{append(row.best.parts[:0], row.parts...), cheapest.x, loss, penalty}
	}
}

func (s *paritySystem) usesUpper(o oddSum, x Var) bool { return s.r.vars[x].usesUpper(x == o.flipped) }

// efficacy returns how far the cut passes the point, or 0 if it has too many terms. It overwrites total.
func (s *paritySystem) efficacy(o oddSum, total *sparseVector) float64 {
	total.reset()
	for i := range o.parts.from(0) {
		total.addRow(s.rows[i].source, 0.5)
		s.r.work += effort(len(s.rows[i].source.coefs))
	}
	terms, squares := 0, 0.0
	for _, x := range total.vars {
		coef := math.Floor(total.values[x])
		if s.usesUpper(o, x) {
			coef = math.Ceil(total.values[x])
		}
		if v := &s.r.vars[x]; coef != 0 && v.below+v.above > 0 {
			terms, squares = terms+1, squares+coef*coef
		}
	}
	if terms > s.r.quota.Terms {
		return 0
	}
	return (1 - o.loss) / 2 / math.Sqrt(max(squares, 1e-12))
}

func (s *paritySystem) derive(o oddSum) *Derivation {
	var premises []Premise
	for i := range o.parts.from(0) {
		premises = append(premises, s.rows[i].source.Times(one))
	}
	return s.r.roundPlain(intervals.Of(2), func(x Var) bool { return s.usesUpper(o, x) }, premises...)
}
