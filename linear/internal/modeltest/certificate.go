package modeltest

import (
	"bytes"
	"math/big"
	"testing"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/vipr"
)

// A Certifier is a log about a problem, and the checker of what it writes.
type Certifier struct {
	*proof.Log
	t       *testing.T
	problem Problem
	unit    *big.Rat
}

// Certifier returns an empty log, which the caller closes. Its objective is
// the cost times unit, and is to be maximized if that is negative.
func (p Problem) Certifier(t *testing.T, unit *big.Rat) Certifier {
	o := proof.Objective{Cost: p.CostTerms(), Num: intervals.FromBig(unit.Num()), Den: intervals.FromBig(unit.Denom())}
	return Certifier{proof.NewLog(p.Model(), o), t, p, unit}
}

// Check writes the certificate of a claim, and fails the test unless the checker accepts it.
// It returns what is proved, with the optimum in terms of the cost, and the text.
func (c Certifier) Check(claim proof.Claim) (*vipr.Proof, string) {
	c.t.Helper()
	var certificate bytes.Buffer
	if err := c.Write(&certificate, claim); err != nil {
		c.t.Fatalf("%v, for %v", err, c.problem)
	}
	m, text := c.problem.CheckerModel(), certificate.String()
	m.Maximize = c.unit.Sign() < 0
	for _, term := range m.Objective {
		term.Coef.Mul(term.Coef, c.unit)
	}
	proved, err := vipr.Check(c.t.Context(), m, &certificate)
	if err != nil {
		c.t.Fatalf("%v, for %v", err, c.problem)
	}
	ends := [2]*big.Rat{proved.Optimum.Lower, proved.Optimum.Upper}
	for i, end := range ends {
		if end != nil {
			ends[i] = new(big.Rat).Quo(end, c.unit)
		}
	}
	if m.Maximize {
		ends[0], ends[1] = ends[1], ends[0]
	}
	proved.Optimum = vipr.Range{Lower: ends[0], Upper: ends[1]}
	return proved, text
}

// CheckBest fails the test unless bound proves best optimal, or the problem infeasible if best is nil.
func (c Certifier) CheckBest(best Point, bound proof.Bound) {
	c.t.Helper()
	proved, _ := c.Check(proof.Claim{Solution: best.Values(), Bound: bound})
	if proved.Infeasible != (best == nil) {
		c.t.Fatalf("infeasible is %v with the solution %v, for %v", proved.Infeasible, best, c.problem)
	}
	if ends := proved.Optimum; best != nil && (ends.Lower == nil || ends.Lower.Cmp(ends.Upper) != 0) {
		c.t.Fatalf("only %v is proved, for %v", ends, c.problem)
	}
}
