package prooflog_test

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/prooflog"
	"github.com/cinch-solver/cinch/linear/internal/vipr"
)

// A claim is that best is an optimum, or that there is no solution if it is nil.
type claim struct {
	model *model.Model
	cost  []cuts.Term
	unit  *big.Rat // the objective is cost times this, and is maximized if that is negative
	best  modeltest.Point
}

func claimOf(p modeltest.Solved) claim {
	best, _ := p.Best()
	return claim{p.Model(), p.CostTerms(), big.NewRat(1, 1), best}
}

// certify proves a true claim by the fast cuts and plain bisection. It is the only function here that calls the package.
func certify(t *testing.T, w io.Writer, c claim) error {
	one, e := intervals.Of(1), engine.New(c.model, engine.Config{History: true})
	costSide, log := e.Slot(c.cost), prooflog.New(e, c.model)
	defer log.Close()
	for i, cut := range cuts.Fast(t.Context(), c.model.Givens()) {
		if i%2 == 0 { // both ways to cite a cut
			cut = log.Freeze(cut)
		}
		e.AddCut(cut)
	}
	var refute func() prooflog.Line
	refuteUnder := func(s model.Side, low intervals.Int) prooflog.Case {
		defer e.Rollback(e.Level())
		e.Checkpoint()
		at, line := e.Now(), log.Assume(cuts.Inequality{Terms: e.Left(s), Upper: low.Neg()})
		if e.Assume(s, low); e.Now() > at {
			log.Bind(at, line)
		}
		return prooflog.Case{Assumption: line, Conclusion: refute()}
	}
	refute = func() prooflog.Line {
		if e.Run(t.Context(), fixpoint.Unlimited) == fixpoint.Empty {
			return log.Prove(e.Refutation())
		}
		for x := range cuts.Var(len(c.model.Names)) {
			lower, _ := e.Interval(x).Lower()
			if upper, _ := e.Interval(x).Upper(); !lower.Equal(upper) {
				middle := lower.Add(upper).FloorDiv(intervals.Of(2))
				return log.Split(cuts.Inequality{Upper: one.Neg()}, refuteUnder(model.Minus(x), middle.Neg()), refuteUnder(model.Plus(x), middle.Add(one)))
			}
		}
		t.Fatal("the claim is false")
		return 0
	}
	proved := prooflog.Claim{Solution: c.best.Values(), Proved: true}
	if c.best == nil {
		proved.Proof = refute()
	} else {
		var least intervals.Int
		for _, term := range c.cost {
			least = least.Add(term.Coef.Mul(proved.Solution[term.Var]))
		}
		_, bound := cuts.Assume(cuts.Inequality{Terms: c.cost, Upper: least.Sub(one)})
		better, rest := refuteUnder(costSide, one.Sub(least)), log.Assume(bound.Inequality())
		proved.Proof = log.Split(bound.Inequality(), better, prooflog.Case{Assumption: rest, Conclusion: rest})
	}
	return log.WriteTo(w, prooflog.Objective{Cost: c.cost, Num: intervals.FromBig(c.unit.Num()), Den: intervals.FromBig(c.unit.Denom())}, proved)
}

func TestCertificatesPassTheChecker(t *testing.T) {
	infeasible := 0
	modeltest.Each(t, 100, func(random *rand.Rand) {
		p := modeltest.Small(random)
		c, checked := claimOf(p), p.CheckerModel()
		c.unit = []*big.Rat{big.NewRat(1, 1), big.NewRat(-1, 1), big.NewRat(3, 10), big.NewRat(-7, 4)}[random.IntN(4)]
		checked.Maximize = c.unit.Sign() < 0
		for _, term := range checked.Objective {
			term.Coef.Mul(term.Coef, c.unit)
		}
		var certificate bytes.Buffer
		require.NoError(t, certify(t, &certificate, c))
		proof, err := vipr.Check(t.Context(), checked, &certificate)
		require.NoError(t, err, "%v", p.Problem)
		require.Equal(t, c.best == nil, proof.Infeasible)
		if c.best == nil {
			infeasible++
			return
		}
		want := new(big.Rat).SetInt(p.CostAt(c.best))
		want.Mul(want, c.unit)
		require.Equal(t, want.String(), proof.Optimum.Lower.String())
		require.Equal(t, want.String(), proof.Optimum.Upper.String())
	})
	require.Positive(t, infeasible)
}

func example() modeltest.Solved { return modeltest.Small(rand.New(rand.NewPCG(1, 1))) }

func TestNoNameBreaksTheFormat(t *testing.T) {
	p := example()
	c, checked := claimOf(p), p.CheckerModel()
	for x, name := range []string{"two words", "%comment", "line\nbreak", "no\u00a0break", "\xff", "größe"} {
		c.model.Names[x], checked.Vars[x].Name = name, name
	}
	var certificate bytes.Buffer
	require.NoError(t, certify(t, &certificate, c))
	require.Contains(t, certificate.String(), "two%20words %25comment line%0Abreak no%C2%A0break %FF größe")
	_, err := vipr.Check(t.Context(), checked, &certificate)
	require.NoError(t, err)
}

var errFull = errors.New("the disk is full")

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestAFailedWriteIsReported(t *testing.T) {
	require.ErrorIs(t, certify(t, fullDisk{}, claimOf(example())), errFull)
}
