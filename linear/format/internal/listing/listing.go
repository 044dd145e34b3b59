// Package listing reads the files in which solvers list a solution. It knows their
// layouts, and little of the model.
package listing

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// ObjectiveMark starts a file in MIPLIB's format, before the objective's value.
const ObjectiveMark = "=obj="

// A Listing is the content of a file.
type Listing struct {
	Entries   []Entry
	Objective linear.Limit // if the file states one
	// Unsure counts the first entries that may be about rows, where the layout does not set those apart.
	Unsure int
	IsCSV  bool
}

// An Entry gives a name a value.
type Entry struct {
	Name  string
	Value linear.Number
	At    scan.Pos
}

type word struct {
	text string
	at   scan.Pos
}

// A Model is what a reader needs to know of the model that a file is about.
type Model struct {
	Has     func(name string) bool // whether a variable is called so
	Columns func() []string        // the names in the order of the model's file, for a layout that only numbers them
	Size    int                    // the number of columns and rows
	// HasReals admits values far longer than any number of a model: a vertex's denominator is a determinant.
	HasReals bool
}

// A reader moves through the lines that are not blank.
type reader struct {
	Listing
	s     *scan.Scanner
	model Model
	words []word // of the current line; none at the end
	line  string // the words, with single spaces between them
	cut   bool   // the line is too long, and the scanner is still on it
}

var nonBlank = scan.NewClass(func(r rune) bool { return !unicode.IsSpace(r) })

// Read reads a file, whose first line tells the layout.
func Read(s *scan.Scanner, model Model) (*Listing, error) {
	r := &reader{s: s, model: model}
	err := r.layout()()
	// A failure of the input looks like the end of the text, so it is the first suspect.
	return &r.Listing, cmp.Or(s.Err(), err)
}

// layout returns the method that reads the file. Unless that is for XML or JSON, it moves to the first line.
func (r *reader) layout() func() error {
	head, _ := r.s.Head()
	switch {
	case xmlStart().Match(head):
		return r.xml
	case jsonStart().Match(head):
		return r.json
	case !r.next():
		return func() error { return r.s.Errorf(r.s.Pos(), "there is no solution: the input is empty") }
	case r.line == "Model status":
		return r.highs
	case r.line == "Columns":
		return r.highsTable
	case strings.Contains(r.line, cbcObjective) && !strings.HasPrefix(r.line, "#"):
		return r.cbc
	case r.words[0].text == "Problem:" && glpkReportSign().Match(head):
		return r.glpkReport
	case glpkRawSign().Match(head):
		return r.glpkRaw
	case len(r.words[0].text) == 1 && competitionSign().Match(head):
		return r.competition
	}
	if csv := r.csvLayout(head); csv != nil {
		return csv
	}
	return r.pairs
}

// next moves to the next line, and reports whether there is one.
func (r *reader) next() bool {
	if r.cut {
		r.s.NextLine()
	}
	return r.more()
}

// more reads words up to the end of a line that has some. So that no line can fill the memory, it
// stops after more text than any name and value take, and then the next call goes on from there.
func (r *reader) more() bool {
	longest := 4 * scan.MaxName
	if r.model.HasReals {
		longest += 2 * maxValueDigits
	}
	r.words, r.cut = r.words[:0], false
	var line strings.Builder
	for len(r.words) == 0 && !r.s.AtEnd() {
		for !r.cut && !scan.AtLineEnd(r.s.SkipBlanks()) {
			at := r.s.Pos()
			text := r.word(longest)
			r.words = append(r.words, word{text, at})
			if line.Len() > 0 {
				line.WriteByte(' ')
			}
			line.WriteString(text)
			r.cut = line.Len() > longest
		}
		if !r.cut {
			r.s.NextLine()
		}
	}
	r.line = line.String()
	return len(r.words) > 0
}

// word reads a word, which may be longer than the scanner looks ahead. It stops once that is past longest.
func (r *reader) word(longest int) string {
	text := string(r.s.Word(nonBlank))
	for piece := text; len(piece) > scan.MaxName && len(text) <= longest; text += piece {
		piece = string(r.s.Word(nonBlank))
	}
	return text
}

// joined returns several words as one, with as many spaces between them as the line has blanks.
func joined(words []word) word {
	var text strings.Builder
	column := words[0].at.Column
	for _, w := range words {
		text.WriteString(strings.Repeat(" ", min(max(w.at.Column-column, 0), max(1, scan.MaxName-text.Len()))))
		text.WriteString(w.text)
		column = w.at.Column + utf8.RuneCountInString(w.text)
	}
	return word{text.String(), words[0].at}
}

// expected returns the error for a line that is not what the layout has next.
func (r *reader) expected(what string) error {
	if len(r.words) == 0 {
		return r.s.Errorf(r.s.Pos(), "expected %s, but the file ends", what)
	}
	return r.s.Errorf(r.words[0].at, "expected %s, found %s", what, scan.Quote(r.line))
}

// none returns the error for a file that gives a status in place of a solution.
func (r *reader) none(status string, at scan.Pos) error {
	return r.s.Errorf(at, "the file holds no solution: it says %s, which only a certificate could prove", scan.Quote(status))
}

// number reads a decimal, or a fraction as exact solvers write it.
func (r *reader) number(w word) (linear.Number, error) {
	above, below, isFraction := strings.Cut(w.text, "/")
	num, err := r.decimal(above, w.at)
	if err != nil || !isFraction {
		return num, err
	}
	den, err := r.decimal(below, w.at)
	if err != nil || den.Sign() == 0 || !num.IsWhole() || !den.IsWhole() {
		return linear.Number{}, r.s.Errorf(w.at, "expected a number, found %s", scan.Quote(w.text))
	}
	return linear.Fraction(num.Num(), den.Num())
}

// maxValueDigits limits a value of a model with real variables, or each part of a fraction.
const maxValueDigits = 100_000

// decimal reads a decimal. One that is too long for a model can have no exponent.
func (r *reader) decimal(text string, at scan.Pos) (linear.Number, error) {
	if !r.model.HasReals || len(text) <= scan.MaxDigits || strings.Trim(text, "-.0123456789") != "" {
		return r.s.Number([]byte(text), at)
	}
	if len(text) > maxValueDigits {
		return linear.Number{}, r.s.Errorf(at, "the number %s is longer than the limit of 100,000 digits", scan.Quote(text))
	}
	value, err := linear.Decimal(text)
	if err != nil {
		return value, r.s.Errorf(at, "expected a number, found %s", scan.Quote(text))
	}
	return value, nil
}

func (r *reader) entry(name, value word) error {
	// There is room for the variables that solvers add, and a file of any length still takes little memory.
	if len(r.Entries) > 4*r.model.Size+1000 {
		return r.s.Errorf(name.at, "the file has far more values than the model has variables")
	}
	n, err := r.number(value)
	r.Entries = append(r.Entries, Entry{Name: name.text, Value: n, At: name.at})
	return err
}

func (r *reader) last() word { return r.words[len(r.words)-1] }

// objective takes the last word of the line for the objective's value, if it is a finite number.
func (r *reader) objective() { r.objectiveIs(r.last()) }

func (r *reader) objectiveIs(w word) {
	if value, err := r.number(w); err == nil {
		r.Objective = linear.Inclusive(value)
	}
}
