package simplex

// views holds results in the caller's units, each computed when first asked for.
type views struct {
	values, duals, reducedCosts []float64
	ray, primalRay              []float64
	current                     view // those that are up to date
}

type view uint8

const (
	valuesView view = 1 << iota
	dualsView
	reducedCostsView
)

// outdated reports whether v must be computed, which the caller then does.
func (s *views) outdated(v view) bool {
	old := s.current&v == 0
	s.current |= v
	return old
}

// Objective returns the optimum of the last solve or, after Stopped or CutOff,
// the dual objective reached. That is −Inf while open bounds keep the duals
// from proving anything. It is +Inf after Infeasible, and −Inf after Unbounded
// or Trouble.
func (lp *LP) Objective() float64 { return lp.reported }

// Values returns the value of each column. Like all the slices that an LP
// returns, it is valid until the next change and must not be written to.
func (lp *LP) Values() []float64 {
	if lp.outdated(valuesView) {
		lp.values = resize(lp.values, int(lp.cols))
		for j := range lp.values {
			lp.values[j] = lp.x[j] * lp.unit[j]
		}
	}
	return lp.values
}

// Duals returns the multipliers y of the rows, for which the reduced costs are
// c − Aᵀy. A positive one picks its row's lower limit and a negative one the
// upper, and none picks a limit that is open. After CutOff they prove the
// cutoff for the true costs.
func (lp *LP) Duals() []float64 {
	if lp.outdated(dualsView) {
		lp.duals = resize(lp.duals, len(lp.y))
		for i, y := range lp.y {
			s := int(lp.cols) + i
			if lp.state[s] == Basic && lp.working[s] == 0 {
				y = 0
			}
			lp.duals[i] = lp.usable(int32(i), y) * lp.costUnit / lp.unit[s]
		}
	}
	return lp.duals
}

// usable returns the multiplier y of row i, or 0 if it picks an open limit.
func (lp *LP) usable(i int32, y float64) float64 {
	if s := lp.cols + i; y > 0 && finite(lp.upper[s]) || y < 0 && finite(lp.lower[s]) {
		return y
	}
	return 0
}

// ReducedCosts returns c − Aᵀy for the true costs.
func (lp *LP) ReducedCosts() []float64 {
	lp.index()
	if lp.outdated(reducedCostsView) {
		lp.reducedCosts = resize(lp.reducedCosts, int(lp.cols))
		for j := range lp.cols {
			d := lp.d[j] + (lp.cost[j] - lp.working[j])
			if lp.dualsStale || lp.state[j] != Basic && !lp.isPriced(j) {
				d = lp.reduce(j, lp.cost[j])
			}
			lp.reducedCosts[j] = d * lp.costUnit / lp.unit[j]
		}
	}
	return lp.reducedCosts
}

// Ray returns, after Infeasible, multipliers y with the signs of Duals such
// that the greatest value of (Aᵀy)·x over the bounds is less than the sum of
// each yᵢ times the limit it picks.
func (lp *LP) Ray() []float64 { return lp.ray }

// PrimalRay returns, after Unbounded, a direction in which the cost falls and
// all rows and bounds keep holding.
func (lp *LP) PrimalRay() []float64 { return lp.primalRay }

// TableauRow returns multipliers λ, in the order of the rows, such that λᵀA is
// 1 at the given basic column and 0 at the others. It overwrites buf and uses
// its memory. The result is empty if the column is not basic.
func (lp *LP) TableauRow(basic Col, buf []Entry) []Entry {
	buf = buf[:0]
	lp.index()
	if lp.factorsStale {
		lp.factorise()
	}
	if lp.state[basic] != Basic {
		return buf
	}
	lp.inverseRow(lp.place[basic])
	for _, t := range lp.rhoTerms {
		if s := lp.cols + t.index; lp.state[s] != Basic {
			buf = append(buf, Entry{Row(t.index), t.value * lp.unit[basic] / lp.unit[s]})
		}
	}
	lp.work += 4 * int64(len(lp.rhoTerms))
	return buf
}
