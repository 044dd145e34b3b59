package schedule

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/format"
)

func TestWrittenNamesStayText(t *testing.T) {
	calendar, err := NewCalendar(inMay(3), nil)
	require.NoError(t, err)
	p := &Project{Calendar: calendar, Tasks: []Task{{Name: "=1+1", Duration: 2}, {Name: "a;=2"}}}
	s := &Schedule{Tasks: []Placement{{Name: "=1+1", Start: 4, End: 6, Resource: "@van"}, {Name: "a;=2", Start: 6, End: 6}}}
	var out strings.Builder
	require.NoError(t, s.WriteCSV(&out, p))
	assert.Equal(t, `name,start,end,resource,first day,last day
'=1+1,4,6,'@van,2027-05-07,2027-05-10
"a;=2",6,6,,2027-05-10,2027-05-10
`, out.String())
	back, err := ReadPlacements(strings.NewReader(out.String()), "")
	require.NoError(t, err)
	assert.Equal(t, s.Tasks, back)
	assert.Error(t, new(Schedule).WriteCSV(&out, p))
}

func FuzzPlacementsComeBack(f *testing.F) {
	for _, name := range []string{"a", " a ", "'", "'=a", "-1", "a\"b\nc", "name", "\t=a", "name,start,end\na,1"} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		if placements, err := ReadPlacements(strings.NewReader(name), ""); err != nil {
			require.Nil(t, placements)
		}
		if name == "" || !utf8.ValidString(name) || strings.ContainsFunc(name, func(c rune) bool { return c < ' ' && c != '\t' && c != '\n' }) {
			return // no text file keeps these
		}
		s := &Schedule{Tasks: []Placement{{Name: name, Start: 1, End: 2, Resource: name}}}
		var out strings.Builder
		require.NoError(t, s.WriteCSV(&out, &Project{Tasks: []Task{{Name: name}}}))
		back, err := ReadPlacements(strings.NewReader(out.String()), "")
		require.NoError(t, err)
		require.Equal(t, s.Tasks, back)
	})
}

func FuzzReadPlacements(f *testing.F) {
	f.Add("name,start,end,resource,first day,last day\n'=a,0,2,van,2027-05-03,2027-05-04\n\"b;\nc\",2,2,,,\n")
	f.Add("name,start,end,resource,mode,resources,skipped,first,last\na,0,2,,2,van,,2027-05-03 08:00,2027-05-03 10:00\nb,,,,,,yes,,\n")
	f.Add("Plan\nTask;Start;End\na;1,0;2\n-;-;-\n")
	f.Fuzz(func(t *testing.T, text string) {
		_, err := Read(strings.NewReader("name,duration\na,2\nb,0\n"), "p", StartOn(inMay(4)), AsOf("1"), EarlierPlan(strings.NewReader(text), "f"))
		if err != nil {
			require.ErrorAs(t, err, new(*format.Error))
		}
		placements, err := ReadPlacements(strings.NewReader(text), "f")
		if err != nil {
			require.ErrorAs(t, err, new(*format.Error))
		}
		seen := map[string]bool{}
		for _, at := range placements {
			require.False(t, at.Name == "" || seen[at.Name])
			seen[at.Name] = true
		}
	})
}
