package separate

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/relax"
)

// A Pool keeps the lemmas that have left a relaxation, until they are violated again. The zero value is
// empty, and a nil one keeps nothing. Its floats only choose among cuts that are proved already.
type Pool struct {
	entries []pooled // the oldest first
	has     map[*cuts.Derivation]bool
	terms   int
}

type pooled struct {
	cut *cuts.Derivation
	floatCut
}

// A floatCut is scaled so that its violation is a distance in the caller's units.
type floatCut struct {
	terms []floatTerm
	upper float64
}

type floatTerm struct {
	x    cuts.Var
	coef float64
}

// poolTerms is the most terms in a pool, past which its oldest cuts are forgotten.
const poolTerms = 100_000

// Add keeps cuts that have left lp.
func (p *Pool) Add(lp *relax.Relaxation, retired []*cuts.Derivation) {
	if p == nil {
		return
	}
	if p.has == nil {
		p.has = map[*cuts.Derivation]bool{}
	}
	for _, cut := range retired {
		if !p.has[cut] {
			p.entries, p.has[cut] = append(p.entries, pooled{cut, inFloats(cut.Inequality(), lp.Scales())}), true
			p.terms += len(cut.Inequality().Terms)
		}
	}
	for ; p.terms > poolTerms; p.entries = p.entries[1:] {
		p.forget(&p.entries[0])
	}
}

func (p *Pool) forget(e *pooled) {
	delete(p.has, e.cut)
	p.terms -= len(e.terms)
	*e = pooled{}
}

func inFloats(q cuts.Inequality, scales []float64) floatCut {
	squares := 0.0
	terms := make([]floatTerm, len(q.Terms))
	for i, t := range q.Terms {
		terms[i] = floatTerm{t.Var, t.Coef.Float64()}
		size := terms[i].coef
		if scales != nil {
			size *= scales[t.Var]
		}
		squares += size * size
	}
	norm := math.Sqrt(squares)
	for i := range terms {
		terms[i].coef /= norm
	}
	return floatCut{terms, q.Upper.Float64() / norm}
}

func (c floatCut) violation(point []float64) float64 {
	by := -c.upper
	for _, t := range c.terms {
		by += t.coef * point[t.x]
	}
	return by
}

// absolute returns the values of a point, and overwrites its offsets with them.
func absolute(point cuts.Point) []float64 {
	for x, origin := range point.Origin {
		point.Offset[x] += origin.Float64()
	}
	return point.Offset
}

// Take removes and returns the cuts that the solution of lp violates most, up to so many.
func (p *Pool) Take(lp *relax.Relaxation, most int) (taken []*cuts.Derivation) {
	const leastViolation = 1e-3
	if p == nil || len(p.entries) == 0 {
		return nil
	}
	point := absolute(lp.Point())
	type violated struct {
		*pooled
		by float64
	}
	var found []violated
	for i := range p.entries {
		e := &p.entries[i]
		if by := e.violation(point); by > leastViolation {
			found = append(found, violated{e, by})
		}
	}
	lp.Charge(fixpoint.Work(2*p.terms + 4*len(point)))
	slices.SortStableFunc(found, func(a, b violated) int { return cmp.Compare(b.by, a.by) })
	for _, v := range found[:min(len(found), most)] {
		taken = append(taken, v.cut)
		p.forget(v.pooled)
	}
	p.entries = slices.DeleteFunc(p.entries, func(e pooled) bool { return e.cut == nil })
	return taken
}

// Clone returns a pool with the same cuts, for another thread.
func (p *Pool) Clone() *Pool {
	if p == nil {
		return nil
	}
	return &Pool{entries: slices.Clone(p.entries), has: maps.Clone(p.has), terms: p.terms}
}
