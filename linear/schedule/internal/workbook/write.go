package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"time"
	"unicode/utf8"
)

// A Cell is a value to write. The zero value is an empty cell.
type Cell struct {
	// Text is the value as CSV would hold it.
	Text   string
	number string // what is stored, unless it is text
	style  int    // its index in stylesXML
}

const (
	dateStyle = iota + 1
	clockStyle
	headingStyle
)

// Text returns a cell that stays text, whatever it looks like.
func Text(text string) Cell { return Cell{Text: text} }

// Number returns a cell that holds n.
func Number[N ~int | ~int64](n N) Cell {
	text := strconv.FormatInt(int64(n), 10)
	return Cell{Text: text, number: text}
}

// Date returns a cell that holds a date, with its time of day if the layout has one.
// It is text if it lies outside the years that spreadsheets agree on.
func Date(at time.Time, layout string) Cell {
	if at.Year() <= 1900 || at.Year() > 9999 {
		return Text(at.Format(layout))
	}
	c := Cell{at.Format(layout), strconv.FormatFloat(float64(at.Unix()-epoch(false).Unix())/secondsADay, 'f', -1, 64), clockStyle}
	if layout == time.DateOnly {
		c.style = dateStyle
	}
	return c
}

// IsText reports whether c is neither a number nor a date.
func (c Cell) IsText() bool { return c.number == "" }

const (
	schemas       = "http://schemas.openxmlformats.org/"
	mainSpace     = `xmlns="` + schemas + `spreadsheetml/2006/main"`
	relationships = schemas + "officeDocument/2006/relationships"
	contentType   = "application/vnd.openxmlformats-officedocument.spreadsheetml."

	typesXML = `<Types xmlns="` + schemas + `package/2006/content-types">` +
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
		`<Default Extension="xml" ContentType="application/xml"/>` +
		`<Override PartName="/xl/workbook.xml" ContentType="` + contentType + `sheet.main+xml"/>` +
		`<Override PartName="/xl/worksheets/sheet1.xml" ContentType="` + contentType + `worksheet+xml"/>` +
		`<Override PartName="/xl/styles.xml" ContentType="` + contentType + `styles+xml"/></Types>`
	packageLinksXML = `<Relationships xmlns="` + schemas + `package/2006/relationships">` +
		`<Relationship Id="rId1" Type="` + relationships + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`
	bookLinksXML = `<Relationships xmlns="` + schemas + `package/2006/relationships">` +
		`<Relationship Id="rId1" Type="` + relationships + `/worksheet" Target="worksheets/sheet1.xml"/>` +
		`<Relationship Id="rId2" Type="` + relationships + `/styles" Target="styles.xml"/></Relationships>`
	bookXML = `<workbook ` + mainSpace + ` xmlns:r="` + relationships + `"><bookViews><workbookView/></bookViews>` +
		`<sheets><sheet name="Schedule" sheetId="1" r:id="rId1"/></sheets></workbook>`
	stylesXML = `<styleSheet ` + mainSpace + `>` +
		`<numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd"/><numFmt numFmtId="165" formatCode="yyyy\-mm\-dd\ hh:mm"/></numFmts>` +
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="4">` +
		`<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>` +
		`<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="165" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/></cellXfs></styleSheet>`
	frozenHeadingsXML = `<sheetViews><sheetView workbookViewId="0">` +
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`
)

// Write writes a workbook of one sheet. The first row holds the headings, and all rows are of one length.
func Write(w io.Writer, rows [][]Cell) error {
	if len(rows) > maxRows {
		return fmt.Errorf("a sheet holds only %d rows", maxRows)
	}
	archive := zip.NewWriter(w)
	for _, part := range [...][2]string{
		{"[Content_Types].xml", typesXML}, {"_rels/.rels", packageLinksXML}, {"xl/workbook.xml", bookXML},
		{"xl/_rels/workbook.xml.rels", bookLinksXML}, {"xl/styles.xml", stylesXML}, {"xl/worksheets/sheet1.xml", sheetXML(rows)},
	} {
		file, err := archive.Create(part[0])
		if err == nil {
			_, err = io.WriteString(file, xml.Header+part[1])
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

func sheetXML(rows [][]Cell) string {
	const widest, margin = 60, 3 // characters
	out := bytes.NewBufferString(`<worksheet ` + mainSpace + `>` + frozenHeadingsXML + `<cols>`)
	for column := range rows[0] {
		width := 0
		for _, row := range rows {
			width = max(width, utf8.RuneCountInString(row[column].Text))
		}
		fmt.Fprintf(out, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, column+1, min(width, widest)+margin)
	}
	out.WriteString(`</cols><sheetData>`)
	for i, row := range rows {
		fmt.Fprintf(out, `<row r="%d">`, i+1)
		for column, c := range row {
			if i == 0 && c.IsText() {
				c.style = headingStyle
			}
			switch at := (place{i, column}); {
			case !c.IsText():
				fmt.Fprintf(out, `<c r="%v" s="%d"><v>%s</v></c>`, at, c.style, c.number)
			case c.Text != "":
				fmt.Fprintf(out, `<c r="%v" s="%d" t="inlineStr"><is><t xml:space="preserve">`, at, c.style)
				_ = xml.EscapeText(out, []byte(escaped(c.Text))) // a buffer takes all
				out.WriteString(`</t></is></c>`)
			}
		}
		out.WriteString(`</row>`)
	}
	return out.String() + `</sheetData></worksheet>`
}
