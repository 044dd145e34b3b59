package format_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/format"
)

// networkLin returns 50 MB of short rows that name their variables in no useful order.
func networkLin() []byte {
	const tasks = 400_000
	rng := rand.New(rand.NewPCG(1, 1))
	var text []byte
	for _, i := range rng.Perm(tasks) {
		text = fmt.Appendf(text, "t%d in 0..100000000\n", i)
	}
	for len(text) < 50e6 {
		text = fmt.Appendf(text, "1 t%d - 1 t%d >= %d\n", rng.IntN(tasks), rng.IntN(tasks), rng.IntN(100))
	}
	return text
}

// longRowLin returns one row of a million terms.
func longRowLin() []byte {
	var text, row []byte
	for i := range 1_000_000 {
		text = fmt.Appendf(text, "quantity_%d in 0..1\n", i)
		row = fmt.Appendf(row, "+ %d.25 quantity_%d ", i%97, i)
	}
	return fmt.Appendf(text, "%s<= 1000\n", row)
}

// coverMPS returns 50 MB of a covering problem, in the fixed layout.
func coverMPS() []byte {
	const rows, columns = 50_000, 140_000
	rng := rand.New(rand.NewPCG(1, 1))
	text := []byte("ROWS\n N  COST\n")
	for i := range rows {
		text = fmt.Appendf(text, " G  R%d\n", i)
	}
	text = append(text, "COLUMNS\n    M         'MARKER'                 'INTORG'\n"...)
	for j := range columns {
		text = fmt.Appendf(text, "    C%-7d  COST      %12.2f\n", j, 100*rng.Float64())
		for k := range 5 {
			i := k*rows/5 + rng.IntN(rows/5-1)
			text = fmt.Appendf(text, "    C%-7d  R%-7d  %12d   R%-7d  %12d\n", j, i, 1, i+1, 1+rng.IntN(9))
		}
	}
	return append(text, "ENDATA\n"...)
}

func BenchmarkRead(b *testing.B) {
	for _, c := range []struct {
		name string
		text func() []byte
	}{{"network.lin", networkLin}, {"long-row.lin", longRowLin}, {"cover.mps", coverMPS}} {
		b.Run(c.name, func(b *testing.B) {
			text := c.text()
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				_, err := format.Read(bytes.NewReader(text), c.name)
				require.NoError(b, err)
			}
		})
	}
}

func BenchmarkWrite(b *testing.B) {
	sys := read(b, "a.lin", string(networkLin())).System
	b.SetBytes(int64(len(written(b, sys))))
	for b.Loop() {
		_, err := format.Write(io.Discard, sys, format.Lin)
		require.NoError(b, err)
	}
}
