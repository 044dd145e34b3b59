package workbook

import (
	"errors"
	"reflect"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A storedSheet is a sheet as Excelize has parsed it, with every row and cell at its index.
//
// Its type is not exported, so its fields are reached by reflection. The getters will not do: none gives the width of a row
// or reports every fault, GetCellStyle gives a plain cell the style of its column, and the others search all merged ranges for each cell.
type storedSheet struct {
	rows   reflect.Value
	merged []string // ranges, such as B2:B9
}

// A storedCell is what the file says of a cell.
type storedCell struct {
	name, kind, value string
	formula           string // with its =, if it has one
	style             int
}

// load parses a sheet, and takes its merged ranges out of it. A sheet that is only a chart has no rows.
func load(file *excelize.File, name string) (storedSheet, error) {
	file.Sheet.Clear() // so that this one is alone there
	_, err := file.GetRowOutlineLevel(name, 1)
	switch {
	case errors.Is(err, excelize.ErrSheetNameLength), errors.Is(err, excelize.ErrSheetNameInvalid), errors.Is(err, excelize.ErrSheetNameSingleQuote):
		return storedSheet{}, errors.New(`rename this sheet: Excel allows at most 31 characters, none of :\/?*[], and no ' at either end`)
	case err != nil && !strings.HasSuffix(err.Error(), "is not a worksheet"):
		return storedSheet{}, damaged(err)
	}
	var s storedSheet
	for _, parsed := range file.Sheet.Range {
		sheet := reflect.ValueOf(parsed).Elem()
		s.rows = sheet.FieldByName("SheetData").FieldByName("Row")
		if merges := sheet.FieldByName("MergeCells"); !merges.IsNil() {
			for _, merge := range merges.Elem().FieldByName("Cells").Seq2() {
				s.merged = append(s.merged, merge.Elem().FieldByName("Ref").String())
			}
			merges.SetZero()
		}
	}
	return s, nil
}

func (s storedSheet) height() int {
	if !s.rows.IsValid() {
		return 0
	}
	return s.rows.Len()
}

// row returns the cells of a row, counted from 0, and its outline level.
func (s storedSheet) row(i int) (cells []storedCell, level int) {
	row := s.rows.Index(i)
	for _, c := range row.FieldByName("C").Seq2() {
		cell := storedCell{
			name: c.FieldByName("R").String(), kind: c.FieldByName("T").String(), value: c.FieldByName("V").String(),
			style: int(c.FieldByName("S").Int()),
		}
		if formula := c.FieldByName("F"); !formula.IsNil() {
			cell.formula = "=" + formula.Elem().FieldByName("Content").String()
		}
		cells = append(cells, cell)
	}
	return cells, int(row.FieldByName("OutlineLevel").Uint())
}
