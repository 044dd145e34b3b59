package cuts_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
)

type rows = []*cuts.Derivation

var contradiction = []string{"0 <= -1"}

// equal returns the two halves of Σ terms = b.
func equal(b int64, terms ...cuts.Term) rows {
	opposite := slices.Clone(terms)
	for i := range opposite {
		opposite[i].Coef = opposite[i].Coef.Neg()
	}
	return rows{given(b, terms...), given(-b, opposite...)}
}

func fast(ctx context.Context, system rows) []string {
	var texts []string
	for _, cut := range cuts.Fast(ctx, system) {
		texts = append(texts, cut.Inequality().String())
	}
	return texts
}

// network returns n precedences, each from one of the thousand tasks before.
func network(n int) rows {
	random := rand.New(rand.NewPCG(1, 1))
	system := make(rows, n)
	for i := range system {
		later := 1 + i/4
		earlier := later - 1 - random.IntN(min(later, 1000))
		system[i] = given(-1-random.Int64N(100), term(1, 100+earlier), term(-1, 100+later))
	}
	return system
}

func TestFast(t *testing.T) {
	for name, c := range map[string]struct {
		rows rows
		want []string
	}{
		"no rows":                     {nil, nil},
		"a nil row":                   {rows{nil}, nil},
		"a true empty row":            {rows{row(0)}, nil},
		"a false empty row":           {rows{row(5, 2, 2), row(-5)}, contradiction},
		"gcd":                         {rows{row(-1, -42, -70, -154)}, []string{"-3x0 - 5x1 - 11x2 <= -1"}},
		"gcd with no remainder":       {rows{row(4, 2, 2)}, nil},
		"gcd, then a row as strong":   {rows{row(3, 2, 2), row(1, 1, 1)}, nil},
		"a row as strong, then gcd":   {rows{row(1, 1, 1), row(3, 2, 2)}, nil},
		"the stronger of two cuts":    {rows{row(5, 2, 2), row(5, 3, 3), row(9, 4, 4)}, []string{"x0 + x1 <= 1"}},
		"gcd of an equality":          {equal(1, term(2, 0), term(4, 1)), contradiction},
		"opposite rows":               {rows{row(-4, 1, -1), row(-3, -1, 1)}, contradiction},
		"one shared variable":         {rows{row(1, 1, 2), row(0, -1, 0, 2)}, nil},
		"a cycle of three":            {rows{row(-2, 1, -1), row(-3, 0, 1, -1), row(4, -1, 0, 1)}, contradiction},
		"an odd cycle":                {rows{row(1, 1, 1), row(1, 0, -1, 1), row(1, 1, 0, -1)}, []string{"x0 <= 1"}},
		"creeping bounds":             {rows{row(5, 1e9, 1-1e9), row(0, -1, 1)}, []string{"x0 <= 5", "x1 <= 5"}},
		"products past 64 bits":       {rows{row(-1, math.MaxInt64, 1-math.MaxInt64), row(0, 1-math.MaxInt64, math.MaxInt64-2)}, []string{"-x0 <= -9223372036854775805", "-x1 <= -9223372036854775806"}},
		"variables numbered sparsely": {rows{given(3, term(1, 5), term(1, math.MaxInt32)), given(0, term(1, 5), term(-1, math.MaxInt32))}, []string{"x5 <= 1"}},
		"even and odd": {
			slices.Concat(equal(0, term(1, 0), term(-4, 1), term(-6, 2)), equal(3, term(1, 0), term(-10, 3), term(-14, 4))),
			contradiction,
		},
	} {
		t.Run(name, func(t *testing.T) {
			assert.ElementsMatch(t, c.want, fast(t.Context(), c.rows))
		})
	}
}

func TestFastFindsPairsInALargeSystem(t *testing.T) {
	system := append(network(5000), row(3, 1, 1), row(0, 1, -1))
	assert.Equal(t, []string{"x0 <= 1"}, fast(t.Context(), system))
}

