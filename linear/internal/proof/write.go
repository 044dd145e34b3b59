package proof

import (
	"errors"
	"io"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// A Claim is what a certificate sets out to prove. The zero value claims nothing.
//
// With a solution of cost K, the best cost is claimed to lie between min(K, Bound) and K.
// With none, it is claimed to be at least Bound, or the model to be infeasible.
type Claim struct {
	Solution []intervals.Int // over Den, or nil; as in the ray, a real variable counts in steps
	Den      intervals.Int   // positive, or 0 for 1
	Bound    Bound           // of the whole box; if there is a solution, it may rest on the cutoff
	Ray      []intervals.Int // of an unbounded model, or nil; VIPR has no rule for it, so it goes in a comment
	Keep     []Line          // further lines that the certificate must have
}

var (
	errUnproved = errors.New("the claim rests on a step that has no proof")
	errCutoff   = errors.New("the claim rests on a cutoff, but has no solution")
)

// Write writes the certificate of c, with only the steps that it rests on.
func (l *Log) Write(w io.Writer, c Claim) error {
	if l == nil {
		return nil
	}
	if c.Den.IsZero() {
		c.Den = one
	}
	var best *big.Rat
	if c.Solution != nil {
		var cost intervals.Sum
		for _, t := range l.objective.Cost {
			cost.AddProduct(t.Coef, c.Solution[t.Var])
		}
		best = new(big.Rat).SetFrac(cost.Int().Big(), c.Den.Big())
	}
	roots := slices.Clone(c.Keep)
	if c.Bound.rank() != unknown {
		c.Bound = l.conclude(c.Bound, best)
		roots = append(roots, c.Bound.Line)
	}

	l.mu.Lock()
	defer l.mu.Unlock()
	l.spool.seal()
	in := &reader{spool: &l.spool}
	lastUse, err := l.trim(in, roots)
	if err != nil {
		return err
	}
	if best == nil && lastUse[l.cutoff] != unused {
		return errCutoff
	}
	p := newPrinter(w, l, lastUse)
	p.header(c.Ray)
	var s step
	folder := make(folder)
	line := Line(0)
	for _, b := range l.spool.blocks {
		for _, r := range in.read(b) {
			if line++; line == l.cutoff { // the first step
				p.claim(c, best)
			}
			if lastUse[line] == unused {
				continue
			}
			if r.decode(&s); line == l.cutoff {
				s.upper, s.per = intervals.FromBig(best.Num()), intervals.FromBig(best.Denom())
				if !l.hasRealCost {
					s.upper = s.upper.Sub(one)
				}
			}
			if folder.expand(&s); lastUse[line] == folded {
				folder.keep(line, &s)
			} else {
				s.merge()
				p.step(line, &s)
			}
		}
		if p.err != nil {
			return p.err
		}
	}
	if in.err != nil {
		return in.err
	}
	return p.flush()
}

// conclude logs the last step, in which checkers look for the claim, and returns the bound that it states.
// best is the cost of the solution, or nil.
func (l *Log) conclude(b Bound, best *big.Rat) Bound {
	f, cost := l.root, l.objective.Cost
	switch {
	case best == nil && b.Empty:
		return Contradiction(f.Refute(Use{b.Line, one}))
	case len(cost) == 0:
		return Bound{Line: f.CostAtLeast(new(big.Rat), one), Least: new(big.Rat)}
	case best == nil:
		return b
	case l.hasRealCost: // the cutoff is no assumption
		least := best
		if !b.Empty && b.Least.Cmp(best) < 0 {
			least = b.Least
		}
		return Bound{Line: f.CostAtLeast(least, one, Use{b.Line, one}), Least: least}
	}
	// The cutoff is one side of a split, and on the other the cost is at least the solution's.
	least := intervals.FromBig(best.Num())
	rest := f.Assume(cuts.Inequality{Terms: negated(cost), Upper: least.Neg()})
	return f.Join(Case{l.cutoff, b}, Case{rest, Bound{Line: f.CostAtLeast(best, one, Use{rest, one}), Least: best}})
}
