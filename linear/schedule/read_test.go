package schedule

import (
	"bytes"
	"compress/gzip"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/format"
)

const (
	sampleJSP = "# two jobs\n2 2\n0 3 1 4\n1 5 0 6\n"
	sampleSCH = "1 1 0 0\r\n0 1 1 1 [0]\r\n1 1 2 2 0 [4] [-7]\r\n2 1 0\r\n0 1 0 0\r\n1 1 4 2\r\n2 1 0 0\r\n3\r\n"
	sampleSM  = "jobs (incl. supersource/sink ):  2\n - renewable : 1 R\n - nonrenewable : 0 N\nPRECEDENCE RELATIONS:\n" +
		"1 1 1 2\n2 1 0\nREQUESTS/DURATIONS:\n1 1 4 2\n2 1 0 0\nRESOURCEAVAILABILITIES:\n R 1\n 3\n"
	sampleRCP  = "3 2\n\n4 1\n\n0 0 0 2\n 2\n 3\n5 3 0 1 3\n0 0 0 0\n"
	sampleJSON = `{"resources": [{"name": "r", "off": [2, {"from": 4, "to": 5}]}],
"tasks": [{"name": "a", "duration": 1, "due": 4, "weight": 3}, {"name": "b", "duration": 2, "deadline": 9, "pin": null}],
"links": [{"from": "a", "to": "b", "min": -1, "max": 3, "fromStart": true}],
"rows": [{"name": "n", "terms": {"a": 2}, "max": 8}], "goal": {"lateness": true, "starts": {"b": 1}}}`
)

// releasedSM returns the PSPLIB sample with lines of project information.
func releasedSM(lines string) string {
	return strings.Replace(sampleSM, "PRECEDENCE", "PROJECT INFORMATION:\npronr. #jobs rel.date duedate tardcost MPM-Time\n"+lines+"\nPRECEDENCE", 1)
}

