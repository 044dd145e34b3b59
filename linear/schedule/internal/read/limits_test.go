package read

import (
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFloodsAreRefusedBeforeTheyFillTheMemory(t *testing.T) {
	const many = maxItems + 1
	for _, c := range []struct{ name, head, item, tail, want string }{
		{"f.csv", "name,duration\n", ",,", "", "2:1: there are more than the limit of 16384 cells in a row"},
		{"f.csv", "name;duration", ";;", "", "cells in a row"},
		{"f.csv", "name,duration\n", "\"\n\",", "", "cells in a row"},
		{"f.csv", "name,duration\n", "a,1\n", "", "1048576 rows"},
		{"f.csv", "name,duration,after\na,1,", ";;", "", "items in a cell"},
		{"f.json", `{"tasks": [`, "0,", "0]}", "items in a list or object"},
		{"f.json", "", "[[", "", "not valid JSON"},
		{"f.jsp", "", "1\n", "", "1048576 lines"},
		{"f.rcp", "", "1 1 1 1 ", "", "numbers and words"},
	} {
		text := c.head + strings.Repeat(c.item, many) + c.tail
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := File(Input{Name: c.name, Reader: strings.NewReader(text)}, Options{})
		runtime.ReadMemStats(&after)
		assert.ErrorContains(t, err, c.want)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(12*len(text)+32<<20), c.want)
	}
	_, err := Placements(Input{Name: "f", Reader: strings.NewReader("name,start,end\n" + strings.Repeat(",", maxCells))})
	assert.ErrorContains(t, err, "cells in a row")
	_, _, err = File(Input{Name: "f", Reader: strings.NewReader("name,duration,after\na,1,\n" + strings.Repeat("b", 1<<16) + ",1," + strings.Repeat("a;", 1<<12))}, Options{})
	assert.ErrorContains(t, err, "once for each predecessor")
}

func TestTheWidestRowIsRead(t *testing.T) {
	p := readText(t, "name,duration,note\na,1,\""+strings.Repeat(",", maxCells)+"\""+strings.Repeat(",", maxCells-3), Options{})
	assert.Len(t, p.Tasks, 1)
}

func TestReadAtMost(t *testing.T) {
	text := strings.Repeat("0123456", 400_000)
	got, ok, err := readAtMost(strings.NewReader(text), len(text))
	require.NoError(t, err)
	assert.True(t, ok && string(got) == text)
	_, ok, _ = readAtMost(strings.NewReader(text), len(text)-1)
	assert.False(t, ok)
}
