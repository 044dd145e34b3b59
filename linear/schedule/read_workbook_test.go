package schedule

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule/internal/workbook/workbooktest"
)

func TestAWorkbookGivesThePlanOfItsCSV(t *testing.T) {
	const indented = 3 // the style after those of dates and percentages
	text := workbooktest.Text
	texts := func(cells ...string) string {
		return "<row>" + strings.Join(mapped(cells, func(cell string) string { return text(0, cell) }), "") + "</row>"
	}
	book := workbooktest.Book{From1904: true, Formats: []string{`dd\.mm\.yyyy`, "0%"}, Sheets: []string{
		texts("Name", "Rate") + texts("Bo", "40"),
		texts("The shed") + "<row/>" + texts("ID", "Task", "Duration", "Start", "Predecessors", "% Complete") +
			`<row><c><v>1.0</v></c>` + text(0, "base") + `</row>` +
			`<row><c><v>2</v></c>` + text(indented, "dig") + `<c><v>2</v></c><c s="1"><v>45048</v></c><c/><c s="2"><v>1</v></c></row>` +
			`<row outlineLevel="1"><c><v>3</v></c>` + text(0, "pour") + `<c><v>1</v></c><c><v>45050</v></c><c><v>2</v></c></row>` +
			`<row><c><v>4</v></c>` + text(0, "roof") + `<c><v>1</v></c><c/><c><v>2.2999999999999998</v></c></row>`,
	}}
	want := readText(t, "ID,Task,Duration,Start,Predecessors,% Complete\n1,base\n2,  dig,2,2027-05-03,,100%\n3,  pour,1,2027-05-05,2\n4,roof,1,,2;3")
	got, err := Read(bytes.NewReader(book.Bytes()), "-")
	require.NoError(t, err)
	assert.Contains(t, notesOf(got), `only the sheet "S2" is read, not "S1"`)
	assert.Contains(t, notesOf(got), `S2!E7: "2.3" is taken for 2 and 3`)
	got.Warnings = nil
	assert.Equal(t, want, got)

	for sheet, fault := range map[string]string{"s1": `f.xlsx: S1!A1: there is no column "duration"`, "Plan": `f.xlsx: unknown sheet "Plan"`} {
		_, err = Read(bytes.NewReader(book.Bytes()), "f.xlsx", FromSheet(sheet))
		assert.ErrorContains(t, err, fault)
	}
	book.Sheets[1] += texts("5", "paint", "soon")
	_, err = Read(bytes.NewReader(book.Bytes()), "f.xlsx")
	assert.ErrorContains(t, err, "f.xlsx: S2!C8: expected a whole number")
}