func TestReadTellsTheFormatByContent(t *testing.T) {
	r1, needs := []Resource{{Name: "R1", Capacity: 3}}, map[string]Amount{"R1": 2}
	m0, m1 := map[string]Amount{"M0": 1}, map[string]Amount{"M1": 1}
	for text, want := range map[string]*Project{
		sampleSM: {Resources: r1, Tasks: []Task{{Name: "1", Duration: 4, Needs: needs}, {Name: "2", After: []string{"1"}}}},
		sampleSCH: {Resources: r1, Tasks: []Task{{Name: "0"}, {Name: "1", Duration: 4, Needs: needs}, {Name: "2"}}, Links: []Link{
			{From: "0", To: "1", Min: At(0), FromStart: true}, {From: "1", To: "2", Min: At(4), FromStart: true}, {From: "1", To: "0", Min: At(-7), FromStart: true},
		}},
		releasedSM("1 2 7 30 1 4"): {Resources: r1, Tasks: []Task{{Name: "1", Duration: 4, Needs: needs, Release: At(7)}, {Name: "2", After: []string{"1"}}}},
		sampleRCP: {Resources: []Resource{{Name: "R1", Capacity: 4}, {Name: "R2", Capacity: 1}}, Tasks: []Task{
			{Name: "1"}, {Name: "2", Duration: 5, Needs: map[string]Amount{"R1": 3}, After: []string{"1"}}, {Name: "3", After: []string{"1", "2"}},
		}},
		sampleJSP: {Resources: []Resource{{Name: "M0", Capacity: 1}, {Name: "M1", Capacity: 1}}, Tasks: []Task{
			{Name: "1.1", Duration: 3, Needs: m0}, {Name: "1.2", Duration: 4, Needs: m1, After: []string{"1.1"}},
			{Name: "2.1", Duration: 5, Needs: m1}, {Name: "2.2", Duration: 6, Needs: m0, After: []string{"2.1"}},
		}},
		sampleJSON: {
			Resources: []Resource{{Name: "r", Capacity: 1, Leave: []Span{{2, 3}, {4, 6}}}},
			Tasks:     []Task{{Name: "a", Duration: 1, Due: At(4), Weight: 3}, {Name: "b", Duration: 2, Deadline: At(9)}},
			Links:     []Link{{From: "a", To: "b", Min: At(-1), Max: At(3), FromStart: true}},
			Rows:      []Row{{Name: "n", Terms: []Term{{"a", 2}}, Upper: At(8)}},
			Goal:      Goal{Lateness: true, Starts: []Term{{"b", 1}}},
		},
		"Task\tDays\tAfter\tDue\na, b\t2.0\t\t3\nc\t1 day\ta, b\n": {
			Tasks: []Task{{Name: "a, b", Duration: 2, Due: At(3)}, {Name: "c", Duration: 1, After: []string{"a, b"}}},
			Goal:  Goal{Makespan: 1, Lateness: true},
		},
	} {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, err := w.Write([]byte(text))
		require.NoError(t, err)
		require.NoError(t, w.Close())
		got, err := Read(&packed, "-")
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func exampleText(t testing.TB, name string) string {
	text, err := os.ReadFile("../../docs/examples/" + name)
	require.NoError(t, err)
	return string(text)
}

func TestSpreadsheetsGiveTheSamePlan(t *testing.T) {
	want, err := ReadFile("../../docs/examples/kitchen.json")
	require.NoError(t, err)
	assert.Equal(t, []Moment{At(6), At(0), At(17)}, []Moment{want.Tasks[4].Release, want.Tasks[0].Pin, want.Tasks[7].Deadline})
	assert.Equal(t, []Span{{7, 9}}, want.Resources[1].Leave)
	clean := exampleText(t, "kitchen.csv")
	for _, text := range []string{
		clean,
		clean + "Total,15,,2\n",
		"\ufeffsep=;\r\nThe 12\" kitchen;;\r\n\r\n" + strings.NewReplacer(",", ";", "\n", "\r\n;;;\r\n", "name", " NAME ", "duration", "Duration (days)").Replace(clean),
		strings.NewReplacer("2027-05-12", "12/05/2027", "2027-05-26", "26/05/2027", "2027-05-03", "03-May-27").Replace(clean),
	} {
		got, err := Read(strings.NewReader(text), "k.csv", StartOn(inMay(3)), DaysOff(inMay(6)), Capacity("labourers", 2), Leave("joiner", inMay(13), inMay(14)))
		require.NoError(t, err)
		assert.Equal(t, want.Tasks, got.Tasks)
		assert.Equal(t, want.Calendar, got.Calendar)
		assert.ElementsMatch(t, want.Resources, got.Resources)
	}
}

func TestNumbersAsSpreadsheetsWriteThem(t *testing.T) {
	for text, want := range map[string]Time{"3E+00": 3, "1.50E+01": 15, "1,25e2": 125, "１２": 12, "\u202d7": 7} {
		assert.Equal(t, want, readText(t, "name;duration\na;"+text).Tasks[0].Duration)
	}
}

func TestDatesOnADayOff(t *testing.T) {
	p, err := Read(strings.NewReader("name,duration,release,deadline,due\na,1,2027-05-08,2027-05-16,2027-05-14"), "", StartOn(inMay(3)))
	require.NoError(t, err)
	assert.Equal(t, []Task{{Name: "a", Duration: 1, Release: At(5), Deadline: At(10), Due: At(10)}}, p.Tasks)
	for row, want := range map[string]string{"2027-05-08": "next working day is 2027-05-10", "04/05/2027": "could be"} {
		_, err = Read(strings.NewReader("name,duration,pin\na,1,"+row), "", StartOn(inMay(3)))
		assert.ErrorContains(t, err, want)
	}
	_, err = Read(strings.NewReader("name,duration,needs\na,1,crew"), "", Capacity("crow", 2))
	assert.ErrorContains(t, err, `unknown resource "crow": did you mean "crew"?`)
}

func badProjectFiles() map[string]string {
	return map[string]string{
		" \n": "1:1: the input is empty",
		strings.Replace(sampleSM, "0 N", "2 N", 1):           "12:2: expected 3 numbers",
		strings.Replace(sampleSM, "1 1 1 2", "1 3 1 2", 1):   "13:1: the file ends too soon",
		strings.Replace(sampleSM, "1 1 1 2", "1 1 1 9", 1):   "5:7: there is no job 9",
		strings.Replace(sampleSM, "4 2", "4 5", 1):           `8:1: task "1": it needs 5`,
		strings.Replace(sampleSCH, "1 1 0 0", "1 1 1 0", 1):  "1:5: in ProGen/max files, only renewable",
		strings.TrimSuffix(sampleSCH, "3\r\n"):               "8:1: the file ends too soon",
		strings.Replace(sampleJSP, "1 4", "2 4", 1):          "3:5: there is no machine 2",
		strings.Replace(sampleRCP, "1 3\n", "1 4\n", 1):      "8:9: there is no job 4",
		strings.TrimSuffix(sampleRCP, "0\n"):                 "9:7: the file ends too soon",
		sampleRCP + "1\n":                                    "10:1: the file goes on after the 3 jobs",
		"name,duration,one of\na,1,van:2;cart\nb,1,van\n":    "2:5: a task holds one unit",
		"name,duration,needs\na,1,my van;my van \n":          `2:5: "my van" is given twice`,
		"name,duration\na,1.5E+03\n":                         "2:3: expected a whole number",
		"name,duration\na,1.55E+01\n":                        "2:3: expected a whole number",
		"name,duration\na,-\n":                               "2:1: the task has no duration",
		"name,duration\na,1\na,2\n":                          `3:1: task "a": duplicate name: tasks 1 and 2`,
		"name,duration,after\na  b,1,\na b,1,\nc,1,a   b\n":  `4:5: task "c": unknown task`,
		`{"tasks": [{"name": "a", "duraton": 1}]}`:           `1:26: unknown field "duraton": did you mean "duration"?`,
		`{"tasks": [{"name": "é", "duration": -1}]}`:         `1:38: task "é": duration is negative`,
		`{"tasks": [{"name": "a", "duration": 1.5}]}`:        "1:38: expected a whole number",
		`{"tasks": [{"name": "a", "name": "b"}]}`:            `1:26: "name" is given twice`,
		`{"tasks": [{"name": "a"}]}`:                         "1:12: the task has no duration",
		`{"tasks": {}}`:                                      "1:11: expected a list, found an object",
		`{"tasks": [1,]}`:                                    "1:14: this is not valid JSON",
		`{"resources": [{"name": "a", "capacity": 0}]}`:      "1:42: a capacity must be at least 1",
		"name,duration,aftr\n":                               `1:15: unknown column "aftr": did you mean "after"?`,
		"name,after\na,\n":                                   `1:1: there is no column "duration"`,
		"Plan\nname,duration,after\n\nwall,1,\nroof,1,wal\n": `5:8: task "roof": unknown task "wal": did you mean "wall"?`,
		"name,duration,after\na,1,b,c\n":                     `2:7: "c" is under no heading`,
		"name,duration\n\"a,1\nb,2\n":                        "2:1: a quote is out of place",
		"name,duration\na,1.000\n":                           "2:3: expected a whole number",
		"name,duration,pin\na,1,2027-05-04\n":                "2:5: \"2027-05-04\" is a date, but the project has no start date: give it one",
		"name,duration,needs\na,1,van\nb,1,Van\n":            `3:5: unknown resource "Van"`,
		"name,duration,needs\na,1,van x2\n":                  "2:5: write an amount as in",
	}
}

func TestBadFilesNameThePlace(t *testing.T) {
	for text, want := range badProjectFiles() {
		_, err := Read(strings.NewReader(text), "f")
		assert.ErrorContains(t, err, "f:"+want)
	}
}

func FuzzRead(f *testing.F) {
	extensions := []string{"", ".sm", ".sch", ".jsp", ".json", ".csv", ".rcp", ".fjs", ".mm"}
	for marked := range badShopFiles() {
		f.Add(strings.Replace(marked, "^", "", 1), uint8(0), false)
	}
	for marked := range badPlanFiles() {
		f.Add(strings.Replace(marked, "^", "", 1), uint8(0), false)
	}
	for _, name := range []string{"export.csv", "under-way.json"} {
		text, err := os.ReadFile("testdata/kept/" + name)
		require.NoError(f, err)
		f.Add(string(text), uint8(0), false)
	}
	f.Add(exampleText(f, "shed.csv"), uint8(5), false)
	f.Add(sampleFJS, uint8(7), false)
	f.Add(sampleMM, uint8(8), false)
	f.Add(exampleText(f, "factory.json"), uint8(4), false)
	for text := range badProjectFiles() {
		f.Add(text, uint8(0), false)
	}
	for i, text := range []string{sampleJSON, sampleSM, sampleSCH, sampleJSP, exampleText(f, "kitchen.json"), exampleText(f, "kitchen.csv"), sampleRCP} {
		f.Add(text, uint8(i), i > 0)
	}
	f.Fuzz(func(t *testing.T, text string, extension uint8, dated bool) {
		var opts []ReadOption
		if dated {
			opts = append(opts, StartOn(inMay(3)))
		}
		p, err := Read(strings.NewReader(text), "f"+extensions[int(extension)%len(extensions)], opts...)
		if err != nil {
			var positioned *format.Error
			require.ErrorAs(t, err, &positioned)
			return
		}
		require.NoError(t, p.Check())
	})
}
