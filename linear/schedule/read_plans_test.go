package schedule

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func parentsOf(p *Project) (parents []string) {
	for _, t := range p.Tasks {
		parents = append(parents, t.Name+"<"+t.Parent)
	}
	return parents
}

func notesOf(p *Project) string { return fmt.Sprint(p.Warnings) }

func TestLinkCodes(t *testing.T) {
	for code, want := range map[string]Link{
		"7FS+2 days":  {Min: At(2)},
		"7fs - 1d":    {Min: At(-1)},
		"7SS":         {Min: At(0), FromStart: true},
		"7FF-1 wk":    {Min: At(-5), ToEnd: true},
		"7SF+1 mon":   {Min: At(20), FromStart: true, ToEnd: true},
		"7+3":         {Min: At(3)},
		"7SS+50%":     {Min: At(2), FromStart: true},
		"7FS-25%":     {Min: At(-1)},
		"7-FS=P-2D":   {Min: At(-2)},
		"7-SS>P1D":    {Min: At(1), FromStart: true},
		"7FS+3 edays": {Min: At(3), Elapsed: true},
		"7FS +e1w":    {Min: At(7), Elapsed: true},
		"7FS+48 ehrs": {Min: At(2), Elapsed: true},
		"glass SS+1d": {Min: At(1), FromStart: true},
	} {
		want.From, want.To = "glass", "b"
		p := readText(t, "ID,Name,Duration,Predecessors\n7,glass,4,\n8,b,1,"+code, StartOn(inMay(3)))
		assert.Equal(t, []Link{want}, p.Links, code)
		assert.Empty(t, p.Tasks[1].After, code)
		assert.Empty(t, p.Warnings, code)
	}
}

func TestPredecessorsByNumber(t *testing.T) {
	const head = "ID;Name;Duration;Predecessors\n"
	for text, want := range map[string][]string{
		head + "2;a;1;\n3;b;1;\n4;c;1;2,3":                          {"a", "b"},
		head + "2;a;1;\n3;b;1;\n4;c;1;2.3":                          {"a", "b"},
		head + "2;a;1;\n10;b;1;\n4;c;1;2.1":                         {"a", "b"},
		head + "2.0;a;1;\n3,0;b;1;\n4;c;1;3,0":                      {"b"},
		head + "002;a;1;\n3;;;\n4;c;1;2FS":                          {"a"},
		head + "1;2;1;\n2;1;1;\n4;c;1;1":                            {"2"},
		"Name;Days;After\nA-1;1;\n3D;1;\nc;1;A-1,3D":                {"A-1", "3D"},
		head + "A-1;a;1;\nA-2;b;1;\n4;c;1;A-2FS":                    {"b"},
		"Name;Days;After\na;1;\n;;\nb;1;\nc;1;3":                    {"b"},
		"WBS;Name;Days;After\n1;p;;\n1.1;a;1;\n1.2;b;1;\n2;c;1;1.2": {"b"},
		"Name;Days;After\np;;\n  a;1;\nq;;\n  a;1;\n  c;1;a":        {"a (q)"},
	} {
		p := readText(t, text)
		assert.Equal(t, want, p.Tasks[len(p.Tasks)-1].After, text)
	}
}

func TestEachKindOfOutlineGivesTheSamePhases(t *testing.T) {
	want := []string{"house<", "base<house", "dig<base", "roof<house", "party<"}
	for _, text := range []string{
		"name,duration,parent\nhouse,,\nbase,,house\ndig,2,base\nroof,1,house\nparty,1,",
		"id,name,duration,parent\n1,house,,\n2,base,,1\n3,dig,2,2\n4,roof,1,1\n5,party,1,",
		"name,duration,phase\nhouse,,\nbase,,house\ndig,2,base\nroof,1,house\nparty,1,",
		"name,duration,outline level\nhouse,3,0\nbase,2,1\ndig,2,2\nroof,1,1\nparty,1,0",
		"WBS;name;duration\n1.0;house;3\n1,1;base;2\n1.1.1;dig;2\n1.2;roof;1\n2;party;1",
		"ID,name,duration\n1,house,3\n1.1,base,2\n1.1.1,dig,2\n1.2,roof,1\n2,party,1",
		"name,duration\nhouse,\n  base,\n    dig,2\n  roof,1\nparty,1",
		"name,duration\n house ,\n    base,\n        dig,2\n    roof,1\nparty,1",
		"id, name, duration\n1, house,\n2,     base,\n3,         dig,2\n4,      roof,1\n5, party,1",
		"name,duration\nhouse,\n\"\tbase\",\n\"\t\tdig\",2\n\"\troof\",1\nparty,1",
		"name\tduration\nhouse\t\n\u3000base\t\n\u3000\u3000dig\t2\n\u3000roof\t1\nparty\t1",
		`{"tasks": [{"name": "house"}, {"name": "base", "parent": "house"}, {"name": "dig", "duration": 2, "parent": "base "},
			{"name": "roof", "duration": 1, "parent": "house"}, {"name": "party", "duration": 1}]}`,
	} {
		p := readText(t, text, PauseAll())
		assert.Equal(t, want, parentsOf(p), text)
		assert.Equal(t, Task{Name: "house"}, p.Tasks[0], text)
		assert.Empty(t, p.Warnings, text)
	}
}

