package mps

import (
	"errors"
	"unicode"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A field is a name, a keyword or a number on a line.
type field struct {
	text []byte
	at   scan.Pos
}

// String quotes f for a message.
func (f field) String() string { return scan.Quote(f.text) }

// A line holds the words of a line of data.
type line struct {
	words []field
	ends  []int   // by word: the column after its last character
	text  []byte  // what words and fixed point into
	fixed []field // scratch
}

var wordClass = scan.NewClass(func(r rune) bool { return !unicode.IsSpace(r) })

// read splits the rest of a line at its blanks, up to a word that starts a comment.
func (l *line) read(s *scan.Scanner, startsComment func(word field, others int) bool) error {
	const maxWords = 31 // all that the fixed layout has room for
	l.words, l.ends, l.text = l.words[:0], l.ends[:0], l.text[:0]
	for !scan.AtLineEnd(s.SkipBlanks()) {
		at, start := s.Pos(), len(l.text)
		if len(l.words) == maxWords {
			return s.Errorf(at, "this line has too many fields")
		}
		l.text = append(l.text, s.Word(wordClass)...)
		word := l.text[start:]
		if startsComment(field{word, at}, len(l.words)) {
			return nil
		}
		if len(word) > scan.MaxName {
			if scan.NumberLen(word[1:]) > scan.MaxDigits && !unicode.IsLetter(rune(word[0])) {
				_, err := s.Number(word, at)
				return err
			}
			return s.CheckName(word, at)
		}
		l.words, l.ends = append(l.words, field{word, at}), append(l.ends, s.Pos().Column)
	}
	return nil
}

// A columnRange includes both its ends.
type columnRange struct{ first, last int }

// fixedFields are the fields of the fixed layout.
var fixedFields = [...]columnRange{{2, 3}, {5, 12}, {15, 22}, {25, 36}, {40, 47}, {50, 61}}

// byColumns returns the fields that are not blank in the fixed layout, or nil if a
// word lies outside them.
func (l *line) byColumns() []field {
	l.fixed = l.fixed[:0]
	k := 0
	for i, word := range l.words {
		previous := k
		for k < len(fixedFields) && fixedFields[k].last < l.ends[i]-1 {
			k++
		}
		if k == len(fixedFields) || word.at.Column < fixedFields[k].first {
			return nil
		}
		if i == 0 || k != previous {
			l.fixed = append(l.fixed, word)
			continue
		}
		joined := &l.fixed[len(l.fixed)-1]
		start := len(l.text)
		l.text = append(l.text, joined.text...)
		for range word.at.Column - joined.at.Column - utf8.RuneCount(joined.text) {
			l.text = append(l.text, ' ')
		}
		l.text = append(l.text, word.text...)
		joined.text = l.text[start:]
	}
	return l.fixed
}

// A layout is what is known so far of how the file separates its fields.
type layout uint8

const (
	either layout = iota // every line so far reads the same both ways
	free                 // by blanks
	fixed                // by columns, so that names may hold spaces
)

// data reads the current line in the file's layout. The first line on which the two
// layouts differ decides it, in favour of blanks if they make sense there. Until then
// one reading serves for both, so the input is never read twice and may be a pipe.
func (r *reader) data() error {
	if r.layout == free {
		return r.section(r.line.words)
	}
	fields := r.line.byColumns()
	switch {
	case r.layout == fixed && fields == nil:
		return r.Errorf(r.line.words[0].at, "an earlier name has a space, so fields must keep to the columns "+
			"2-3, 5-12, 15-22, 25-36, 40-47 and 50-61, and those of this line do not")
	case r.layout == fixed, len(fields) == len(r.line.words):
		return r.section(fields)
	}
	byBlanks := r.section(r.line.words)
	if byBlanks == nil || fields == nil || r.layout == free {
		r.layout = free
		return byBlanks
	}
	r.layout = fixed
	byColumns := r.section(fields)
	if byColumns == nil || columnOf(byColumns) >= columnOf(byBlanks) {
		return byColumns
	}
	return byBlanks
}

// settled returns the error for a line that has already changed the model, and so
// cannot be tried again by columns.
func (r *reader) settled(at scan.Pos, format string, args ...any) error {
	r.layout = free
	return r.Errorf(at, format, args...)
}

func columnOf(err error) int {
	if e, ok := errors.AsType[*scan.Error](err); ok {
		return e.Column
	}
	return 0
}
