// Package workbooktest builds workbooks from pieces of XML, for tests.
package workbooktest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"io"
)

// A Book is a workbook whose sheets are called S1, S2 and so on.
type Book struct {
	Sheets   []string // the rows of each
	Strings  string   // the shared ones
	Formats  []string // those of the styles from 1 on; the style after the last is indented
	From1904 bool
}

// Bytes returns the file.
func (b Book) Bytes() []byte {
	var (
		data                           bytes.Buffer
		sheets, links, formats, styles string
	)
	archive := zip.NewWriter(&data)
	add := func(name, content string) {
		part, _ := archive.Create("xl/" + name) // a buffer takes all
		_, _ = io.WriteString(part, content)
	}
	for i, rows := range b.Sheets {
		sheets += fmt.Sprintf(`<sheet name="S%d" r:id="s%[1]d"/>`, i+1)
		links += fmt.Sprintf(`<Relationship Id="s%d" Target="/xl/%[1]d.xml"/>`, i+1)
		add(fmt.Sprint(i+1, ".xml"), "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
	}
	for i, code := range b.Formats {
		formats += fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, 164+i, html.EscapeString(code))
		styles += fmt.Sprintf(`<xf numFmtId="%d"/>`, 164+i)
	}
	add("workbook.xml", fmt.Sprintf(`<workbook><workbookPr date1904="%t"/>%s</workbook>`, b.From1904, sheets))
	add("_rels/workbook.xml.rels", links+`<Relationship Type="a/styles" Target="styles.xml"/><Relationship Type="a/sharedStrings" Target="strings.xml"/>`)
	add("styles.xml", formats+`<cellXfs><xf/>`+styles+`<xf><alignment indent="1"/></xf></cellXfs>`)
	add("strings.xml", "<sst>"+b.Strings+"</sst>")
	_ = archive.Close()
	return data.Bytes()
}

// Text returns a cell of text in a style.
func Text(style int, text string) string {
	return fmt.Sprintf(`<c s="%d" t="inlineStr"><is><t>%s</t></is></c>`, style, html.EscapeString(text))
}
