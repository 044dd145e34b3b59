package nl

import (
	"bufio"
	"encoding/binary"
	"math"

	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/lazy"
)

// A header is the first ten lines, which are text in either encoding. Nothing is allocated on its word.
type header struct {
	binary  bool
	order   binary.ByteOrder
	options []int    // AMPL's own, which a .sol file repeats
	vbtol   *float64 // a tolerance that one of those options adds, and that is only repeated

	variables, rows, objectives int
	sizesAt                     scan.Pos // the line with those three
	defined                     int      // variables that stand for expressions, numbered after the others
	nonlinearRows               int
	rowTerms, objectiveTerms    int
	takesSuffixes               bool // in the .sol file

	integers []span
	binaries span

	unsupported error // the first thing that it declares and cinch cannot model
}

// A span is the variables from start up to, but not including, end.
type span struct{ start, end int64 }

func (s span) has(x int) bool { return s.start <= int64(x) && int64(x) < s.end }

// last returns the n variables before end.
func last(n int, end int64) span { return span{end - int64(n), end} }

var binaryHeader = lazy.Regexp(`^b\d*([ \t]+[-+.\de]+)*[ \t]*(#.*)?\r?\n([ \t\d]+(#.*)?\r?\n){9}`)

// TextLen returns the length of the header if start is that of a binary file, and else 0.
func TextLen(start []byte) int { return len(binaryHeader().Find(start)) }

// readHeader returns a parser for what follows the header.
func readHeader(s *scan.Scanner) (*parser, header) {
	text := &textForm{Scanner: s}
	r := headerReader{parser: &parser{Scanner: s, in: text}, text: text}
	r.read()
	switch {
	case r.binary && s.Binary == nil:
		r.failf("the header starts with b, for a binary file, but this has been saved as text")
	case r.binary:
		r.in = &binaryForm{r: bufio.NewReaderSize(s.Binary, scan.MaxName), order: r.order, origin: s.Pos()}
	}
	return r.parser, r.header
}

type headerReader struct {
	*parser
	header
	text *textForm
}

// line reads one that has at least so many counts. Those that it leaves out are 0.
func (r *headerReader) line(least int) (counts [6]int) {
	r.endLine()
	for i := 0; r.err == nil && (i < least || r.text.hasMore()); i++ {
		if n := r.count(); i < len(counts) {
			counts[i] = n
		}
	}
	return counts
}

// refuse notes that the model has things of a kind that is not supported, unless their count is 0.
func (r *headerReader) refuse(count int, kind string) {
	if count > 0 && r.unsupported == nil {
		r.unsupported = r.Errorf(r.in.pos(), "the model has %s, which are not supported", kind)
	}
}

func (r *headerReader) read() {
	r.readOptions()

	sizes := r.line(3)
	r.variables, r.rows, r.objectives = sizes[0], sizes[1], sizes[2]
	r.sizesAt = r.in.pos()
	r.refuse(sizes[5], "logical constraints")

	nonlinear := r.line(2)
	r.nonlinearRows = nonlinear[0]
	r.refuse(max(nonlinear[2], nonlinear[3]), "complementarity constraints")

	r.line(2) // network rows, which are written like any others
	inTrees := r.line(2)

	const bigEndian, suffixFlag = 2, 1
	misc := r.line(2)
	r.refuse(misc[1], "imported functions")
	r.order, r.takesSuffixes = binary.LittleEndian, misc[3]&suffixFlag != 0
	if arithmetic := misc[2]; arithmetic == bigEndian {
		r.order = binary.BigEndian
	} else if arithmetic > bigEndian && r.binary {
		r.failf("the numbers are not IEEE doubles: write the file as text")
	}

	r.placeIntegers(inTrees, r.line(2))

	terms := r.line(2)
	r.rowTerms, r.objectiveTerms = terms[0], terms[1]
	r.line(2) // the lengths of the longest names
	for _, n := range r.line(5) {
		if n > math.MaxInt32-r.variables-r.defined {
			r.failf("there are too many defined variables")
			return
		}
		r.defined += n
	}
	r.endLine()
}

func (r *headerReader) readOptions() {
	const mostOptions, withTolerance = 9, 3
	form, _ := r.text.letter() // 0 if there is none
	if form != 'g' && form != 'b' {
		r.failf("expected the header of an .nl file, which starts with g or b")
	}
	r.binary = form == 'b'
	if !r.text.hasMore() {
		return
	}
	for range r.times(min(r.count(), mostOptions)) {
		if r.text.hasMore() {
			r.options = append(r.options, r.integer(longSize))
		}
	}
	if len(r.options) > 1 && r.options[1] == withTolerance {
		r.vbtol = new(0.0)
		if r.text.hasMore() {
			*r.vbtol = r.advice()
		}
	}
	r.text.RestOfLine()
}

// placeIntegers works out which variables are integers, which a file tells only by their order. First come
// three groups of those in expression trees: of both rows and objectives, of rows alone, and of objectives
// alone. Each group ends with its integers. Of the other variables, the binaries and then the integers are last.
func (r *headerReader) placeIntegers(inTrees, discrete [6]int) {
	rowsEnd, objectivesEnd, bothEnd := int64(inTrees[0]), int64(max(inTrees[0], inTrees[1])), int64(inTrees[2])
	general := last(discrete[1], int64(r.variables))
	r.binaries = last(discrete[0], general.start)
	r.integers = []span{last(discrete[2], bothEnd), last(discrete[3], rowsEnd), last(discrete[4], objectivesEnd), r.binaries, general}
	var end int64
	for _, group := range r.integers {
		if group.start < end {
			r.failf("the counts of integer and nonlinear variables do not fit the %d variables", r.variables)
		}
		end = group.end
	}
}
