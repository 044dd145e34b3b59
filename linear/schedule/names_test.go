package schedule

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func readText(t *testing.T, text string, opts ...ReadOption) *Project {
	t.Helper()
	p, err := Read(strings.NewReader(text), "f", opts...)
	require.NoError(t, err)
	return p
}

func TestNamesMatchAsTheyLook(t *testing.T) {
	const name = "Renée O'Neil-Duffy"
	for _, change := range [][2]string{
		{" ", "\u00a0"}, {" ", "  "}, {" ", "\u3000"}, {" ", " \u200b "}, {"é", "e\u0301"}, {"é", "e\u200d\u0301"}, {"Neil", "Ne\u00adil"},
		{"'", "’"}, {"-", "\u2011"}, {"-", "–"}, {"ff", "ﬀ"}, {"R", "Ｒ"}, {"R", "\u202aR"}, {"y", "y\ufe0f"},
	} {
		typed := strings.Replace(name, change[0], change[1], 1)
		for _, layout := range []string{
			"name,duration,after,needs,one of\n%[1]s,2,,%[1]s,\nb,3,%[2]s,%[2]s,\nc,1,,,%[2]s:1\n",
			`{"resources": [{"name": "%[1]s"}], "tasks": [{"name": "%[1]s", "duration": 2},
			{"name": "b", "duration": 3, "after": "%[2]s", "needs": {"%[2]s": 1}}, {"name": "c", "duration": 1, "oneOf": ["%[2]s"]}],
			"links": [{"from": "%[2]s", "to": "c"}], "rows": [{"terms": {"%[2]s": 1}}], "goal": {"starts": {"%[2]s": 1}}}`,
		} {
			p := readText(t, fmt.Sprintf(layout, name, typed), Capacity(typed, 2))
			assert.Equal(t, []Resource{{Name: name, Capacity: 2}}, p.Resources)
			assert.Equal(t, Task{Name: "b", Duration: 3, After: []string{name}, Needs: map[string]Amount{name: 1}}, p.Tasks[1])
			assert.Equal(t, []string{name}, p.Tasks[2].OneOf)
			assert.Empty(t, p.Warnings)
			_, err := p.FindTask(typed)
			assert.NoError(t, err)
		}
	}
}

func TestEarlierScheduleMatchesNamesAsTheyLook(t *testing.T) {
	p := readText(t, "name,duration,one of\nlay tiles,1,Al;Bo Li\n")
	s, err := p.compile()
	require.NoError(t, err)
	plan := earlierPlan(s, p.matched([]Placement{{Name: "lay\u00a0tiles ", Start: 4, End: 5, Resource: "Bo  Li"}}))
	assert.EqualValues(t, 4, plan.Starts[0])
	assert.EqualValues(t, 1, plan.Modes[0])
}

func TestDeclaredNamesThatLookAlike(t *testing.T) {
	p := readText(t, `{"resources": [{"name": "a b", "off": 1}, {"name": "a  b", "off": 3}, {"name": "c d"}, {"name": "c  d", "capacity": 2}],
	"tasks": [{"name": "x y", "duration": 1, "needs": {"a  b": 1, "c  d": 2}}, {"name": "x  y", "duration": 1}, {"name": "z", "duration": 1, "after": "x  y"}]}`)
	assert.Equal(t, []Resource{{Name: "a b", Capacity: 1, Leave: []Span{{1, 2}, {3, 4}}}, {Name: "c d", Capacity: 1}, {Name: "c  d", Capacity: 2}}, p.Resources)
	assert.Equal(t, map[string]Amount{"a b": 1, "c  d": 2}, p.Tasks[0].Needs)
	assert.Equal(t, []string{"x  y"}, p.Tasks[2].After)
	assert.Len(t, p.Warnings, 3)
}

func TestLineBreakStillPartsNames(t *testing.T) {
	p := readText(t, "name,duration,after\n\"a, x\",1,\nb,1,\n\"a, x b\",1,\nc,1,\"a,  x\nb\"\n")
	assert.Equal(t, []string{"a, x", "b"}, p.Tasks[3].After)
}

