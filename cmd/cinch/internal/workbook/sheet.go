package workbook

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// rows returns the cells of a sheet as [schedule.Sheet] wants them. A row ends with its last cell that is not empty.
func (b *book) rows(name string) (rows [][]string, err error) {
	defer catch(&err)
	sheet, err := load(b.file, name)
	if err != nil {
		return nil, err
	}
	rows = make([][]string, sheet.height())
	for i := range rows {
		cells, level := sheet.row(i)
		for j, cell := range cells {
			text, err := b.text(name, cell)
			if err != nil {
				return nil, damaged(fmt.Errorf("the text of the cell %s is missing: %w", cell.name, err))
			}
			if text == "" {
				continue
			}
			if column, row, _ := excelize.CellNameToCoordinates(cell.name); column != j+1 || row != i+1 {
				return nil, damaged(fmt.Errorf("the cell %s is out of order", cell.name))
			}
			if err := b.put(&rows[i], j, strings.Repeat("  ", b.styleOf(cell).indent+level)+text); err != nil {
				return nil, err
			}
		}
	}
	return rows, b.fillMerged(rows, sheet.merged)
}

func (b *book) styleOf(c storedCell) style {
	if c.style < 0 || c.style >= len(b.styles) {
		return style{}
	}
	return b.styles[c.style]
}

func (b *book) text(sheet string, c storedCell) (string, error) {
	switch {
	case c.kind == "inlineStr", c.kind == "s" && c.value != "":
		return b.file.GetCellValue(sheet, c.name)
	case c.value == "" && c.kind != "str": // a formula that was never worked out must not pass for an empty cell
		return c.formula, nil
	case c.kind == "b":
		return strconv.FormatBool(c.value == "1" || c.value == "true"), nil
	case c.kind == "" || c.kind == "n":
		return b.styleOf(c).show(c.value, b.from1904), nil
	}
	return c.value, nil // the text of a formula, an error such as #REF!, or a date as ISO 8601 writes it
}

// put sets a cell of a row, unless it has a text already. Either way that counts against the limit, as does each cell that pads the row.
func (b *book) put(row *[]string, column int, text string) error {
	padding := max(column+1-len(*row), 0)
	b.size += len(text) + padding
	if b.size > maxUnpacked {
		return errTooLarge
	}
	*row = append(*row, make([]string, padding)...)
	if (*row)[column] == "" {
		(*row)[column] = text
	}
	return nil
}

// fillMerged repeats a cell that is merged over several rows in each of them that has anything else in it.
func (b *book) fillMerged(rows [][]string, ranges []string) error {
	var filled []int // the rows that are not empty
	for i, row := range rows {
		if len(row) > 0 {
			filled = append(filled, i)
		}
	}
	for _, corners := range ranges {
		first, last, _ := strings.Cut(corners, ":")
		column, top, firstErr := excelize.CellNameToCoordinates(first) // from 1
		_, bottom, lastErr := excelize.CellNameToCoordinates(last)
		if firstErr != nil || lastErr != nil || top > len(rows) || column > len(rows[top-1]) || rows[top-1][column-1] == "" {
			continue
		}
		for next, _ := slices.BinarySearch(filled, top); next < len(filled) && filled[next] < bottom; next++ {
			if err := b.put(&rows[filled[next]], column-1, rows[top-1][column-1]); err != nil {
				return err
			}
		}
	}
	return nil
}
