package linear

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/vipr"
)

// A Proof is what a valid certificate shows of a system.
type Proof struct {
	// Infeasible is whether there is no solution. There are then no limits, and every interval is empty.
	Infeasible bool
	// Unbounded is whether there are solutions and none is best: the certificate has a solution, and a
	// ray from it along which the objective improves for ever. The limit on that side is then unset.
	Unbounded bool
	// Lower and Upper enclose the best value of the objective, with its constant.
	Lower, Upper Limit
	// Intervals hold every solution. They are the declared ones, by variable, tightened by
	// each bound in the certificate that rests on no assumption and no cutoff.
	// That of a real variable is rounded outwards to integers.
	Intervals []intervals.Interval
	// Ranges are the same with exact ends, by variable. Only those of an integer variable are rounded, inwards.
	Ranges []Range
	// Premises, Solutions and Steps count what was checked.
	Premises, Solutions, Steps int
}

// Optimum returns the best value of the objective, or false if the certificate does not settle it.
func (p *Proof) Optimum() (Number, bool) {
	if p.Lower.set && p.Upper.set && p.Lower.value.Cmp(p.Upper.value) == 0 {
		return p.Lower.value, true
	}
	return Number{}, false
}

// A CertificateError is the first fault in a certificate. It says nothing of whether the claim is true.
type CertificateError struct {
	Line   int64  // from 1
	Step   string // the name of the premise, solution or step at fault, if there is one
	Reason string
}

func (e *CertificateError) Error() string {
	if e.Step == "" {
		return fmt.Sprintf("line %d: %s", e.Line, e.Reason)
	}
	return fmt.Sprintf("line %d, at %.60q: %s", e.Line, e.Step, e.Reason)
}

// Verify checks a certificate in the VIPR format, and returns what it proves of sys.
// The checker reads the rows as they were added, and shares no arithmetic or reasoning with [Propagate] or [Solve].
//
// The certificate must have the variables and the objective of sys, and call no real variable an integer. Each premise must
// follow from one row or declared bound, where a conditional row counts as its
// [System.Linearize] rows, and each solution must satisfy all of sys.
// A first line "% ray K i1 v1 ... iK vK", with the indexes of VAR, claims [Proof.Unbounded].
// If the certificate is at fault, the error is a [*CertificateError].
func Verify(ctx context.Context, sys *System, certificate io.Reader) (*Proof, error) {
	if _, err := configure(sys, nil); err != nil {
		return nil, err
	}
	if err := sys.checkProvable(); err != nil {
		return nil, err
	}
	if certificate == nil {
		return nil, errors.New("the certificate is nil")
	}
	if _, _, err := sys.plain(); err != nil { // a conditional row has no linear form
		return nil, err
	}
	shown, err := vipr.Check(ctx, sys.checkerModel(), certificate)
	if fault, ok := errors.AsType[*vipr.Error](err); ok {
		return nil, (*CertificateError)(fault)
	} else if err != nil {
		return nil, err
	}
	p := &Proof{
		Infeasible: shown.Infeasible,
		Unbounded:  shown.Unbounded,
		Lower:      limitAt(shown.Optimum.Lower),
		Upper:      limitAt(shown.Optimum.Upper),
		Premises:   shown.Premises,
		Solutions:  shown.Solutions,
		Steps:      shown.Steps,
	}
	for x, bounds := range shown.Bounds {
		r := sys.Range(Var(x)).intersect(Range{limitAt(bounds.Lower), limitAt(bounds.Upper)})
		switch {
		case p.Infeasible:
			r = RangeOf(intervals.New(1, 0))
		case !sys.IsReal(Var(x)):
			r = RangeOf(r.inwards())
		}
		p.Intervals, p.Ranges = append(p.Intervals, r.outwards(one)), append(p.Ranges, r)
	}
	return p, nil
}

func limitAt(a *big.Rat) Limit {
	if a == nil {
		return Limit{}
	}
	return Inclusive(numberOf(a))
}

// checkerModel copies s, as it was written, into the checker's numbers.
func (s *System) checkerModel() *vipr.Model {
	rats, objective := sharedRats{}, s.original.objective
	m := &vipr.Model{Objective: rats.terms(objective.Sum), Constant: rats.of(objective.Constant), Maximize: objective.Maximize}
	for x := range Var(s.NumVars()) {
		declared := s.original.rangeOf(x)
		m.Vars = append(m.Vars, vipr.Variable{Name: s.Name(x), Range: rats.between(declared.Lower, declared.Upper), Real: s.original.isReal(x)})
	}
	for r, c := range s.original.allRows() {
		row := vipr.Row{
			Name: s.RowName(r), Terms: rats.terms(c.Sum), Range: rats.between(c.Lower, c.Upper),
			StrictLower: c.Lower.strict, StrictUpper: c.Upper.strict,
		}
		if c.when.set {
			row.If = &vipr.Condition{Var: vipr.Var(c.when.x)}
			if c.when.one {
				row.If.Value = 1
			}
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// sharedRats holds one copy of each small integer, which most coefficients are.
type sharedRats map[int64]*big.Rat

func (m sharedRats) of(a Number) *big.Rat {
	n, small := a.num.Int64()
	if !small || !a.IsWhole() {
		return new(big.Rat).SetFrac(a.num.Big(), a.Den().Big())
	}
	if m[n] == nil {
		m[n] = new(big.Rat).SetInt64(n)
	}
	return m[n]
}

func (m sharedRats) between(lower, upper Limit) vipr.Range {
	return vipr.Range{Lower: m.limit(lower), Upper: m.limit(upper)}
}

func (m sharedRats) limit(l Limit) *big.Rat {
	if !l.set {
		return nil
	}
	return m.of(l.value)
}

func (m sharedRats) terms(e Expr) []vipr.Term {
	terms := make([]vipr.Term, len(e))
	for i, t := range e {
		terms[i] = vipr.Term{Var: vipr.Var(t.Var), Coef: m.of(t.Coef)}
	}
	return terms
}
