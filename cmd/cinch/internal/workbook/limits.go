package workbook

import (
	"bytes"
	"errors"
	"fmt"
	"html"

	"github.com/xuri/excelize/v2"
)

const (
	maxUnpacked = 64 << 20 // bytes, of all parts; and of the text of the sheets that are read
	maxCells    = 1 << 22  // with the empty ones to the left of others
	maxTags     = 1 << 23  // about as many as real sheets of maxUnpacked bytes have
	maxSheets   = 1 << 10
)

var (
	errTooLarge     = fmt.Errorf("the workbook is larger than the limit of %d MiB, unpacked", maxUnpacked>>20)
	errTooManyCells = fmt.Errorf("the workbook has more than the limit of %d cells, with the empty ones between them", maxCells)
)

// checkSize refuses a workbook whose sheets would fill the memory. Excelize has no option for that, and pads
// each row up to its last cell: so 20 bytes that name a cell in the last column cost it 2 MB.
func checkSize(file *excelize.File) error {
	cells, tags := 0, 0
	for _, content := range file.Pkg.Range {
		part, _ := content.([]byte)
		if !bytes.Contains(part, []byte("sheetData")) {
			continue
		}
		padded, err := paddedCells(part)
		if err != nil {
			return err
		}
		cells, tags = min(cells+padded, maxCells+1), tags+bytes.Count(part, []byte("<"))
	}
	switch {
	case len(file.GetSheetList()) > maxSheets:
		return fmt.Errorf("there are more than the limit of %d sheets", maxSheets)
	case cells > maxCells || tags > maxTags:
		return errTooManyCells
	}
	return nil
}

// paddedCells adds up the widths of the rows of a sheet, from each r="C7" in it. It stops once they pass maxCells.
func paddedCells(sheet []byte) (cells int, err error) {
	lastColumn, lastRow, isPlace := 0, 0, false
	for piece := range bytes.SplitSeq(sheet, []byte("=")) {
		if piece = bytes.TrimSpace(piece); isPlace && len(piece) > 0 {
			name, _, _ := bytes.Cut(piece[1:], piece[:1]) // between its quotes
			column, row, err := excelize.CellNameToCoordinates(html.UnescapeString(string(name)))
			switch {
			case errors.Is(err, excelize.ErrMaxRows), errors.Is(err, excelize.ErrColumnNumber):
				return 0, damaged(errors.New("a cell lies outside its sheet"))
			case err == nil:
				if row != lastRow || column <= lastColumn {
					lastColumn = 0
				}
				cells, lastColumn, lastRow = cells+column-lastColumn, column, row
			}
		}
		if cells > maxCells {
			break
		}
		isPlace = bytes.HasSuffix(piece, []byte("r"))
	}
	return cells, nil
}
