package workbook

import (
	"bytes"
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/cinch-solver/cinch/linear/schedule"
)

func firstSheet(data []byte) ([][]string, error) {
	book, err := Read(bytes.NewReader(data))
	if err != nil || len(book.Sheets) == 0 {
		return nil, err
	}
	return book.Sheets[0].Rows()
}

func TestNumbersAreShownAlikeInEveryFormat(t *testing.T) {
	for _, c := range []struct{ format, stored, want string }{
		{"General", "0.30000000000000004", "0.3"},
		{"0.00", "1.0", "1"},
		{"#,##0", "1.5E3", "1500"},
		{"General", "1.125", "1.1250"},
		{"0%", "0.07", "7%"},
		{`0.0" days"`, "2.5", "2.5 days"},
		{`General\ \h`, "4", "4 h"},
		{`#,##0.00\ "€";[Red]\-0`, "4", "4"},
		{`[$-407]ddd\ dd\.mm\.yy`, "46510", "2027-05-03"},
		{`m/d/yy\ h:mm\ AM/PM`, "46510.354166666664", "2027-05-03 08:30:00"},
		{"[h]:mm", "1.0625", "25:30:00"},
		{"yyyy", "1e30", "1000000000000000000000000000000"},
	} {
		rows, err := firstSheet(xmlBook{Formats: []string{c.format}, Sheets: []string{`<row><c s="1"><v>` + c.stored + `</v></c></row>`}}.Bytes())
		require.NoError(t, err)
		assert.Equal(t, [][]string{{c.want}}, rows, c.format)
	}
	rows, err := firstSheet(xmlBook{From1904: true, Formats: []string{"d/m/yy"}, Sheets: []string{`<row><c s="1"><v>45048</v></c></row>`}}.Bytes())
	require.NoError(t, err)
	assert.Equal(t, [][]string{{"2027-05-03"}}, rows)
}

func TestCellsKeepTheirPlaces(t *testing.T) {
	rows, err := firstSheet(xmlBook{
		Strings: `<si><r><t>ri</t></r><r><t>ch_x000A_"</t></r><rPh><t>no</t></rPh></si>`,
		Sheets: []string{`<row r="2"><c r="B2" t="s"><v>0</v></c><c t="b"><v>1</v></c><c t="str"><f>A1</f><v></v></c><c><f>1+1</f></c></row>` +
			`<row r="3" outlineLevel="1"><c r="C3" t="e"><v>#REF!</v></c></row></sheetData><mergeCells><mergeCell ref="B2:B9"/></mergeCells><sheetData>`},
	}.Bytes())
	require.NoError(t, err)
	assert.Equal(t, [][]string{nil, {"", "rich\n\"", "true", "", "=1+1"}, {"", "rich\n\"", "  #REF!"}}, rows)
}

func TestACellHasOnlyItsOwnStyle(t *testing.T) {
	rows, err := firstSheet(xmlBook{Formats: []string{"0%"}, Sheets: []string{
		`<row r="1"><c><v>2</v></c></row><row r="2" s="2"><c><v>3</v></c></row></sheetData><cols><col min="1" max="1" style="1"/></cols><sheetData>`,
	}}.Bytes())
	require.NoError(t, err)
	assert.Equal(t, [][]string{{"2"}, {"3"}}, rows)
}

func TestChartsAndHiddenSheetsArePassedOver(t *testing.T) {
	file := excelize.NewFile()
	require.NoError(t, file.SetSheetRow("Sheet1", "A1", &[]string{"name", "duration"}))
	require.NoError(t, file.AddChartSheet("Chart", &excelize.Chart{Type: excelize.Bar, Series: []excelize.ChartSeries{{Values: "Sheet1!$A$1:$A$2"}}}))
	_, err := file.NewSheet("Tasks")
	require.NoError(t, err)
	require.NoError(t, file.SetSheetCol("Tasks", "A1", &[]string{"name", "dig"}))
	require.NoError(t, file.SetSheetCol("Tasks", "B1", &[]any{"duration", 2}))
	file.WorkBook.Sheets.Sheet[0].State = "hidden"
	data, err := file.WriteToBuffer()
	require.NoError(t, err)
	p, err := project(data.Bytes(), "f")
	require.NoError(t, err)
	assert.Equal(t, []schedule.Task{{Name: "dig", Duration: 2}}, p.Tasks)
}

