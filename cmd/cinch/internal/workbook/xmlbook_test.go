package workbook

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"io"

	"github.com/xuri/excelize/v2"
)

// An xmlBook is a workbook made from pieces of XML. Its sheets are called S1, S2 and so on.
type xmlBook struct {
	Sheets   []string // the rows of each
	Strings  string   // the shared ones
	Formats  []string // those of the styles from 1 on; the style after the last is indented
	From1904 bool
}

func (b xmlBook) Bytes() []byte {
	var sheets, links, formats, styles string
	parts := map[string]string{}
	add := func(name, root, content string) {
		parts[name] = fmt.Sprintf(`<%s xmlns="%s" xmlns:r="%s">%s</%[1]s>`, root, excelize.NameSpaceSpreadSheet.Value, excelize.SourceRelationship.Value, content)
	}
	relate := func(name, links string) {
		parts[name] = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` + links + "</Relationships>"
	}
	for i, rows := range b.Sheets {
		sheets += fmt.Sprintf(`<sheet name="S%d" r:id="s%[1]d"/>`, i+1)
		links += fmt.Sprintf(`<Relationship Id="s%d" Target="/xl/%[1]d.xml"/>`, i+1)
		add(fmt.Sprintf("xl/%d.xml", i+1), "worksheet", "<sheetData>"+rows+"</sheetData>")
	}
	for i, code := range b.Formats {
		formats += fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, 164+i, html.EscapeString(code))
		styles += fmt.Sprintf(`<xf numFmtId="%d"/>`, 164+i)
	}
	relate("_rels/.rels", `<Relationship Type="`+excelize.SourceRelationshipOfficeDocument+`" Target="xl/workbook.xml"/>`)
	relate("xl/_rels/workbook.xml.rels", links)
	add("xl/workbook.xml", "workbook", fmt.Sprintf(`<workbookPr date1904="%t"/><sheets>%s</sheets>`, b.From1904, sheets))
	add("xl/styles.xml", "styleSheet", "<numFmts>"+formats+"</numFmts><cellXfs><xf/>"+styles+`<xf><alignment indent="1"/></xf></cellXfs>`)
	add("xl/sharedStrings.xml", "sst", b.Strings)
	return zipOf(parts)
}

func zipOf(parts map[string]string) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range parts {
		part, _ := archive.Create(name) // a buffer takes all
		_, _ = io.WriteString(part, content)
	}
	_ = archive.Close()
	return data.Bytes()
}

// text returns a cell of text in a style.
func text(style int, content string) string {
	return fmt.Sprintf(`<c s="%d" t="inlineStr"><is><t>%s</t></is></c>`, style, html.EscapeString(content))
}

// texts returns a row of plain texts.
func texts(cells ...string) string {
	row := "<row>"
	for _, cell := range cells {
		row += text(0, cell)
	}
	return row + "</row>"
}
