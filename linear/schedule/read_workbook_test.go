package schedule

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func sheetOf(name string, rows ...[]string) Sheet {
	return Sheet{Name: name, Rows: func() ([][]string, error) { return rows, nil }}
}

func TestAWorkbookGivesThePlanOfItsCSV(t *testing.T) {
	unread := func() ([][]string, error) { return nil, errors.New("torn") }
	book := Workbook{From1904: true, Sheets: []Sheet{
		{Name: "Old", Hidden: true, Rows: unread},
		sheetOf("Rates", []string{"Name", "Rate"}),
		sheetOf("Tasks", nil, []string{"Task", "Duration", "Start"}, []string{"base"}, []string{`  dig, "deep"`, "2", "45048"}),
		{Name: "Later", Rows: unread},
	}}
	got, err := ReadWorkbook(book, "f")
	require.NoError(t, err)
	assert.Contains(t, notesOf(got), `only the sheet "Tasks" is read, not "Rates"`)
	assert.Contains(t, notesOf(got), "Tasks!C4: 45048 is taken for")
	got.Warnings = nil
	assert.Equal(t, readText(t, "Task,Duration,Start\nbase\n\"  dig, \"\"deep\"\"\",2,2027-05-03"), got)

	_, err = ReadWorkbook(book, "f", FromSheet("old"))
	assert.EqualError(t, err, `f: "Old": torn`)
}

func TestBadWorkbooksNameThePlace(t *testing.T) {
	wide := func(cells ...string) []string { return append(make([]string, 26), cells...) }
	for fault, sheets := range map[string][]Sheet{
		"f: S!AB3: expected a whole number": {sheetOf("S", wide("name", "duration"), wide("a\r\n,b", "1"), wide("c", "soon"))},
		"f: the sheet is empty":             {sheetOf("S", nil, wide())},
		"a sheet needs a name and rows":     {{}},
	} {
		_, err := ReadWorkbook(Workbook{Sheets: sheets}, "f")
		assert.ErrorContains(t, err, fault)
	}
	_, err := Read(strings.NewReader("PK\x03\x04"), "f.xlsx")
	assert.ErrorContains(t, err, "f.xlsx: this is a workbook or another zip archive: save its sheet as CSV or, in Go,")
}

func TestTheTableHasTypedCells(t *testing.T) {
	p := readText(t, "name,duration\na,2\n", StartOn(inMay(3)))
	p.Tasks[0].Name = "'=a"
	best, err := Solve(t.Context(), p)
	require.NoError(t, err)
	table, err := best.Table(p)
	require.NoError(t, err)
	assert.Equal(t, []Cell{
		{Text: "''=a"}, {Kind: NumberCell, Text: "0"}, {Kind: NumberCell, Text: "2", Number: 2}, {},
		{Kind: DateCell, Text: "2027-05-03", Date: inMay(3)}, {Kind: DateCell, Text: "2027-05-04", Date: inMay(4)},
	}, table[1])
}
