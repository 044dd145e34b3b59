package names

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestIndexAgreesWithAMap(t *testing.T) {
	anyName := rapid.StringOfN(rapid.SampledFrom([]rune{0, 'a'}), 0, 11, -1)
	rapid.Check(t, func(t *rapid.T) {
		var index Index[int32]
		want := map[string]int32{}
		for i, name := range rapid.SliceOfN(anyName, 0, 300).Draw(t, "names") {
			wantID, wantOK := want[name]
			id, ok := index.Get(name)
			require.Equal(t, wantOK, ok)
			require.Equal(t, wantID, id)
			index.Put(name, int32(i))
			want[name] = int32(i)
		}
	})
}

func TestPrefetchOnlyAdvances(t *testing.T) {
	var index Index[int32]
	for i := range int32(50_000) {
		index.Put(fmt.Sprint("name", i), i)
	}
	for text := []byte(strings.Repeat("3 name7 - é + "+strings.Repeat("x", 40)+"\n", 100)); len(text) > 0; {
		n := index.Prefetch(text)
		require.Positive(t, n)
		text = text[n:]
	}
	for i := range int32(50_000) {
		id, _ := index.Get(fmt.Sprint("name", i))
		require.Equal(t, i, id)
	}
}