// Each chain starts with an even number and keeps its parity, and then says that the end is even or odd.
func TestFastFindsParityClashesAlongChains(t *testing.T) {
	const n = 5000
	for name, link := range map[string]func(i int) rows{
		"copies":         func(i int) rows { return equal(2, term(1, i+1), term(-1, i)) },
		"even steps":     func(i int) rows { return equal(0, term(1, i+1), term(-1, i), term(2, n+5+i)) },
		"scaled by gcds": func(i int) rows { return equal(6, term(3, i+1), term(3, i)) },
	} {
		for _, end := range []int64{2, 3} {
			system := slices.Concat(
				equal(0, term(1, 0), term(-4, n+1), term(-6, n+2)),
				equal(end, term(1, n), term(-10, n+3), term(-14, n+4)),
			)
			for i := range n {
				system = append(system, link(i)...)
			}
			assert.Equal(t, end == 3, slices.Equal(contradiction, fast(t.Context(), system)), name)

			rand.New(rand.NewPCG(2, 2)).Shuffle(len(system), func(i, j int) { system[i], system[j] = system[j], system[i] })
			assert.Equal(t, end == 3, slices.Equal(contradiction, fast(t.Context(), system)), "%s, halves apart", name)
		}
	}
}

func TestFastPivotsOnASharedVariable(t *testing.T) {
	system := slices.Concat(network(200), equal(0, term(3, 0), term(2, 1)), equal(1, term(3, 0), term(2, 2)))
	assert.Equal(t, contradiction, fast(t.Context(), system))
}

func TestFastSolvesARingOfEqualities(t *testing.T) {
	var system rows
	for i := range 99 {
		system = append(system, equal(6, term(1, i), term(1, (i+1)%99))...)
	}
	found := cuts.Fast(t.Context(), system)
	require.NotEmpty(t, found)
	for _, cut := range found {
		q := cut.Inequality()
		require.Len(t, q.Terms, 1)
		assert.Equal(t, q.Terms[0].Coef.Mul(of(3)), q.Upper)
	}
}

// dense returns n equalities in 2n variables that hold at the origin. Elimination fills them in.
func dense(n int) rows {
	random := rand.New(rand.NewPCG(3, 3))
	var system rows
	for range n {
		var terms []cuts.Term
		for range 6 {
			terms = append(terms, term(random.Int64N(19)-9, random.IntN(2*n)))
		}
		system = append(system, equal(0, terms...)...)
	}
	return system
}

func TestFastKeepsCutsModest(t *testing.T) {
	for _, n := range []int{4, 40, 400} {
		found := cuts.Fast(t.Context(), dense(n))
		require.NotEmpty(t, found)
		assert.LessOrEqual(t, len(found), 24+n/8)
		for _, cut := range found {
			assert.LessOrEqual(t, len(cut.Inequality().Terms), 12)
			for _, term := range cut.Inequality().Terms {
				assert.LessOrEqual(t, term.Coef.BitLen(), 15)
			}
		}
		assert.Equal(t, found[0].Inequality(), cuts.Fast(t.Context(), dense(n))[0].Inequality())
	}
}

// endsAfter is a context that ends once it has been asked a number of times.
type endsAfter struct {
	context.Context
	polls *int
}

func (c endsAfter) Err() error {
	if *c.polls--; *c.polls < 0 {
		return context.Canceled
	}
	return nil
}

func TestFastReturnsWhatItHasWhenTheContextEnds(t *testing.T) {
	system := slices.Concat(rows{row(3, 2, 2)}, network(20_000), rows{row(-1)})
	for polls, want := range map[int][]string{0: nil, 1: {"x0 + x1 <= 1"}, 1000: contradiction} {
		assert.Equal(t, want, fast(endsAfter{t.Context(), &polls}, system))
	}
}

func BenchmarkFast(b *testing.B) {
	for _, c := range []struct {
		name string
		rows rows
	}{{"network", network(1_000_000)}, {"equalities", dense(10_000)}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				cuts.Fast(b.Context(), c.rows)
			}
		})
	}
}
