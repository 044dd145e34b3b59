package workbook

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/xuri/excelize/v2"
)

// A style is what the look of a cell adds to its meaning.
type style struct {
	format
	indent int
}

// A format says what a number stands for.
type format struct {
	kind   numberKind
	suffix string // a word that is shown after it, such as "days"
}

type numberKind uint8

const (
	plainNumber numberKind = iota
	percentage
	moment    // days since an epoch
	timeTaken // days, shown as hours
)

const maxIndent = 250 // as in Excel

// stylesOf returns the styles of cells, by their numbers. GetStyle would ignore a format that the file defines under a built-in number.
func stylesOf(file *excelize.File) (styles []style) {
	if file.Styles.CellXfs == nil {
		return nil
	}
	custom := map[int]format{}
	if file.Styles.NumFmts != nil {
		for _, f := range file.Styles.NumFmts.NumFmt {
			custom[f.NumFmtID] = parseFormat(f.FormatCode)
		}
	}
	for _, stored := range file.Styles.CellXfs.Xf {
		var s style
		if id := stored.NumFmtID; id != nil {
			var isCustom bool
			s.format, isCustom = custom[*id]
			if !isCustom {
				s.format = builtInFormat(*id)
			}
		}
		if stored.Alignment != nil {
			s.indent = min(max(stored.Alignment.Indent, 0), maxIndent)
		}
		styles = append(styles, s)
	}
	return styles
}

// builtInFormat returns a format of ECMA-376 part 1, 18.8.30. Those from 27 on are the East Asian ones.
func builtInFormat(id int) format {
	switch {
	case id == 9, id == 10:
		return format{kind: percentage}
	case 18 <= id && id <= 21, id == 32, id == 33, 45 <= id && id <= 47:
		return format{kind: timeTaken}
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 50 <= id && id <= 58:
		return format{kind: moment}
	}
	return format{}
}

// parseFormat reads a code such as dd\.mm\.yyyy, [h]:mm or 0.0" days", up to its section for negative numbers.
func parseFormat(code string) format {
	var symbols, suffix strings.Builder
	literal := func(text string) {
		if symbols.Len() > 0 {
			suffix.WriteString(text)
		}
	}
	for code = strings.ReplaceAll(strings.ToLower(code), "general", "0"); code != "" && code[0] != ';'; {
		var text string
		switch c, rest := code[0], code[1:]; {
		case c == '"':
			text, code, _ = strings.Cut(rest, `"`)
			literal(text)
		case c == '[': // a colour, a locale, a condition, or hours past 24
			text, code, _ = strings.Cut(rest, "]")
			if strings.Trim(text, "hms") == "" {
				symbols.WriteByte('h')
			}
		case c == '\\' && rest != "":
			literal(rest[:1])
			code = rest[1:]
		case (c == '_' || c == '*') && rest != "": // padding
			code = rest[1:]
		default:
			symbols.WriteByte(c)
			code = rest
		}
	}
	switch has := func(some string) bool { return strings.ContainsAny(symbols.String(), some) }; {
	case has("yd"), has("m") && !has("hs"):
		return format{kind: moment}
	case has("hs"):
		return format{kind: timeTaken}
	case has("%"):
		return format{kind: percentage}
	}
	word := strings.TrimSpace(suffix.String())
	if word == "" || word != "%" && strings.ContainsFunc(word, func(c rune) bool { return c > unicode.MaxASCII || !unicode.IsLetter(c) }) {
		return format{}
	}
	return format{suffix: " " + word}
}

const secondsADay = 24 * 60 * 60

// epoch returns the date that the number 0 stands for. The usual one is right from March 1900 on.
func epoch(from1904 bool) time.Time {
	if from1904 {
		return time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
}

// show returns a stored number in a form that is the same in every locale.
func (f format) show(stored string, from1904 bool) string {
	const lastDate = 2_958_465 // the end of 9999
	n, err := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	switch {
	case err != nil:
		return stored
	case f.kind == percentage:
		return decimal(100*n) + "%"
	case f.kind == plainNumber || !(0 <= n && n <= lastDate):
		return decimal(n) + f.suffix
	}
	seconds := int64(math.Round(n * secondsADay))
	if f.kind == timeTaken {
		return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	at := time.Unix(epoch(from1904).Unix()+seconds, 0).UTC()
	if seconds%secondsADay == 0 {
		return at.Format(time.DateOnly)
	}
	return at.Format(time.DateTime)
}

// decimal returns the 15 digits that a spreadsheet shows. It never gives three decimals, which could be read as thousands.
func decimal(n float64) string {
	if rounded, err := strconv.ParseFloat(strconv.FormatFloat(n, 'e', 14, 64), 64); err == nil {
		n = rounded
	}
	text := strconv.FormatFloat(n, 'f', -1, 64)
	if _, decimals, _ := strings.Cut(text, "."); len(decimals) == 3 {
		text += "0"
	}
	return text
}
