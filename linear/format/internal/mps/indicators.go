package mps

import (
	"github.com/cinch-solver/cinch/linear/format/internal/build"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// indicator is the INDICATORS section, in which "IF row column 1" makes the row hold only if the column is 1.
func (r *reader) indicator(fields []field) error {
	if len(fields) != 4 {
		return r.misshapen(fields, 4, "IF, a row, a column and 0 or 1")
	}
	keyword, rowName, columnName, value := fields[0], fields[1], fields[2], fields[3]
	if !scan.Is(keyword.text, "IF") {
		return r.Errorf(keyword.at, "expected IF at the start of an indicator, found %s", keyword)
	}
	id, ok := r.rowByName.Get(string(rowName.text))
	if !ok || r.rows[id].kind == objective || r.rows[id].kind == dropped {
		return r.Errorf(rowName.at, "the row %s is not declared in ROWS as L, G or E", rowName)
	}
	x, ok := r.model.Lookup(columnName.text)
	if !ok {
		return r.Errorf(columnName.at, "the column %s is not declared in COLUMNS", columnName)
	}
	n, err := r.Number(value.text, value.at)
	if err != nil {
		return err
	}
	if !n.IsWhole() || n.Sign() < 0 || n.Num().BitLen() > 1 {
		return r.Errorf(value.at, "the value of an indicator is 0 or 1, not %s", value)
	}
	row := &r.model.Rows[r.rows[id].index]
	if row.Indicator != nil {
		return r.Errorf(rowName.at, "the row %s has two indicators", rowName)
	}
	row.Indicator = &build.Indicator{Column: x, WhenOne: n.Sign() > 0, At: columnName.at}
	r.Keep(columnName.at)
	return nil
}
