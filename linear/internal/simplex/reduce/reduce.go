// Package reduce presolves a linear program in floating point, and turns a basis
// of the smaller program into one of the whole (Andersen and Andersen, 1995).
// That basis is only a suggestion, so a tolerance here can cost pivots but never
// an answer. Infeasible and unbounded parts are left for the simplex to find.
package reduce

import (
	"math"

	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A Program is a linear program that is being reduced.
type Program struct {
	cols, rows []line
	cost       []float64
	entries    []entry
	activities []activity // by row
	steps      []step
	saved      []entry // what the steps need of the matrix as it was
	slot       []int32 // by column, during a substitution: 1 + its entry in the row that changes
	work       int64
}

// An entry is a coefficient. It is zero once deleted.
type entry struct {
	row, col int32
	value    float64
}

// A line is a column with its bounds or a row with its limits.
type line struct {
	lower, upper float64
	entries      []int32 // deleted ones linger
	size         int     // without those
	removed      bool
	unchanged    bool // since the rules were last tried on it
}

// New returns the program that minimises cost·x over lower ≤ x ≤ upper.
func New(cost, lower, upper []float64) *Program {
	p := &Program{cost: append([]float64(nil), cost...), cols: make([]line, len(cost)), slot: make([]int32, len(cost))}
	for j := range p.cols {
		p.cols[j] = line{lower: lower[j], upper: upper[j]}
	}
	return p
}

// AddRow appends the row lower ≤ Σ coefs[k]·x[cols[k]] ≤ upper, in which no
// column repeats and no coefficient is zero.
func (p *Program) AddRow(cols []simplex.Col, coefs []float64, lower, upper float64) {
	for k, j := range cols {
		p.entries = append(p.entries, entry{int32(len(p.rows)), int32(j), coefs[k]})
		p.cols[j].size++
	}
	p.rows = append(p.rows, line{lower: lower, upper: upper, size: len(cols)})
}

// Work returns the effort spent so far, about a nanosecond a unit.
func (p *Program) Work() int64 { return p.work }

// effort is the work allowed for each entry and line. Only a long row that
// changes again and again uses it up.
const effort = 3000

// Reduce applies the rules until none does anything, and returns what is left.
func (p *Program) Reduce() *simplex.LP {
	p.link()
	budget := effort * int64(len(p.entries)+len(p.cols)+len(p.rows))
	// Substitutions come last, as their fill would hide the simple cases.
	for _, substituting := range [...]bool{false, true} {
		for j := range p.cols {
			p.cols[j].unchanged = false
		}
		for before := -1; before < len(p.steps) && p.work < budget; {
			before = len(p.steps)
			for i := range p.rows {
				if p.work < budget && p.rows[i].visit() {
					p.reduceRow(int32(i))
				}
			}
			for j := range p.cols {
				if p.work < budget && p.cols[j].visit() {
					p.reduceColumn(int32(j), substituting)
				}
			}
			p.work += 3 * int64(len(p.rows)+len(p.cols))
		}
	}
	return p.build()
}

// visit marks l as unchanged, and reports whether the rules should look at it.
func (l *line) visit() bool {
	due := !l.removed && !l.unchanged && l.lower <= l.upper
	l.unchanged = true
	return due
}

// link gives each line its entries.
func (p *Program) link() {
	memory := make([]int32, 2*len(p.entries))
	for _, lines := range [...][]line{p.cols, p.rows} {
		for k := range lines {
			l := &lines[k]
			l.entries, memory = memory[:0:l.size], memory[l.size:]
		}
	}
	for k, e := range p.entries {
		p.rows[e.row].entries = append(p.rows[e.row].entries, int32(k))
		p.cols[e.col].entries = append(p.cols[e.col].entries, int32(k))
	}
	p.activities = make([]activity, len(p.rows))
	p.work += 30 * int64(len(p.entries))
}

// live returns the entries of l that have not been deleted.
func (p *Program) live(l *line) []int32 {
	p.work += int64(20 + 5*len(l.entries))
	if len(l.entries) > l.size {
		kept := l.entries[:0]
		for _, k := range l.entries {
			if p.entries[k].value != 0 {
				kept = append(kept, k)
			}
		}
		l.entries = kept
	}
	return l.entries
}

func (p *Program) touchRow(i int32) { p.rows[i].unchanged, p.activities[i].known = false, false }

func (p *Program) deleteEntry(k int32) {
	e := &p.entries[k]
	e.value = 0
	p.rows[e.row].size--
	p.cols[e.col].size--
	p.cols[e.col].unchanged = false
	p.touchRow(e.row)
}

// remove deletes a line, and returns a copy of its entries.
func (p *Program) remove(l *line) []entry {
	start := len(p.saved)
	for _, k := range p.live(l) {
		p.saved = append(p.saved, p.entries[k])
		p.deleteEntry(k)
	}
	l.removed = true
	p.work += 100
	return p.saved[start:]
}

// build returns the lines that are left, in their order.
func (p *Program) build() *simplex.LP {
	cost, lower, upper := make([]float64, 0, len(p.cols)), make([]float64, 0, len(p.cols)), make([]float64, 0, len(p.cols))
	number := make([]simplex.Col, len(p.cols))
	for j, c := range p.cols {
		if !c.removed {
			number[j] = simplex.Col(len(cost))
			cost, lower, upper = append(cost, p.cost[j]), append(lower, c.lower), append(upper, c.upper)
		}
	}
	lp := simplex.New(cost, lower, upper)
	var cols []simplex.Col
	var coefs []float64
	for i := range p.rows {
		if r := &p.rows[i]; !r.removed {
			cols, coefs = cols[:0], coefs[:0]
			for _, k := range p.live(r) {
				cols, coefs = append(cols, number[p.entries[k].col]), append(coefs, p.entries[k].value)
			}
			lp.AddRow(cols, coefs, r.lower, r.upper)
		}
	}
	return lp
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// atMost reports whether a ≤ b, up to rounding errors.
func atMost(a, b float64) bool { return a <= b || finite(b) && a-b <= 1e-11+1e-13*math.Abs(b) }

// scaled returns the ends of factor·[lower, upper].
func scaled(factor, lower, upper float64) (least, most float64) {
	if factor < 0 {
		lower, upper = upper, lower
	}
	return factor * lower, factor * upper
}
