// Package workbook joins package schedule to .xlsx files. Excelize does the zip and the XML;
// this package turns cells into text that is the same in every locale.
package workbook

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/cinch-solver/cinch/linear/schedule"
)

// Magic is how a workbook starts, as does any other zip archive.
const Magic = "PK\x03\x04"

// inMemory returns options under which Excelize makes no temporary file, so that none is left even if the process is killed.
// It stays in memory where it cannot create one.
func inMemory() excelize.Options {
	return excelize.Options{RawCellValue: true, UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked, TmpDir: os.DevNull}
}

// A book is an open workbook.
type book struct {
	file     *excelize.File
	from1904 bool
	styles   []style
	size     int // of the text that its sheets have given, in bytes
}

// Read opens a workbook. Each sheet is parsed only when its rows are asked for.
func Read(r io.Reader) (result schedule.Workbook, err error) {
	defer catch(&err)
	file, err := open(r)
	if err != nil {
		return result, err
	}
	properties, err := file.GetWorkbookProps()
	if err != nil {
		return result, damaged(err)
	}
	b := &book{file: file, from1904: properties.Date1904 != nil && *properties.Date1904, styles: stylesOf(file)}
	result.From1904 = b.from1904
	for _, sheet := range file.WorkBook.Sheets.Sheet {
		result.Sheets = append(result.Sheets, schedule.Sheet{
			Name: sheet.Name, Hidden: sheet.State != "" && sheet.State != "visible",
			Rows: func() ([][]string, error) { return b.rows(sheet.Name) },
		})
	}
	return result, nil
}

func open(r io.Reader) (*excelize.File, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxUnpacked+1))
	switch {
	case err != nil:
		return nil, err
	case len(data) > maxUnpacked:
		return nil, errTooLarge
	}
	file, err := excelize.OpenReader(bytes.NewReader(data), inMemory())
	if file != nil && len(file.GetSheetList()) == 0 {
		if _, ok := file.Pkg.Load("xl/workbook.xml"); !ok {
			return nil, errors.New("this is a zip archive or an office document, but no .xlsx workbook: save it as .xlsx or CSV")
		}
	}
	switch {
	case err != nil && strings.HasPrefix(err.Error(), "unzip size exceeds"): // which has no type
		return nil, errTooLarge
	case err != nil:
		return nil, damaged(err)
	}
	return file, checkSize(file)
}

func damaged(cause error) error { return fmt.Errorf("the workbook is damaged: %w", cause) }

// catch, if deferred, turns a panic into an error. Excelize trusts some of the numbers in a file.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(fmt.Errorf("%v", cause))
	}
}