func TestStrayBlanksMakeNoPhases(t *testing.T) {
	for text, isNoted := range map[string]bool{
		"name,duration\na,1\n b,1":           true,
		"name,duration\n    a,1\nb,1\n  c,1": true,
		"name,duration\n  a,1\n  b,1":        false,
		"id,name,duration\n100,a,1\n7,  b,1": false,
	} {
		p := readText(t, text)
		assert.Empty(t, p.Phases(), text)
		assert.Equal(t, isNoted, len(p.Warnings) > 0, text)
	}
}

func TestAnOutlineNumberThatLostItsZero(t *testing.T) {
	text := "WBS,name,duration\n1,all,\n"
	for i := 1; i <= 9; i++ {
		text += fmt.Sprintf("1.%d,t%[1]d,1\n", i)
	}
	text += "1.1,tenth,\n1.10.1,inner,1\n"
	assert.Equal(t, []string{"tenth<all", "inner<tenth"}, parentsOf(readText(t, text))[10:])
	_, err := Read(strings.NewReader(strings.Replace(text, "duration", "duration,after", 1)+"2,last,1,1.1"), "f")
	assert.ErrorContains(t, err, `"1.1" could also be 1.10`)
}

func TestNamesakesGetNamesOfTheirOwn(t *testing.T) {
	for text, want := range map[string][]string{
		"name,days,phase\ncheck,1,base\ncheck,1,roof":     {"base<", "check (base)<base", "roof<", "check (roof)<roof"},
		"name,days,phase\ndesign,1,design":                {"design<", "design (design)<design"},
		"id,name,days\n4,check,1\n9,check,1":              {"check (#4)<", "check (#9)<"},
		"id,name,days\n1,p,\n2,  a,1\n3,  a,1\n4,a (p),1": {"p<", "a (#2)<p", "a (#3)<p", "a (p)<"},
	} {
		assert.Equal(t, want, parentsOf(readText(t, text)), text)
	}
}

func TestTheUnitFollowsTheFinestLength(t *testing.T) {
	for _, c := range []struct {
		second  string
		options []ReadOption
		unit    Unit
		want    []Time
	}{
		{"1 wk?,", nil, Day, []Time{2, 5}},
		{`"0,5 days",`, nil, Hour, []Time{16, 4}},
		{"0.5,", nil, Hour, []Time{16, 4}},
		{"3 hrs,", nil, Hour, []Time{16, 3}},
		{"1.5h,", nil, Minute, []Time{960, 90}},
		{"0.33 days,", nil, Minute, []Time{960, 159}},
		{`1,"aFS+0,5d"`, nil, Hour, []Time{16, 8}},
		{"1,aSS+25%", nil, Hour, []Time{16, 8}},
		{"0.5 days,", []ReadOption{WorkHours(Shift{9 * time.Hour, 16 * time.Hour})}, Minute, []Time{840, 210}},
		{"1 day,", []ReadOption{CountIn(Hour)}, Hour, []Time{2, 8}},
	} {
		p := readText(t, "name,duration,after\na,2,\nb,"+c.second, c.options...)
		assert.Equal(t, c.unit, p.Unit, c.second)
		assert.Equal(t, c.want, []Time{p.Tasks[0].Duration, p.Tasks[1].Duration}, c.second)
	}
	p := readText(t, "name,duration,due\nall,1.38 days,\n  a,2,\n  b,4h,3", AsOf("1"))
	assert.Equal(t, Hour, p.Unit, "the duration of a phase has no say")
	assert.Equal(t, []Moment{At(24), At(8)}, []Moment{p.Tasks[2].Due, p.Now}, "bare numbers count days")
}

