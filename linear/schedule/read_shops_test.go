package schedule

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	sampleFJS = "2 2 1.33\n2 2 1 3 2 4 1 2 5\n1 1 1 6\n"
	sampleMM  = "jobs (incl. supersource/sink ):  2\n - renewable : 1 R\n - nonrenewable : 1 N\n - doubly constrained : 0 D\nPRECEDENCE RELATIONS:\n" +
		"1 2 1 2\n2 1 0\nREQUESTS/DURATIONS:\n1 1 4 2 6\n  2 7 1 0\n2 1 0 0 0\nRESOURCEAVAILABILITIES:\n R 1 N 1\n 3 5\n"
)

func TestBenchmarksWithModes(t *testing.T) {
	on := func(machine string, duration Time) Mode {
		return Mode{Duration: duration, Needs: map[string]Amount{machine: 1}}
	}
	flexible := &Project{Resources: []Resource{{Name: "M1", Capacity: 1}, {Name: "M2", Capacity: 1}}, Tasks: []Task{
		{Name: "1.1", Modes: []Mode{on("M1", 3), on("M2", 4)}},
		{Name: "1.2", Modes: []Mode{on("M2", 5)}, After: []string{"1.1"}},
		{Name: "2.1", Modes: []Mode{on("M1", 6)}},
	}}
	assert.Equal(t, flexible, readText(t, sampleFJS))
	wrapped, err := Read(strings.NewReader("2\t2\r\n2 2 1 3 2 4\r\n 1 2 5\r\n\r\n1 1 1 6"), "f.FJS")
	require.NoError(t, err)
	assert.Equal(t, flexible, wrapped)

	assert.Equal(t, &Project{Resources: []Resource{{Name: "R1", Capacity: 3}}, Stocks: []Stock{{Name: "N1", Amount: 5}}, Tasks: []Task{
		{Name: "1", Modes: []Mode{{Duration: 4, Needs: map[string]Amount{"R1": 2}, Takes: map[string]Quantity{"N1": 6}}, on("R1", 7)}},
		{Name: "2", Modes: []Mode{{}}, After: []string{"1"}},
	}}, readText(t, sampleMM))
}

func TestAPSPLIBModeThatCanNeverRunIsLeftOut(t *testing.T) {
	p := readText(t, strings.Replace(sampleMM, "4 2 6", "4 9 6", 1))
	assert.Equal(t, []Mode{{Duration: 7, Needs: map[string]Amount{"R1": 1}}}, p.Tasks[0].Modes)
	require.Len(t, p.Warnings, 1)
	assert.ErrorContains(t, p.Warnings[0], "job 1 has a mode that needs more than there is")
}

// badShopFiles maps a file to its fault. A ^ marks the place, and is no part of the file.
func badShopFiles() map[string]string {
	const clock = `"start": "2027-05-03", "unit": "hour", "calendar": {"hours": ["8-12", "13-17"]}, `
	project := func(top, task string) string { return `{` + top + `"tasks": [{"name": "a", ` + task + `}]}` }
	task := func(fields string) string {
		return project(`"stocks": [{"name": "steel"}], `, `"duration": 1, `+fields)
	}
	modes := func(list string) string { return project(`"resources": [{"name": "m"}], `, `"modes": `+list) }
	top := func(fields string) string { return project(fields+", ", `"duration": 1, "family": "red"`) }
	machine := func(fields string) string { return `"resources": [{"name": "m", ` + fields + `}]` }
	mm := func(from, to string) string { return strings.Replace(sampleMM, from, to, 1) }
	return map[string]string{
		task(`"takes": ^{"stel": 1}`):                            `unknown stock "stel": did you mean "steel"?`,
		task(`"gives": ^{"steel": -1}`):                          "it gives a negative amount",
		task(`"skipCost": ^-1`):                                  "skipCost is negative",
		task(`"pause": ^"maybe"`):                                "expected true or false",
		task(`"lag": ^"5h"`):                                     "is in hours, but the project counts days",
		task(`"lag": ^"1 year"`):                                 "expected a whole number, or a time",
		modes(`^[]`):                                             "the list of modes is empty",
		modes(`[^{"cost": 1}]`):                                  "the mode has no duration",
		modes(`[{"duration": 1}], "duration": ^0`):               "has no duration of its own",
		modes(`^[{"duration": 1}], "oneOf": ["m"]`):              "it has modes",
		modes(`[{"duration": 1}, {"duration": 1, "cost": ^-1}]`): "mode 2: cost is negative",
		modes(`[{"duration": 1, "needs": ^{"x": 1}}]`):           `mode 1: unknown resource "x"`,
		modes(`[{"duration": 1, "takes": ^{"x": 1}}]`):           `mode 1: unknown stock "x"`,

		top(machine(`"setups": ^{"red": {"rad": 1}}`)):                `unknown family "rad": did you mean "red"?`,
		top(machine(`"setups": ^{"red": {"red": -1}}`)):               "is negative",
		top(machine(`"capacity": 3, "setups": ^{"red": {"red": 1}}`)): "setups need a capacity of 1, and it has 3",
		top(machine(`"work": ^["mon"]`)):                              "need a project with a start date",
		top(clock + machine(`"work": ^["sat"]`)):                      "it works on Saturday, but the project does not",
		top(clock + machine(`"work": ^[]`)):                           "leaves no time to work",
		top(clock + machine(`"hours": ^["6-9"]`)):                     "are not within the project's",
		top(clock + machine(`"hours": ^["8:30-9"]`)):                  "start or end within a working hour",
		top(`"stocks": [{"name": "s", "amount": ^-1}]`):               "amount is negative",
		top(`"stocks": [{"name": "s"}, {"name": ^"s"}]`):              "duplicate name",
		top(`"stocks": [{"name": "s", "deliveries": [^{"at": 1}]}]`):  `a delivery needs "at" and "amount"`,
		top(`"goal": {"setups": ^-1}`):                                "setups is negative",
		top(`"goal": ^"earlyness"`):                                   `did you mean "earliness"?`,
		top(`"unit": ^"week"`):                                        "the unit may be day, hour or minute",
		top(`"calendar": {"hours": ^["22-6"]}`):                       "write a night as",
		top(`"calendar": {"hours": ^["8-12", "11-13"]}`):              "overlap",
		top(`"calendar": {"hours": [^"morning"]}`):                    "expected hours such as",

		project(clock, `"duration": 1, "pin": ^"2027-05-03 12:30"`): "the next is 2027-05-03 13:00",
		project(clock, `"duration": ^"30 min"`):                     "make the project's unit minute",

		"name,duration,takes\na,1,^2 x steel\n":     "write a stock and its amount",
		"name,duration,takes\na,1,^steel;steel:2\n": "is given twice",
		"name,duration,skip cost\na,1,^lots\n":      "expected a whole number",

		"1 2 1.5\n1 1 ^0 3\n":     "there is no machine 0",
		"1 2 1.5\n1 ^0\n":         "step 1.1 has no machine",
		"1 2 1.5\n1 1 1 ^-3\n":    "duration is negative",
		"2 2 1.5\n1 1 1 3\n^":     "it lacks some of job 2 of 2",
		"1 2 1.5\n1 1 1 3\n^1\n":  "the file goes on",
		mm("  2 7", "  ^3 7"):     "expected mode 2 of job 1",
		mm("0 D", "^1 D"):         "doubly constrained resources are not supported",
		mm("1 2 1 2", "1 ^0 1 2"): "job 1 has no mode",
	}
}

