package workbook

import (
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/cinch-solver/cinch/linear/schedule"
)

// Write writes what [schedule.Schedule.Table] returns as a workbook of one sheet. No cell is a formula.
func Write(w io.Writer, table [][]schedule.Cell) error {
	if len(table) > excelize.TotalRows {
		return fmt.Errorf("a sheet holds only %d rows", excelize.TotalRows)
	}
	const name = "Schedule"
	file := excelize.NewFile(inMemory())
	renameErr := file.SetSheetName(file.GetSheetName(0), name)
	heading, headingErr := file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true, Family: "Calibri", Size: 11}})
	date, dateErr := file.NewStyle(&excelize.Style{CustomNumFmt: new(`yyyy\-mm\-dd`)})
	clock, clockErr := file.NewStyle(&excelize.Style{CustomNumFmt: new(`yyyy\-mm\-dd\ hh:mm`)})
	sheet, err := file.NewStreamWriter(name)
	if err := errors.Join(renameErr, headingErr, dateErr, clockErr, err); err != nil {
		return err
	}
	if err := layOut(sheet, table); err != nil {
		return err
	}
	styles := map[schedule.CellKind]int{schedule.DateCell: date, schedule.DateTimeCell: clock}
	for i, row := range table {
		cells := make([]any, len(row))
		for j, c := range row {
			switch {
			case !canHold(c.Text):
				return fmt.Errorf("a workbook cannot hold the text %.60q: change it, or write CSV", c.Text)
			case i == 0:
				cells[j] = excelize.Cell{StyleID: heading, Value: c.Text}
			case c.Text != "":
				cells[j] = cellOf(c, styles[c.Kind])
			}
		}
		if err := sheet.SetRow(fmt.Sprint("A", i+1), cells); err != nil {
			return err
		}
	}
	if err := sheet.Flush(); err != nil {
		return err
	}
	return file.Write(w)
}

// layOut fits each column to its texts, and keeps the headings in sight.
func layOut(sheet *excelize.StreamWriter, table [][]schedule.Cell) error {
	const widest, margin = 60, 3              // characters
	for j := len(table[0]) - 1; j >= 0; j-- { // Excelize puts each before the others, and Excel wants them in order
		width := 0
		for _, row := range table {
			width = max(width, utf8.RuneCountInString(row[j].Text))
		}
		if err := sheet.SetColWidth(j+1, j+1, float64(min(width, widest)+margin)); err != nil {
			return err
		}
	}
	return sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
}

// cellOf keeps a date as text if it lies outside the years that spreadsheets agree on.
func cellOf(c schedule.Cell, style int) excelize.Cell {
	switch {
	case c.Kind == schedule.NumberCell:
		return excelize.Cell{Value: c.Number}
	case c.Kind == schedule.TextCell || c.Date.Year() <= 1900 || c.Date.Year() > 9999:
		return excelize.Cell{Value: c.Text}
	}
	// Excelize cuts a number off at 15 digits, and LibreOffice would then show 13:00 as 12:59. So round up at that digit.
	const scale = 1e10
	days := float64(c.Date.Unix()-epoch(false).Unix()) / secondsADay
	return excelize.Cell{StyleID: style, Value: math.Ceil(days*scale) / scale}
}

// garbled matches what Excelize would change without a word: characters that XML lacks, and its escapes for them if two overlap.
var garbled = regexp.MustCompile(`[\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}]|(_x[[:xdigit:]]{4}){2}_`)

func canHold(text string) bool {
	return len(utf16.Encode([]rune(text))) <= excelize.TotalCellChars && !garbled.MatchString(text)
}