func TestNearTwinsGetAWarning(t *testing.T) {
	for pair, warns := range map[[2]string]bool{
		{"Mason", "Mason."}: true, {"Mason", "Masons"}: true, {"Mason", "Msaon"}: true, {"Mason", "Masom"}: true, {"Zoë", "Zoe"}: true,
		{"van 1", "van1"}: true, {"Jo-Ann", "Jo Ann"}: true, {"Ann", "\u0410nn"}: true, {"Ann", "Ann & Bob"}: true,
		{"crew A", "crew B"}: false, {"crewA", "crewB"}: false, {"lathe 10001", "lathe 10002"}: false, {"M1", "M11"}: false,
		{"bay 1.2", "bay 12"}: false, {"Tim", "Tom"}: false, {"van", "R&D"}: false, {"🚚", "🚜"}: false,
	} {
		p := readText(t, fmt.Sprintf("name,duration,needs\na,1,%s\nb,1,%s\n", pair[0], pair[1]))
		assert.Len(t, p.Resources, 2)
		assert.Equal(t, warns, len(p.Warnings) == 1, pair)
	}
	assert.Empty(t, readText(t, "name,duration,needs\na,1,Maria;Mario\n", Capacity("Maria", 1), Capacity("Mario", 1)).Warnings)
}

func TestChoicesWithAColon(t *testing.T) {
	p := readText(t, "name,duration,one of\na,1,Bay:1\nb,1,Bay:1;Bay:2\nc,1,Room:A;Al = 1;Slot 9:30\n")
	for i, want := range [][]string{{"Bay:1"}, {"Bay:1", "Bay:2"}, {"Room:A", "Al", "Slot 9:30"}} {
		assert.Equal(t, want, p.Tasks[i].OneOf)
	}
}

func TestPlaceholdersAreEmptyUnlessTheyAreNames(t *testing.T) {
	for _, nothing := range []string{"-", " – ", "—", "--", "−", "None", "N/A"} {
		p := readText(t, strings.ReplaceAll("name,duration,after,lag,needs,one of,release,deadline,pin,due,weight\n_,_,_\na,2,_,_,_,_,_,_,_,_,_,_\n", "_", nothing))
		assert.Equal(t, &Project{Tasks: []Task{{Name: "a", Duration: 2}}}, p, nothing)
	}
	p := readText(t, "name,duration,after,needs\n-,1,,\nb,1,-,none\n", Capacity("none", 2))
	assert.Equal(t, Task{Name: "b", Duration: 1, After: []string{"-"}, Needs: map[string]Amount{"none": 1}}, p.Tasks[1])
}

func TestANumberAfterAChoiceThatIsNoResourceIsPartOfItsName(t *testing.T) {
	p := readText(t, "name,duration,one of\na,1,Bay:2;Dock\nb,1,Bay:2\n")
	assert.Equal(t, []string{"Bay:2"}, p.Tasks[1].OneOf)
	assert.Len(t, p.Warnings, 1)
}

func TestEachProjectOfAPSPLIBFileHasItsOwnReleaseDate(t *testing.T) {
	p := readText(t, `jobs (incl. supersource/sink ):  4
- renewable : 1 R
PROJECT INFORMATION:
pronr. #jobs rel.date duedate tardcost MPM-Time
1 1 7 9 1 4
2 1 8 9 1 4
PRECEDENCE RELATIONS:
1 1 2 2 3
2 1 1 4
3 1 1 4
4 1 0
1 1 0 0
2 1 2 1
3 1 3 1
4 1 0 0
1
`)
	for i, want := range []Moment{{}, At(7), At(8), {}} {
		assert.Equal(t, want, p.Tasks[i].Release)
	}
}

func TestTwoSpellingsOfOneResourceDoNotRefuseAFile(t *testing.T) {
	for _, text := range []string{
		"name,duration,needs\na,1,tow bar:2;tow  bar\n",
		"name,duration,needs\nb,1,tow bar\na,1,Tow  bar:2\n",
		`{"resources": [{"name": "tow bar"}, {"name": "tow  bar"}], "tasks": [{"name": "a", "duration": 1, "needs": {"tow bar": 1, "tow  bar": 2}}]}`,
	} {
		p := readText(t, text, Capacity("tow bar", 2))
		assert.Equal(t, map[string]Amount{"tow bar": 2}, p.Tasks[len(p.Tasks)-1].Needs, text)
		assert.NotEmpty(t, p.Warnings, text)
	}
}