func TestBadShopFilesNameThePlace(t *testing.T) { assertFaults(t, badShopFiles()) }

func assertFaults(t *testing.T, files map[string]string) {
	t.Helper()
	for marked, want := range files {
		before, after, _ := strings.Cut(marked, "^")
		_, err := Read(strings.NewReader(before+after), "f")
		assert.ErrorContains(t, err, want, marked)
		assert.ErrorContains(t, err, fmt.Sprintf("f:%d:%d: ", strings.Count(before, "\n")+1, len(before)-strings.LastIndex(before, "\n")), marked)
	}
}

func TestDoubtfulShopFilesGetAWarning(t *testing.T) {
	dated := []ReadOption{StartOn(inMay(3))}
	hourly := []ReadOption{StartOn(inMay(3)), CountIn(Hour)}
	for _, c := range []struct {
		text, want string
		options    []ReadOption
	}{
		{"name,duration,takes\na,1,steel\n", `"steel" starts at 0 and nothing adds to it`, nil},
		{"name,duration,gives\na,1,steel\nb,1,Steel\n", "count as two stocks", nil},
		{"name,duration,needs,family\na,1,m,white\nb,1,m,whiet\n", "count as two families", []ReadOption{SetupTime("m", "1")}},
		{"name,hours\na,1\n", `the bare numbers under "hours" count days`, dated},
		{"name,duration,due\na,1,2027-05-04 00:00\n", "is the midnight that begins that day", hourly},
	} {
		p := readText(t, c.text, c.options...)
		require.Len(t, p.Warnings, 1, c.text)
		assert.ErrorContains(t, p.Warnings[0], c.want)
	}
}

func TestAHeadingGivesBareNumbersTheirMeasure(t *testing.T) {
	for heading, want := range map[string]Time{"duration": 2, "Minutes": 2, "Hours": 120, "Duration (h)": 120, "Days": 960} {
		p := readText(t, "name,"+heading+"\na,2\nb,5 min\n", CountIn(Minute), WorkHours(Shift{8 * time.Hour, 16 * time.Hour}))
		assert.Equal(t, []Task{{Name: "a", Duration: want}, {Name: "b", Duration: 5}}, p.Tasks, heading)
	}
}

func TestATimeWithinAUnitIsRoundedToTheSafeSide(t *testing.T) {
	p := readText(t, "name,duration,needs,release,deadline\na,1,m,2027-05-03 09:30,2027-05-04 9:30 AM\n",
		StartOn(inMay(3)), CountIn(Hour), WorkHours(Shift{8 * time.Hour, 16 * time.Hour}), LeaveBetween("m", "2027-05-03 10:30", "2027-05-03 11:30"))
	assert.Equal(t, []Moment{At(2), At(9)}, []Moment{p.Tasks[0].Release, p.Tasks[0].Deadline})
	assert.Equal(t, []Span{{2, 4}}, p.Resources[0].Leave)
}
