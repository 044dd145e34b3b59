package simplex

import "math"

const (
	// evenSpread is the ratio of coefficients within a row up to which the row
	// is scaled by its largest one. If all rows are that even, columns keep
	// the caller's units, in which the integers are a distance 1 apart.
	evenSpread = 1 << 12
	// The largest cost is brought into this range: high, so that the dual
	// tolerance hides little, and low enough to keep rounding errors below it.
	minTopCost, maxTopCost = 1 << 4, 1 << 20
	// A column's unit multiplies its primal tolerance and divides its dual
	// one, so it stays where both still mean something for an integer.
	minUnit, maxUnit = 1.0 / 1024, 64
	// After ScaleFreely, these take the place of evenSpread and of both limits.
	freeSpread, freeUnit = 16, 1 << 20
	scalingPasses        = 4
)

// powerOfTwo returns a power of two near v, or 1 if v is no positive number.
func powerOfTwo(v float64) float64 {
	if !(v > 0 && finite(v)) {
		return 1
	}
	_, e := math.Frexp(v * math.Sqrt2)
	return math.Ldexp(1, min(max(e-1, -1000), 1000))
}

// A spread is the range of some magnitudes. The zero value is empty.
type spread struct{ least, most float64 }

func (s *spread) add(v float64) {
	v = math.Abs(v)
	if s.least == 0 || v < s.least {
		s.least = v
	}
	if v > s.most {
		s.most = v
	}
}

func (s spread) middle() float64 { return math.Sqrt(s.least) * math.Sqrt(s.most) }

// unit returns the divisor for a row with this spread: its largest coefficient,
// or down to the geometric middle if the smallest would all but vanish.
func (s spread) unit() float64 {
	return powerOfTwo(max(s.middle(), min(s.most, s.least*evenSpread)))
}

func rowUnit(coefs []float64) float64 {
	var s spread
	for _, v := range coefs {
		s.add(v)
	}
	return s.unit()
}

// rowSpread returns the spread of row i with column j multiplied by factor[j].
func (lp *LP) rowSpread(i int, factor []float64) spread {
	var s spread
	for k := lp.rowStart[i]; k < lp.rowStart[i+1]; k++ {
		if j := lp.rowVar[k]; j < lp.cols {
			s.add(lp.rowValue[k] * factor[j])
		}
	}
	return s
}

// ScaleFreely says, before the first solve, that the columns' units mean nothing
// to the caller, as in a program without integers. Scaling can then do more.
func (lp *LP) ScaleFreely() { lp.continuous = true }

// scaleColumns chooses the columns' units, once, by passes of geometric
// scaling. Rows that come later are scaled to suit them.
func (lp *LP) scaleColumns() {
	lp.scaled = true
	even, widest, least, most := true, float64(evenSpread), minUnit, float64(maxUnit)
	if lp.continuous {
		widest, least, most = freeSpread, 1.0/freeUnit, freeUnit
	}
	for i := range lp.y {
		s := lp.rowSpread(i, lp.unit)
		even = even && s.most <= s.least*widest
	}
	if even {
		return
	}
	factor := make([]float64, len(lp.x))
	copy(factor, lp.unit[:lp.cols])
	spreads := make([]spread, len(lp.x))
	for range scalingPasses {
		clear(spreads)
		for i := range lp.y {
			middle := lp.rowSpread(i, factor).middle()
			for k := lp.rowStart[i]; k < lp.rowStart[i+1]; k++ {
				spreads[lp.rowVar[k]].add(lp.rowValue[k] / middle)
			}
		}
		for j := range lp.cols {
			factor[j] = min(max(1/powerOfTwo(spreads[j].middle()), least), most)
		}
	}
	for i := range lp.y {
		unit := lp.rowSpread(i, factor).unit()
		factor[int(lp.cols)+i] = unit
		for k := lp.rowStart[i]; k < lp.rowStart[i+1]; k++ {
			lp.rowValue[k] *= factor[lp.rowVar[k]] / unit
		}
	}
	for j, f := range factor {
		lp.tally(variable(j), -1)
		lp.lower[j] /= f
		lp.upper[j] /= f
		lp.tally(variable(j), 1)
		lp.x[j] /= f
		lp.cost[j] *= lp.costUnit / lp.unit[j]
		lp.unit[j] *= f
	}
	lp.scaleCosts()
	lp.work += 2 * scalingPasses * int64(len(lp.rowVar))
}

// scaleCosts converts lp.cost from the caller's units.
func (lp *LP) scaleCosts() {
	top := 0.0
	for j := range lp.cols {
		lp.cost[j] *= lp.unit[j]
		top = max(top, math.Abs(lp.cost[j]))
	}
	lp.badCost = !finite(top)
	lp.costUnit = powerOfTwo(top / min(max(top, minTopCost), maxTopCost))
	for j := range lp.cols {
		lp.cost[j] /= lp.costUnit
	}
	lp.costEpoch++
	lp.current = 0
	lp.work += int64(lp.cols)
	lp.removeShifts()
}
