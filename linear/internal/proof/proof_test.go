package proof_test

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/vipr"
)

var one, two = intervals.Of(1), intervals.Of(2)

// halves asks for the least x0 + x1 with 2x0 + 2x1 ≥ 3, which is 2.
var halves = modeltest.Problem{
	Box:  modeltest.Box{{Upper: 5}, {Upper: 5}},
	Rows: []modeltest.Row{{Terms: []modeltest.Term{{Coef: 2, Var: 0}, {Coef: 2, Var: 1}}, Range: modeltest.Range{Lower: 3, Upper: modeltest.Far}}},
	Cost: []*big.Int{big.NewInt(1), big.NewInt(1)},
}

func certifier(t *testing.T, unit *big.Rat) modeltest.Certifier {
	c := halves.Certifier(t, unit)
	t.Cleanup(c.Close)
	return c
}

func use(line proof.Line) proof.Use { return proof.Use{Line: line, Multiplier: one} }

func theRow(f *proof.Frame) proof.Use { return use(f.Half(model.RowID(0).Lower())) }

func atLeastTwo(f *proof.Frame) proof.Bound {
	return proof.Bound{Line: f.CostAtLeast(big.NewRat(2, 1), two, theRow(f)), Least: big.NewRat(2, 1)}
}

// weaken derives x0 ≤ 5 + n from a line for x0 ≤ 4 + n.
func weaken(f *proof.Frame, line proof.Line, n int) proof.Line {
	return f.Round(atMost(0, int64(5+n)), two, proof.Use{Line: line, Multiplier: two})
}

func atMost(x cuts.Var, upper int64) cuts.Inequality {
	return cuts.Inequality{Terms: []cuts.Term{{Coef: one, Var: x}}, Upper: intervals.Of(upper)}
}

func TestABoundThatIsOnlyAddedOnceIsFoldedIntoItsUser(t *testing.T) {
	c := certifier(t, big.NewRat(1, 1))
	f := c.Frame()
	chain := func() proof.Line {
		line := f.Declared(model.Minus(0))
		for n := range int64(50) {
			line = f.Round(atMost(0, 5+n), one, use(line))
		}
		return line
	}
	// Both chains rest on one premise, which the sum must cite once.
	both := f.Round(atMost(0, 60), two, use(chain()), use(chain()))
	proved, text := c.Check(proof.Claim{Keep: []proof.Line{both}})
	require.Equal(t, 1, proved.Steps)
	require.Contains(t, text, "d L 60 1 0 1 { rnd 1 ")

	shared := chain()
	proved, _ = c.Check(proof.Claim{Keep: []proof.Line{f.Round(atMost(0, 70), one, use(shared)), f.Round(atMost(0, 80), one, use(shared))}})
	require.Equal(t, 3, proved.Steps)
}

func TestOnlyWhatTheClaimReachesIsWrittenWithItsLastUse(t *testing.T) {
	c := certifier(t, big.NewRat(1, 1))
	f := c.Frame()
	first := weaken(f, f.Declared(model.Minus(0)), 1)
	weaken(f, first, 2)
	kept := weaken(f, first, 3)
	last := weaken(f, first, 4)
	weaken(f, first, 5)
	_, text := c.Check(proof.Claim{Keep: []proof.Line{kept, last}})
	require.Equal(t, `VER 1.0
VAR 2
 x0 x1
INT 2
 0 1
OBJ min
 2 0 1 1 1
CON 5 4
b0 G 0 1 0 1
b1 L 5 1 0 1
b2 G 0 1 1 1
b3 L 5 1 1 1
r4 G 3 2 0 2 1 2
RTP range -inf inf
SOL 0
DER 3
d L 6 1 0 1 { rnd 1 1 1 } 7
d L 8 1 0 1 { rnd 1 5 1 } -1
d L 9 1 0 1 { rnd 1 5 1 } -1
`, text)
}

func TestTheClaimedRange(t *testing.T) {
	for _, unit := range []*big.Rat{big.NewRat(1, 1), big.NewRat(-1, 1), big.NewRat(3, 10), big.NewRat(-7, 1)} {
		c := certifier(t, unit)
		f := c.Frame()
		best, worse := modeltest.Point{0, 2}.Values(), modeltest.Point{1, 2}.Values()
		beaten := proof.Contradiction(f.Refute(theRow(f), proof.Use{Line: f.Cutoff(one), Multiplier: two}))
		byRow := big.NewRat(3, 2) // which the checker sees in the premises
		rat := func(n int64) *big.Rat { return big.NewRat(n, 1) }
		for _, test := range []struct {
			claim        proof.Claim
			lower, upper *big.Rat
		}{
			{proof.Claim{}, byRow, nil},
			{proof.Claim{Solution: worse}, byRow, rat(3)},
			{proof.Claim{Bound: atLeastTwo(f)}, rat(2), nil},
			{proof.Claim{Solution: worse, Bound: atLeastTwo(f)}, rat(2), rat(3)},
			{proof.Claim{Solution: best, Bound: atLeastTwo(f)}, rat(2), rat(2)},
			{proof.Claim{Solution: best, Bound: beaten}, rat(2), rat(2)},
		} {
			proved, text := c.Check(test.claim)
			require.Equal(t, vipr.Range{Lower: test.lower, Upper: test.upper}, proved.Optimum, text)
		}
		require.ErrorContains(t, c.Write(io.Discard, proof.Claim{Bound: beaten}), "no solution")
	}
}

