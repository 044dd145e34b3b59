package workbook

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule"
)

func project(data []byte, name string, opts ...schedule.ReadOption) (*schedule.Project, error) {
	book, err := Read(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return schedule.ReadWorkbook(book, name, opts...)
}

func TestAWorkbookGivesThePlanOfItsCSV(t *testing.T) {
	const indented = 3 // the style after those of dates and percentages
	book := xmlBook{From1904: true, Formats: []string{`dd\.mm\.yyyy`, "0%"}, Sheets: []string{
		texts("Name", "Rate") + texts("Bo", "40"),
		texts("The shed") + "<row/>" + texts("ID", "Task", "Duration", "Start", "Predecessors", "% Complete") +
			`<row><c><v>1.0</v></c>` + text(0, "base") + `</row>` +
			`<row><c><v>2</v></c>` + text(indented, "dig") + `<c><v>2</v></c><c s="1"><v>45048</v></c><c/><c s="2"><v>1</v></c></row>` +
			`<row r="6" outlineLevel="1"><c><v>3</v></c>` + text(0, "pour") + `<c><v>1</v></c><c><v>45050</v></c><c><v>2</v></c></row>` +
			`<row><c><v>4</v></c>` + text(0, "roof") + `<c><v>1</v></c><c/><c><v>2.2999999999999998</v></c></row>`,
	}}
	want, err := schedule.Read(strings.NewReader("ID,Task,Duration,Start,Predecessors,% Complete\n1,base\n2,  dig,2,2027-05-03,,100%\n3,  pour,1,2027-05-05,2\n4,roof,1,,2;3"), "-")
	require.NoError(t, err)
	got, err := project(book.Bytes(), "-")
	require.NoError(t, err)
	assert.Contains(t, fmt.Sprint(got.Warnings), `only the sheet "S2" is read, not "S1"`)
	assert.Contains(t, fmt.Sprint(got.Warnings), `S2!E7: "2.3" is taken for 2 and 3`)
	got.Warnings = nil
	assert.Equal(t, want, got)

	for sheet, fault := range map[string]string{"s1": `f.xlsx: S1!A1: there is no column "duration"`, "Plan": `f.xlsx: unknown sheet "Plan"`} {
		_, err = project(book.Bytes(), "f.xlsx", schedule.FromSheet(sheet))
		assert.ErrorContains(t, err, fault)
	}
	book.Sheets[1] += texts("5", "paint", "soon")
	_, err = project(book.Bytes(), "f.xlsx")
	assert.ErrorContains(t, err, "f.xlsx: S2!C8: expected a whole number")
}

// Package schedule tests what the CSV files mean.
func TestKeptWorkbooksMeanWhatTheirCSVDoes(t *testing.T) {
	const kept = "../../../../linear/schedule/testdata/kept/"
	want, err := schedule.ReadFile(kept + "export.csv")
	require.NoError(t, err)
	export, err := os.ReadFile(kept + "export.xlsx")
	require.NoError(t, err)
	got, err := project(export, "export.xlsx")
	require.NoError(t, err)
	want.Warnings, got.Warnings = nil, nil
	assert.Equal(t, want, got)

	plan, err := os.ReadFile(kept + "export-schedule.xlsx")
	require.NoError(t, err)
	book, err := Read(bytes.NewReader(plan))
	require.NoError(t, err)
	got, err = project(export, "export.xlsx", schedule.EarlierWorkbook(book, "plan"))
	require.NoError(t, err)
	assert.Equal(t, want.Earlier, got.Earlier)
}