func TestFloodsAndDamageAreRefused(t *testing.T) {
	sheet := func(rows string) []byte {
		return xmlBook{Strings: "<si><t>" + strings.Repeat("a", 30_000) + "</t></si>", Sheets: []string{rows}}.Bytes()
	}
	for _, c := range []struct {
		data []byte
		want string
	}{
		{sheet(strings.Repeat(" ", maxUnpacked)), "larger than the limit"},
		{sheet(strings.Repeat(`<row><c t="s"><v>0</v></c></row>`, 3000)), "larger than the limit"},
		{sheet(strings.Repeat(`<row><c r="XFD1"/></row>`, 300)), "more than the limit of 4194304 cells"},
		{sheet("<row>" + strings.Repeat("<c/>", maxTags) + "</row>"), "more than the limit of 4194304 cells"},
		{sheet(`<row r="2000000"><c><v>1</v></c></row>`), "damaged"},
		{sheet(`<row><c r="A2000000"><v>1</v></c></row>`), "outside its sheet"},
		{sheet(`<row r="1"><c r="XFE1"><v>1</v></c></row>`), "outside its sheet"},
		{zipOf(map[string]string{"content.xml": "<a/>"}), "no .xlsx workbook"},
		{sheet(`<row r="1"><c r="B1"><v>1</v></c><c r="A1"><v>1</v></c></row>`), "out of order"},
		{sheet(`<row><c t="s"><v>1</v></c></row>`), "is missing"},
		{sheet(`<row><c>`), "damaged"},
		{sheet("")[:200], "damaged"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := firstSheet(c.data)
		runtime.ReadMemStats(&after)
		assert.ErrorContains(t, err, c.want)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(10*maxUnpacked), c.want)
	}
}

func TestAPanicBecomesAnError(t *testing.T) {
	_, err := new(book).rows("S") // which has no file
	assert.ErrorContains(t, err, "the workbook is damaged: runtime error")
}

func TestLargeSheetsNeedNoTemporaryFile(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	table := make([][]schedule.Cell, 1+excelize.StreamChunkSize/30_000)
	for i := range table {
		table[i] = []schedule.Cell{{Text: strings.Repeat("a", 30_000)}}
	}
	var data bytes.Buffer
	require.NoError(t, Write(&data, table))
	_, err := Read(&data)
	require.NoError(t, err)
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Empty(t, left)
}

func TestTextThatWouldChangeIsNotWritten(t *testing.T) {
	for _, text := range []string{"\x01", "\ufffe", "_x0041_x0042_", strings.Repeat("😀", 20_000)} {
		assert.ErrorContains(t, Write(new(bytes.Buffer), [][]schedule.Cell{{{Text: text}}}), "write CSV")
	}
}

func TestATimeIsNotStoredJustBeforeItself(t *testing.T) {
	var data bytes.Buffer
	at := time.Date(2027, time.March, 4, 13, 0, 0, 0, time.UTC)
	require.NoError(t, Write(&data, [][]schedule.Cell{{{}}, {{Kind: schedule.DateTimeCell, Text: "d", Date: at}}}))
	file, err := open(&data)
	require.NoError(t, err)
	stored, err := file.GetCellValue("Schedule", "A2")
	require.NoError(t, err)
	assert.Equal(t, "46450.5416666667", stored)
}

func FuzzCellsComeBack(f *testing.F) {
	for _, text := range []string{"=1+1", " <a> & \"b\"\r\n", "_x0041_", "_x005F_", "007"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || !canHold(text) {
			return
		}
		var data bytes.Buffer
		at := time.Date(2027, time.May, 3, 9, 31, 0, 0, time.UTC)
		require.NoError(t, Write(&data, [][]schedule.Cell{make([]schedule.Cell, 4), {
			{Text: text}, {Kind: schedule.NumberCell, Text: "n", Number: -7}, {Kind: schedule.DateTimeCell, Text: "d", Date: at},
			{Kind: schedule.DateCell, Text: "1850-01-01", Date: at.AddDate(-177, 0, 0)},
		}}))
		rows, err := firstSheet(data.Bytes())
		require.NoError(t, err)
		require.Equal(t, []string{text, "-7", "2027-05-03 09:31:00", "1850-01-01"}, rows[1])
	})
}

func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" s="1"><v>46510.5</v></c><c t="s"><v>0</v></c></row><mergeCell ref="B2:B9"/>`, `[$-407]d\.m" x";0`)
	f.Add(`<row><c r="A9"/><c r="A1"/></row><row r="-1"/>`, "")
	f.Fuzz(func(t *testing.T, rows, format string) {
		_, err := firstSheet(xmlBook{Strings: "<si><t>a</t></si>", Formats: []string{format}, Sheets: []string{rows}}.Bytes())
		if err != nil {
			require.ErrorContains(t, err, "the workbook ")
		}
	})
}

func BenchmarkTenThousandRows(b *testing.B) {
	table := make([][]schedule.Cell, 10_000)
	for i := range table {
		for range 4 {
			table[i] = append(table[i], schedule.Cell{Text: fmt.Sprint("task ", i)}, schedule.Cell{Kind: schedule.NumberCell, Text: "n", Number: int64(i)})
		}
	}
	var data bytes.Buffer
	require.NoError(b, Write(&data, table))
	b.Run("write", func(b *testing.B) {
		for b.Loop() {
			require.NoError(b, Write(new(bytes.Buffer), table))
		}
	})
	b.Run("read", func(b *testing.B) {
		for b.Loop() {
			_, err := firstSheet(data.Bytes())
			require.NoError(b, err)
		}
	})
}
