package names

import (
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