func TestSharesOfAResource(t *testing.T) {
	const text = "Name;Duration;Resource Names\na;1;Bo[50%],Crew[300%],Sand[2 tons]\nb;1;Bo[12,5%],Crew\nc;1;Bo"
	p := readText(t, text, Capacity("Bo", 2))
	assert.Equal(t, []Resource{{Name: "Bo", Capacity: 16, Shares: 8}, {Name: "Crew", Capacity: 3}}, p.Resources)
	assert.Equal(t, []map[string]Amount{{"Bo": 4, "Crew": 3}, {"Bo": 1, "Crew": 1}, {"Bo": 8}}, mapped(p.Tasks, func(t Task) map[string]Amount { return t.Needs }))
	best, err := Solve(t.Context(), p)
	require.NoError(t, err)
	assert.Equal(t, []string{"Bo[50%], Crew:3", "Bo[12.5%], Crew", "Bo"}, mapped(best.Standings(p), func(s Standing) string { return s.Holdings }))

	_, err = Read(strings.NewReader("name,duration,needs\na,1,Bo[50%]\nb,1,Bo[150%]"), "f", Capacity("Bo", 1))
	assert.ErrorContains(t, err, `it needs 2 of "Bo", whose capacity is 1`)
	clash, err := Explain(t.Context(), readText(t, "name,duration,needs,deadline\na,1,Bo[50%],1\nb,1,Bo[75%],1"))
	require.NoError(t, err)
	assert.Contains(t, clash.Rules, "Bo has capacity 1")
	chosen := readText(t, "name,duration,needs,one of\na,1,Bo[50%],\nb,1,,Bo;Al")
	assert.Equal(t, Resource{Name: "Bo", Capacity: 1}, chosen.Resources[0])
}

func TestProgress(t *testing.T) {
	for cells, want := range map[string]Progress{
		",,,":                           {},
		"NA,NA,4 days,0%":               {NotBegun: true},
		",,4,":                          {NotBegun: true},
		",,,0":                          {NotBegun: true},
		",,6,":                          {Remaining: At(6)},
		",,,0.4%":                       {Percent: 1},
		",,,99.9":                       {Percent: 99},
		",,,0.25":                       {Percent: 25},
		",,,yes":                        {Percent: 100},
		"2027-05-04,,,0%":               {ActualStart: At(1)},
		"2027-05-04,2027-05-08,0,100 %": {ActualStart: At(1), ActualEnd: At(5), Remaining: At(0), Percent: 100},
	} {
		p := readText(t, "name,duration,Actual Start,Actual Finish,Remaining Duration,% Complete\na,4,"+cells, StartOn(inMay(3)))
		assert.Equal(t, want, p.Tasks[0].Progress, cells)
	}
	p := readText(t, "name,duration,actual start,actual end\na,2,2027-05-03,2027-05-04\ngate,0,2027-05-04,2027-05-04")
	assert.Equal(t, Progress{ActualStart: At(2), ActualEnd: At(2)}, p.Tasks[1].Progress)
}

func TestNow(t *testing.T) {
	const text = `{"start": "2027-05-03", "now": "2027-05-04", "unit": "hour", "calendar": {"hours": ["8-16"]}, "tasks": [{"name": "a", "duration": 9, "actualStart": "2027-05-03 10:30"}]}`
	assert.Equal(t, At(8), readText(t, text).Now)
	for now, want := range map[string]Time{"2027-05-04 09:30": 10, "5": 5, "2 days": 16, "2027-05-08": 40, "2027-05-03": 2} {
		assert.Equal(t, At(want), readText(t, text, AsOf(now)).Now, now)
	}
	_, err := Read(strings.NewReader(text), "f", AsOf("soon"))
	assert.ErrorContains(t, err, "now must be a date")
}