func TestAClaimWithAGapIsRefused(t *testing.T) {
	c := certifier(t, big.NewRat(1, 1))
	var text bytes.Buffer
	require.ErrorContains(t, c.Write(&text, proof.Claim{Keep: []proof.Line{weaken(c.Frame(), 0, 1)}}), "no proof")
	require.Zero(t, text.Len())
}

func TestTheRayComesFirst(t *testing.T) {
	var written strings.Builder
	claim := proof.Claim{Solution: modeltest.Point{0, 2}.Values(), Ray: modeltest.Point{0, -3}.Values()}
	require.NoError(t, certifier(t, big.NewRat(1, 1)).Write(&written, claim))
	text := written.String()
	require.True(t, strings.HasPrefix(text, "% ray 1 1 -3\nVER"), text)
	require.Contains(t, text, "best 1 1 2\n")
}

func TestJoinTakesTheWeakerEvenWithoutALog(t *testing.T) {
	rising := []proof.Bound{{}, {Least: big.NewRat(-1, 2)}, {Least: big.NewRat(3, 1)}, proof.Contradiction(0)}
	var log *proof.Log
	for i, a := range rising {
		for k, b := range rising {
			require.Equal(t, rising[min(i, k)], log.Frame().Join(proof.Case{Bound: a}, proof.Case{Bound: b}))
			require.Equal(t, i < k, a.Compare(b) < 0)
		}
	}
	require.NoError(t, log.Write(fullDisk{}, proof.Claim{}))
}

// chains has some goroutines each log a chain of steps, and returns the ends.
func chains(f *proof.Frame, count, length int) []proof.Line {
	ends := make([]proof.Line, count)
	var group sync.WaitGroup
	for i := range ends {
		group.Go(func() {
			ends[i] = f.Declared(model.Minus(0))
			for n := range length {
				weaken(f, ends[i], n)
				ends[i] = weaken(f, ends[i], n)
			}
		})
	}
	group.Wait()
	return ends
}

func TestStepsOfManyThreadsComeBackFromTheFile(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
	c := certifier(t, big.NewRat(1, 1))
	c.Squeeze(100, 1000)
	proved, _ := c.Check(proof.Claim{Keep: chains(c.Frame(), 4, 500)})
	require.Equal(t, 4*500, proved.Steps)
	files, _ := os.ReadDir(dir)
	require.Len(t, files, 1)
	c.Close()
	files, _ = os.ReadDir(dir)
	require.Empty(t, files)
}

func TestAFailedSpoolIsReported(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	t.Setenv("TMPDIR", missing)
	t.Setenv("TMP", missing)
	c := certifier(t, big.NewRat(1, 1))
	c.Squeeze(100, 0)
	require.ErrorIs(t, c.Write(io.Discard, proof.Claim{Keep: chains(c.Frame(), 1, 50)}), os.ErrNotExist)
}

var errFull = errors.New("the disk is full")

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestAFailedWriteIsReported(t *testing.T) {
	c := certifier(t, big.NewRat(1, 1))
	for _, length := range []int{1, 5000} {
		require.ErrorIs(t, c.Write(fullDisk{}, proof.Claim{Keep: chains(c.Frame(), 1, length)}), errFull)
	}
}

func TestNumbersOfAnySizeSurvive(t *testing.T) {
	c := certifier(t, big.NewRat(1, 1))
	for _, digits := range []string{"4611686018427387903", "4611686018427387904", "9223372036854775807", "9223372036854775808", "1" + strings.Repeat("0", 300)} {
		n, err := intervals.Parse(digits)
		require.NoError(t, err)
		q := cuts.Inequality{Terms: []cuts.Term{{Coef: n.Neg()}}, Upper: n}
		line := c.Frame().Round(q, one, proof.Use{Line: c.Frame().Declared(model.Plus(0)), Multiplier: n})
		_, text := c.Check(proof.Claim{Keep: []proof.Line{line}})
		require.Contains(t, text, "G -"+digits+" 1 0 "+digits+" { lin 1 0 "+digits+" }")
	}
}

func TestNoNameBreaksTheFormat(t *testing.T) {
	p := modeltest.Problem{Box: make(modeltest.Box, 6)}
	m, checked := p.Model(), p.CheckerModel()
	for x, name := range []string{"two words", "%comment", "line\nbreak", "no\u00a0break", "\xff", "größe"} {
		m.Names[x], checked.Vars[x].Name = name, name
	}
	log := proof.NewLog(m, proof.Objective{Num: one, Den: one})
	defer log.Close()
	var certificate bytes.Buffer
	require.NoError(t, log.Write(&certificate, proof.Claim{}))
	require.Contains(t, certificate.String(), "two%20words %25comment line%0Abreak no%C2%A0break %FF größe")
	_, err := vipr.Check(t.Context(), checked, &certificate)
	require.NoError(t, err)
}
