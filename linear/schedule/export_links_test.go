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

func TestALinkThatBindsSeveralTasksOfAPhaseGetsANote(t *testing.T) {
	const sheet = "id,name,duration,after,parent\n1,dig,1,,\n2,walls,1,,shell\n"
	assert.Contains(t, notesOf(readText(t, sheet+"3,shell,,,\n4,wire,1,3SS,")), `from the start of a phase, as "shell" is`)
	assert.Contains(t, notesOf(readText(t, sheet+"3,shell,,1FF,")), `to the end of a phase, as "shell" is`)
	assert.Empty(t, readText(t, sheet+"3,shell,,1SS,\n4,wire,1,3FF,").Warnings)
}

func TestAnExportedStartWaitsWithinItsDayForAnElapsedLag(t *testing.T) {
	p := readText(t, "id,name,duration,after,start\n1,pour,1.5 days,,2027-05-03\n2,strip,4 hrs,1FS+1ed,2027-05-05\n")
	assert.Equal(t, Placement{Name: "strip", Start: 20, End: 24}, p.Earlier[1], "a day after Tuesday noon")
}
