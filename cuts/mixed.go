package cuts

import "math"

// A mixedSum is a sum of rows that may have real variables, in floats, on its way to the rounding
// of mir.go. Substitution replaces each variable by the slack of a bound, which leaves
//
//	Σ λₖsₖ = β
//
// over slacks sₖ ≥ 0. Some are whole, and the rounding takes their λₖ modulo the divisor. The
// others are real, and count in full: the cut drops those with λₖ > 0 and keeps the rest.
type mixedSum struct {
	r       *Relaxation
	weights []Weight
	sum     sparseVector

	// What substitution makes of the sum.
	used           []Weight // the rows, and the variable bounds that replace reals
	farther        []Var    // the reals that are measured at their farther bound
	wholes         []wholeSlack
	moving         []int32      // the places in wholes of the slacks that are not at an end of their range
	dropped, kept  float64      // Σ |λₖ|sₖ at the point over the real slacks with λₖ > 0, and with λₖ < 0
	keptLeft       sparseVector // Σ |λₖ|aₖ over the latter
	keptIntegers   []Var        // the integers in keptLeft
	keptReals      int          // how many reals it has
	keptSquares    float64      // their part of its squared norm
	integers, left sparseVector // scratch
}

// A wholeSlack is that of an integral row, or of a bound of an integer variable.
type wholeSlack struct {
	multiplier, value float64
	room              float64 // the slack of the variable's other bound; +Inf if there is none
	row               int32   // or noRow for a bound
	x                 Var
	isUpper           bool
}

const noRow = -1

// complement measures the variable from its other bound.
func (w *wholeSlack) complement() {
	w.multiplier, w.value, w.room, w.isUpper = -w.multiplier, w.room, w.value, !w.isUpper
}

// cancelled is the size, relative to the largest, at which a coefficient is taken for rounding error.
const cancelled = 1e-10

func (r *Relaxation) newMixedSum() *mixedSum {
	n := len(r.vars)
	return &mixedSum{r: r, sum: newSparseVector(n), keptLeft: newSparseVector(n), integers: newSparseVector(n), left: newSparseVector(n)}
}

func (m *mixedSum) reset() {
	m.sum.reset()
	m.weights = m.weights[:0]
}

// add adds a row, and sets to 0 the coefficients that it cancels.
func (m *mixedSum) add(w Weight) {
	row := &m.r.rows[w.Row]
	m.weights = append(m.weights, w)
	for i, t := range row.inequality.Terms {
		added := w.Value * row.coefs[i]
		m.sum.add(t.Var, added)
		if math.Abs(m.sum.values[t.Var]) < cancelled*math.Abs(added) {
			m.sum.values[t.Var] = 0
		}
	}
	m.r.work += effort(len(row.coefs))
}

// A substitution chooses the bound that replaces a real variable with this coefficient.
type substitution func(r *Relaxation, x Var, coef float64) realBound

// substitute prepares sign times the sum for rounding. It reports false if a real variable has no bound.
func (m *mixedSum) substitute(sign float64, choose substitution) bool {
	m.used, m.farther, m.wholes, m.moving = m.used[:0], m.farther[:0], m.wholes[:0], m.moving[:0]
	m.dropped, m.kept = 0, 0
	m.keptLeft.reset()
	m.integers.reset()
	m.r.work += effort(4 * (len(m.sum.vars) + len(m.weights)))
	for _, w := range m.weights {
		m.use(Weight{w.Row, sign * w.Value})
	}
	for _, x := range m.sum.vars {
		switch coef := sign * m.sum.values[x]; {
		case coef == 0:
		case !m.r.vars[x].isReal:
			m.integers.add(x, coef)
		case !m.replace(x, coef, choose(m.r, x, coef)):
			return false
		}
	}
	for _, x := range m.integers.vars {
		m.measure(x, m.integers.values[x])
	}
	m.keptIntegers, m.keptReals, m.keptSquares = m.keptIntegers[:0], 0, 0
	for _, x := range m.keptLeft.vars {
		if v := &m.r.vars[x]; !v.isReal {
			m.keptIntegers = append(m.keptIntegers, x)
		} else if size := m.keptLeft.values[x] * v.steps; v.below+v.above > 0 {
			m.keptReals, m.keptSquares = m.keptReals+1, m.keptSquares+size*size
		}
	}
	return true
}