func TestExportedDatesAreTheEarlierPlan(t *testing.T) {
	want := []Placement{{Name: "kick-off"}, {Name: "a", End: 3}, {Name: "b", Start: 8, End: 10}, {Name: "end", Start: 10, End: 10}}
	for _, text := range []string{
		"ID,Name,Begin date,End date,Duration,Predecessors\n0,kick-off,03/05/27,03/05/27,0,\n1,a,03/05/27,05/05/27,3,0\n2,b,13/05/27,14/05/27,2,1\n3,end,14/05/27,14/05/27,0,2\n" +
			"\n\nID,Name,Default role,e-mail\n0,Bo,Developer,\n",
		"Name:,Shed,Start date:,3 May 2027\nName,Start,Finish,Milestone\nkick-off,5/3/27 8:00 AM,,Yes\na,5/3/27 8:00\u202fAM,5/5/27 5:00 PM,No\nb,5/13/27,5/14/27,No\nend,5/14/27,5/14/27,Yes",
		"Name,Duration,Start,Finish\nkick-off,0,46510,46510\na,3,46510,46512\nb,2,46520,46521\nend,0,46521,46521",
	} {
		p := readText(t, text)
		assert.Equal(t, want, p.Earlier, text)
		assert.Equal(t, inMay(3), p.Calendar.Date(0))
		assert.Equal(t, []Time{0, 3, 2, 0}, mapped(p.Tasks, func(t Task) Time { return t.Duration }))
		assert.Zero(t, p.Tasks[2].Pin)
	}
}

func TestConstraintTypes(t *testing.T) {
	for kind, want := range map[string]Task{
		"As Soon As Possible":    {},
		"Start No Earlier Than":  {Release: At(5)},
		"Start No Later Than":    {Deadline: At(8)},
		"Must Start On":          {Pin: At(5)},
		"Finish No Earlier Than": {Release: At(3)},
		"Finish No Later Than":   {Deadline: At(6)},
		"Must Finish On":         {Release: At(3), Deadline: At(6)},
	} {
		want.Name, want.Duration = "a", 3
		assert.Equal(t, []Task{want}, readText(t, "Name,Duration,Constraint Type,Constraint Date\na,3,"+kind+",2027-05-10", StartOn(inMay(3))).Tasks, kind)
	}
}

func TestWhatAnExportLosesGetsOneNote(t *testing.T) {
	for text, want := range map[string]string{
		"Name,Duration,Cost,Flag,Start1,Successors,Work\na,1,5,x,y,z,8h": `the columns "Cost", "Flag", "Start1", "Successors" and "Work" are not used`,
		"Name,Title,Duration\na,b,1":                                     `the column "Title" is not used`,
		"Name,Duration\np,5\n  a,1\nq,5\n  b,1":                          `"p" is a phase of the rows under it`,
		"Name,Duration,Outline Level,Resources\np,5,1,Bo\na,1,2,":        "its resources are not used",
		"Name,Duration,Active\na,5,No\nb,5,No":                           "is not active",
		"Name,Duration,Start\na,3 edays,2027-05-03":                      "counts as working time",
		"WBS,Name,Duration\nA,a,1\nA,b,1\nA.1,c,1":                       "two rows have the outline number",
		"WBS,Name,Duration\n1,a,1\n1.1,b,1\n2.1,c,1":                     "so it is in no phase",
	} {
		p := readText(t, text)
		assert.Len(t, p.Warnings, 1, text)
		assert.Contains(t, notesOf(p), want)
	}
}

// badPlanFiles maps a file to its fault. A ^ marks the place, and is no part of the file.
func badPlanFiles() map[string]string {
	return map[string]string{
		"Name,Duration,^Predecesors\n":                                                                  `did you mean "predecessors"?`,
		"Name,Duration,^Actaul start\n":                                                                 `did you mean "actualStart"?`,
		"ID,Name,Duration,Predecessors\n1,a,1,^9FS+1d\n":                                                `no row has the id or the name in "9FS+1d"`,
		"ID,Name,Duration,Predecessors\n1,a,1,\n2,b,1,^1FS+2 years\n":                                   "expected a whole number, or a time",
		"ID,Name,Duration\n1,a,1\n^1,b,1\n":                                                             "two rows have the id",
		"ID,Name,Duration,After\n1,a,1,\n2,b,1,\n10,c,1,\n3,d,1,^2.1":                                   "could be 2 and 1, or 2 and 10",
		"ID,Name,Duration,After\n1,a,1,\n2,a,1,\n3,b,1,^a":                                              `2 rows are called "a"`,
		"name,duration,parent\nbase,,\ndig,1,^bsae":                                                     `unknown phase "bsae": did you mean "base"?`,
		"name,duration,parent\na,,^b\nb,,a":                                                             "is part of itself",
		"name,duration,outline level\na,1,1\n^b,1,":                                                     "the row has no outline level",
		"wbs,name,duration\n^2001-01-01,a,1":                                                            "turned this outline number into a date",
		"name,duration,progress\na,1,^120%":                                                             "expected a percentage",
		"name,duration,progress\na,1,^0.5\nb,1,30":                                                      "could be a fraction or a percentage",
		"name,duration,needs\na,1,^Bo[50%];Bo":                                                          "is given twice",
		"name,duration,start\na,1,^03/05/2027":                                                          "could be 3 May 2027 or 5 March 2027",
		"name,start,finish\na,2027-05-10,^2027-05-03":                                                   "ends before it starts",
		"name,duration,constraint type\na,1,^Must Start On":                                             "has no date",
		`{"tasks": [^{"name": "a"}, {"name": "b", "duration": 1}]}`:                                     "the task has no duration",
		`{"now": 1, "tasks": [{"name": "a", "duration": 1, "actualStart": ^2}]}`:                        "its actual start is after now",
		`{"now": ^"2027-05-03", "tasks": [{"name": "a", "duration": 1}]}`:                               "the project has no start date",
		`{"tasks": [{"name": "a", "duration": 1}], "links": [{"from": "a", "to": "a", "max": ^"2ed"}]}`: "is elapsed time",
	}
}

