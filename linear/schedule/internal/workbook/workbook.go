// Package workbook reads and writes the cells of .xlsx files, as ECMA-376 describes them.
//
// It uses only the standard library. Excelize, the usual one for this job, took 2.5 ms to initialise
// at each start of the command, where a small solve takes 10 ms.
package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

const (
	maxUnpacked = 64 << 20 // bytes of XML, over all parts that are read; and of the text of a sheet
	maxToken    = 1 << 20  // bytes of one tag or text; a cell holds 32,767 characters
	maxRows     = 1 << 20
	maxColumns  = 1 << 14
	maxSheets   = 1 << 10
)

var errTooLarge = fmt.Errorf("the workbook is larger than the limit of %d MiB, unpacked", maxUnpacked>>20)

// Magic is how a workbook starts, as does any other zip archive.
const Magic = "PK\x03\x04"

// A Book is an open workbook.
type Book struct {
	Sheets []Sheet

	parts    map[string]*zip.File // by path, in lower case
	unpacked uint64
	from1904 bool // dates count from 1904, not from 1900
	strings  []string
	styles   []style
}

// A Sheet is a table of a workbook.
type Sheet struct {
	Name     string
	IsHidden bool
	path     string
}

// Open reads what the sheets of a workbook share.
func Open(data []byte) (*Book, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	b := &Book{parts: map[string]*zip.File{}}
	for _, file := range archive.File {
		b.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	const main = "xl/workbook.xml"
	if b.parts[main] == nil {
		return nil, errors.New("this is a zip archive or an office document, but no .xlsx workbook: save it as .xlsx or CSV")
	}
	byID, byKind := map[string]string{}, map[string]string{}
	err = b.walk("xl/_rels/workbook.xml.rels", func(e element) error {
		if e.opens("Relationship") {
			target, isAbsolute := strings.CutPrefix(e.attribute("Target"), "/")
			if !isAbsolute {
				target = path.Join("xl", target)
			}
			byID[e.attribute("Id")], byKind[path.Base(e.attribute("Type"))] = target, target
		}
		return nil
	})
	if err == nil {
		err = b.readSheets(main, byID)
	}
	if part, ok := byKind["sharedStrings"]; ok && err == nil {
		err = b.readStrings(part)
	}
	if part, ok := byKind["styles"]; ok && err == nil {
		err = b.readStyles(part)
	}
	return b, err
}

func damaged(cause error) error { return fmt.Errorf("the workbook is damaged: %w", cause) }

func (b *Book) readSheets(part string, paths map[string]string) error {
	return b.walk(part, func(e element) error {
		switch {
		case e.opens("workbookPr") && (e.attribute("date1904") == "1" || e.attribute("date1904") == "true"):
			b.from1904 = true
		case e.opens("sheet") && len(b.Sheets) == maxSheets:
			return fmt.Errorf("there are more than the limit of %d sheets", maxSheets)
		case e.opens("sheet"):
			state := e.attribute("state")
			b.Sheets = append(b.Sheets, Sheet{e.attribute("name"), state != "" && state != "visible", paths[e.attribute("id")]})
		}
		return nil
	})
}

func (b *Book) readStrings(part string) error {
	var text richText
	return b.walk(part, func(e element) error {
		if text.add(e); e.closes("si") {
			b.strings = append(b.strings, text.take())
		}
		return nil
	})
}

// An element is the start or the end of one in XML. An end has the text that came just before it.
type element struct {
	name       string
	attributes []xml.Attr
	isEnd      bool
	text       []byte
}

func (e element) opens(name string) bool  { return !e.isEnd && e.name == name }
func (e element) closes(name string) bool { return e.isEnd && e.name == name }

func (e element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// walk visits the elements of a part. It builds no tree, so a hostile part costs no more memory than its largest tag.
func (b *Book) walk(part string, visit func(element) error) error {
	file := b.parts[strings.ToLower(part)]
	if file == nil {
		return damaged(fmt.Errorf("it lacks the part %q", part))
	}
	// Package zip fails a part that outgrows its stated size.
	if file.UncompressedSize64 > maxUnpacked-b.unpacked {
		return errTooLarge
	}
	b.unpacked += file.UncompressedSize64
	content, err := file.Open()
	if err != nil {
		return damaged(err)
	}
	defer content.Close() //nolint:errcheck // it is only read
	allowed := &io.LimitedReader{R: content}
	decoder, depth := xml.NewDecoder(allowed), 0
	for text := []byte(nil); err == nil; {
		allowed.N = maxToken
		token, failure := decoder.RawToken()
		switch {
		case allowed.N == 0:
			return damaged(errors.New("it has a tag or a text of over 1 MiB"))
		case errors.Is(failure, io.EOF) && depth == 0:
			return nil
		case failure != nil:
			return damaged(failure)
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth, text = depth+1, text[:0]
			err = visit(element{name: token.Name.Local, attributes: token.Attr})
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			err = visit(element{name: token.Name.Local, isEnd: true, text: text})
			depth, text = depth-1, text[:0]
		}
	}
	return err
}
