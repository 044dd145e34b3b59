package spelling

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestKeyIgnoresOnlyWhatDoesNotShow(t *testing.T) {
	assert.Equal(t, "Zoé O'Neil-Duffy", Key(" Zoe\u0301\u00a0 O’Ne\u00adil–Duﬀy"))
	assert.NotEqual(t, Key("m²"), Key("m2"))
	assert.NotEqual(t, Key("ann"), Key("Ann"))
}

func TestLookAlikesAreFoundOnlyByTheirOwnSpelling(t *testing.T) {
	x := IndexOf([]string{"a b", "c d", "c  d"})
	for typed, want := range map[string]string{"a  b": "a b", "c d": "c d", "c  d": "c  d"} {
		assert.Equal(t, want, x.Respell(typed))
	}
	_, found := x.Find("c   d")
	assert.False(t, found)
}

func TestAFormulaIsGuarded(t *testing.T) {
	assert.Equal(t, "'=1+1", TextCell("=1+1"))
	assert.Equal(t, "=1+1", Unguarded("'=1+1"))
	assert.Equal(t, "'tis", Unguarded("'tis"))
}
