package workbook

import (
	"bytes"
	"encoding/csv"
	"runtime"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule/internal/workbook/workbooktest"
)

func firstSheet(data []byte) (string, error) {
	book, err := Open(data)
	if err != nil || len(book.Sheets) == 0 {
		return "", err
	}
	text, err := book.CSV(book.Sheets[0])
	return string(text), err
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
		text, err := firstSheet(workbooktest.Book{Formats: []string{c.format}, Sheets: []string{`<row><c s="1"><v>` + c.stored + `</v></c></row>`}}.Bytes())
		require.NoError(t, err)
		assert.Equal(t, `"`+c.want+`"`, text, c.format)
	}
	text, err := firstSheet(workbooktest.Book{From1904: true, Formats: []string{"d/m/yy"}, Sheets: []string{`<row><c s="1"><v>45048</v></c></row>`}}.Bytes())
	require.NoError(t, err)
	assert.Equal(t, `"2027-05-03"`, text)
}

func TestCellsKeepTheirPlaces(t *testing.T) {
	text, err := firstSheet(workbooktest.Book{
		Strings: `<si><r><t>ri</t></r><r><t>ch_x000A_"</t></r><rPh><t>no</t></rPh></si>`,
		Sheets: []string{`<row r="2"><c r="B2" t="s"><v>0</v></c><c t="b"><v>1</v></c><c t="str"><f>A1</f><v></v></c><c><f>1+1</f></c></row>` +
			`<row outlineLevel="1"><c r="C3" t="e"><v>#REF!</v></c></row></sheetData><mergeCells><mergeCell ref="B2:B9"/></mergeCells><sheetData>`},
	}.Bytes())
	require.NoError(t, err)
	assert.Equal(t, "\"\"\n,\"rich\n\"\"\",\"true\",,\"=1+1\"\n,\"rich\n\"\"\",\"  #REF!\"", text)
	assert.Equal(t, "C3", CellAt([]byte(text[:strings.LastIndex(text, ",")+1])))
	assert.Equal(t, "XFD1", place{0, maxColumns - 1}.String())
}

func TestFloodsAndDamageAreRefused(t *testing.T) {
	sheet := func(rows string) []byte {
		return workbooktest.Book{Strings: "<si><t>" + strings.Repeat("a", 30_000) + "</t></si>", Sheets: []string{rows}}.Bytes()
	}
	for _, c := range []struct {
		data []byte
		want string
	}{
		{sheet(strings.Repeat(" ", maxUnpacked)), "larger than the limit"},
		{sheet(strings.Repeat(`<row><c t="s"><v>0</v></c></row>`, 3000)), "larger than the limit"},
		{sheet("<row" + strings.Repeat(` a=""`, maxToken) + "/>"), "over 1 MiB"},
		{sheet(`<row><c r="A2000000"><v>1</v></c></row>`), "outside its sheet"},
		{sheet(`<row><c r="B1"><v>1</v></c><c r="A1"><v>1</v></c></row>`), "out of order"},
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

func FuzzCellsComeBack(f *testing.F) {
	for _, text := range []string{"=1+1", " <a> & \"b\"\n", "_x0041_", "\x01\ufffe"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || strings.Contains(text, "\r\n") || len(text) > 30_000 {
			return
		}
		var data bytes.Buffer
		at := time.Date(2027, time.May, 3, 9, 31, 0, 0, time.UTC)
		require.NoError(t, Write(&data, [][]Cell{{Text(text), Number(-7), Date(at, time.DateTime)}}))
		sheet, err := firstSheet(data.Bytes())
		require.NoError(t, err)
		row, err := csv.NewReader(strings.NewReader(sheet)).Read()
		require.NoError(t, err)
		require.Equal(t, []string{text, "-7", "2027-05-03 09:31:00"}, row)
	})
}

func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" s="1"><v>46510.5</v></c><c t="s"><v>0</v></c></row><mergeCell ref="B2:B9"/>`, `[$-407]d\.m" x";0`)
	f.Fuzz(func(t *testing.T, rows, format string) {
		text, err := firstSheet(workbooktest.Book{Strings: "<si><t>a</t></si>", Formats: []string{format}, Sheets: []string{rows}}.Bytes())
		if err == nil {
			r := csv.NewReader(strings.NewReader(text))
			r.FieldsPerRecord = -1
			_, err = r.ReadAll()
			require.NoError(t, err)
		}
	})
}
