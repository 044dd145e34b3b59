package schedule

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestIndentingWhatFollowsATaskMakesNoPhase(t *testing.T) {
	p := readText(t, "name,duration,after\ndig,2,\n  pour,3,dig\n  roof,1,pour\n")
	assert.Equal(t, []string{"dig<", "pour<", "roof<"}, parentsOf(p))
	assert.Contains(t, notesOf(p), `"pour" comes after "dig", under which it is indented`)
}