// use enters the slack of a row.
func (m *mixedSum) use(w Weight) {
	m.used = append(m.used, w)
	switch row := &m.r.rows[w.Row]; {
	case row.twin >= 0:
	case row.IsIntegral():
		m.addWhole(wholeSlack{multiplier: w.Value, value: row.slack, room: math.Inf(1), row: w.Row})
	case w.Value > 0:
		m.dropped += w.Value * row.slack
	default:
		m.kept -= w.Value * row.slack
		m.keptLeft.addRow(row, -w.Value)
		m.r.work += effort(len(row.coefs))
	}
}

// replace cancels a real variable by a bound, and reports whether that bound is finite.
func (m *mixedSum) replace(x Var, coef float64, b realBound) bool {
	if b.row != noRow {
		weight := -coef / b.coef
		m.use(Weight{b.row, weight})
		row := &m.r.rows[b.row]
		for i, t := range row.inequality.Terms {
			if t.Var != x {
				m.integers.add(t.Var, weight*row.coefs[i])
			}
		}
		return true
	}
	if isUpper := b.coef > 0; isUpper != m.r.vars[x].usesUpper(false) {
		m.farther = append(m.farther, x)
	}
	if multiplier := -coef * b.coef; multiplier > 0 {
		m.dropped += multiplier * b.distance
	} else {
		m.kept -= multiplier * b.distance
		m.keptLeft.add(x, coef)
	}
	return !math.IsInf(b.distance, 1)
}

// measure enters the slack of the nearer bound of an integer. A free one is measured from its
// origin, and the derivation will fail unless the divisor divides its coefficient.
func (m *mixedSum) measure(x Var, coef float64) {
	v := &m.r.vars[x]
	w := wholeSlack{multiplier: coef, value: v.below, room: v.above, row: noRow, x: x}
	switch {
	case coef == 0 || v.below+v.above == 0:
		return
	case v.usesUpper(false):
		w.complement()
	case math.IsInf(v.below, 1):
		w.value = m.r.point.Offset[x]
	}
	m.addWhole(w)
}

func (m *mixedSum) addWhole(w wholeSlack) {
	if w.value != 0 {
		m.moving = append(m.moving, int32(len(m.wholes)))
	}
	m.wholes = append(m.wholes, w)
}

// violation returns by how much the point violates the rounding over divisor, and the f of that rounding.
func (m *mixedSum) violation(divisor float64) (violation, f float64) {
	m.r.work += effort(2 + 2*len(m.moving))
	f = m.dropped - m.kept
	for _, k := range m.moving {
		f += m.wholes[k].multiplier * m.wholes[k].value
	}
	f = fractionalPart(f / divisor)
	if f < minMixedFraction || f > 1-minMixedFraction {
		return 0, f
	}
	violation = f - (m.dropped+m.kept*f/(1-f))/divisor
	for _, k := range m.moving {
		if violation <= 0 {
			break
		}
		violation -= share(m.wholes[k].multiplier/divisor, f) * m.wholes[k].value
	}
	return violation, f
}

// minMixedFraction is less than minFraction because a small demand over a big-M is a small f, and a good cut.
const minMixedFraction = 1e-4

// efficacy returns how far the rounding over divisor passes the point, or 0 if it has too many terms.
func (m *mixedSum) efficacy(divisor float64) float64 {
	violation, f := m.violation(divisor)
	if !(violation > 1e-3*f*(1-f)) {
		return 0
	}
	scale := 1 / (divisor * (1 - f))
	m.left.reset()
	for _, x := range m.keptIntegers {
		m.left.add(x, scale*m.keptLeft.values[x])
	}
	for i := range m.wholes {
		w := &m.wholes[i]
		switch rounded := w.multiplier/divisor - share(w.multiplier/divisor, f); {
		case math.Abs(rounded) < 1e-9:
		case w.row != noRow:
			m.left.addRow(&m.r.rows[w.row], -rounded)
			m.r.work += effort(len(m.r.rows[w.row].coefs))
		case w.isUpper:
			m.left.add(w.x, -rounded)
		default:
			m.left.add(w.x, rounded)
		}
	}
	m.r.work += effort(2*len(m.wholes) + len(m.left.vars))
	terms, squares := m.keptReals, scale*scale*m.keptSquares
	for _, x := range m.left.vars {
		if c := m.left.values[x]; math.Abs(c) > 1e-7 {
			terms, squares = terms+1, squares+c*c
		}
	}
	if terms > m.r.quota.Terms {
		return 0
	}
	return violation / math.Sqrt(max(squares, 1e-18))
}