func TestBadPlanFilesNameThePlace(t *testing.T) { assertFaults(t, badPlanFiles()) }

func TestAnEarlierPlanKeepsItsDates(t *testing.T) {
	const tasks = "name,duration,after\nopen,0,\na,2 days,open\nb,4 days,a\nend,0,b\n"
	office := WorkHours(Shift{8 * time.Hour, 16 * time.Hour})
	days, hours := []ReadOption{StartOn(inMay(3))}, []ReadOption{StartOn(inMay(3)), CountIn(Hour), office}
	for name, c := range map[string]struct {
		before, after []ReadOption
		want          []Time // the start and end of b, and the time of the last milestone
	}{
		"nothing changes":  {days, days, []Time{2, 6, 6}},
		"an earlier start": {days, []ReadOption{StartOn(inMay(3).AddDate(0, 0, -7))}, []Time{7, 11, 11}},
		"a later start":    {days, []ReadOption{StartOn(inMay(4))}, []Time{1, 5, 5}},
		"a day off":        {days, []ReadOption{StartOn(inMay(3)), DaysOff(inMay(6))}, []Time{2, 5, 5}},
		"days to hours":    {days, hours, []Time{16, 48, 48}},
		"hours to days":    {hours, days, []Time{2, 6, 6}},
		"hours to minutes": {hours, []ReadOption{StartOn(inMay(3)), CountIn(Minute), office}, []Time{960, 2880, 2880}},
		"with no dates":    {hours[1:], nil, []Time{2, 6, 6}},
	} {
		p := readText(t, tasks, c.before...)
		best, err := Solve(t.Context(), p)
		require.NoError(t, err)
		var text bytes.Buffer
		require.NoError(t, best.WriteCSV(&text, p))
		table, err := best.Table(p)
		require.NoError(t, err)
		texts := mapped(table, func(row []Cell) []string { return mapped(row, func(c Cell) string { return c.Text }) })
		for _, earlier := range []ReadOption{EarlierPlan(&text, "old"), EarlierWorkbook(Workbook{Sheets: []Sheet{sheetOf("S", texts...)}}, "old")} {
			was := readText(t, tasks, append([]ReadOption{earlier}, c.after...)...).EarlierPlacements()
			assert.Equal(t, c.want, []Time{was[2].Start, was[2].End, was[3].Start}, name)
		}
	}
	for _, dates := range []string{"03/05/2027;04/05/2027", "5/3/27;5/4/27", "46510;46511"} {
		resaved := strings.NewReader("name;start;end;resource;first day;last day\na;0;2;;" + dates)
		p := readText(t, tasks, append([]ReadOption{DatesIn(DayFirst), EarlierPlan(resaved, "old")}, hours...)...)
		assert.Equal(t, []Placement{{Name: "a", End: 16}}, p.Earlier, dates)
	}
	_, err := Read(strings.NewReader(tasks), "f", EarlierPlan(strings.NewReader("name,start,end,first,last\na,0,16,,"), "old"))
	assert.ErrorContains(t, err, "old:2:3: this counts hours or minutes")
	p := readText(t, tasks+"c,4h,\n", EarlierPlan(strings.NewReader("name,start,end\na,1,3\n"), "old"))
	assert.Equal(t, []Placement{{Name: "a", Start: 8, End: 24}}, p.Earlier, "a new task has made the unit finer")
}
