// Package read turns the text of a project file or a schedule file into plain data, and remembers
// where each part stood. It reports faults of form; package schedule checks that the project makes sense.
//
// A format is a method of reader that fills in the project, and an entry in reader.format.
// Names, options, limits and warnings are handled once, for all formats.
package read

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// An Input is a text or, if Workbook is set, its sheets. The name appears in messages.
type Input struct {
	Name     string
	Reader   io.Reader
	Workbook *Workbook
}

// File reads a project. The name of a text gives its format; failing that, the content does.
func File(input Input, options Options) (*Project, Places, error) {
	in, err := openReader(input, options.Sheet, taskTable)
	if err != nil {
		return nil, Places{}, err
	}
	in.options = options
	for _, step := range []func(){
		in.format(), in.needTasks, in.setCalendar, in.limitRuleText, in.resolveNames, in.needDurations, in.resolveFamilies,
		in.setPauses, in.setResources, in.divideResources, in.setStocks, in.limitOwnLeave, in.setEarlier, in.setNow,
		in.warnOfTwins, in.warnOfStocks, in.warnOfFamilies,
	} {
		step()
		if in.err != nil {
			return nil, Places{}, in.err
		}
	}
	return &in.project, Places{in}, nil
}

// An offset is a place in a reader's text, in bytes.
type offset int

// nowhere is the place of a fault in the options.
const nowhere offset = -1

// A word is a piece of the input, with its place.
type word struct {
	text string
	at   offset
}

// A reader holds a whole file, and the project so far. It keeps the first fault.
type reader struct {
	options Options // and what a JSON file adds to them
	name    string
	text    []byte
	project Project
	places  placeTable
	err     error
	noted   map[string]bool // the kinds of note that have been given

	scale   scale
	pending pending
	now     word // as the file gives it

	from1904    bool                     // the serials of dates count from then
	sheetName   string                   // if the text is a sheet of a workbook, as CSV
	headings    map[string]word          // of a sheet, by field
	inFractions bool                     // a sheet writes 30% as 0.3
	shares      map[string]map[int]share // by resource and task: the needs that a sheet gives in percent

	phases  map[string]bool
	untimed []int // the tasks that state no duration, which must be phases

	tasks, resourceNames, stockNames, families spelling.Index  // of the project so far
	undeclared, undeclaredStocks               map[string]bool // the resources and stocks that exist only because a task names them
	modes, setups                              int             // how many there are so far
}

// pending is what the fields of the task that is being read leave for when it is added.
type pending struct {
	release, deadline, due, actualStart, actualEnd word // as they are written
	hasPercent, isLagElapsed                       bool
}

// openReader reads all of a text. Of a workbook, it keeps one sheet: see [reader.openSheet].
func openReader(input Input, sheet string, wanted func() table) (*reader, error) {
	in := &reader{
		name: input.Name, places: placeTable{}, noted: map[string]bool{}, shares: map[string]map[int]share{},
		undeclared: map[string]bool{}, undeclaredStocks: map[string]bool{},
	}
	if input.Workbook != nil {
		in.openSheet(input.Workbook, sheet, wanted())
		return in, in.err
	}
	content, err := source.Open(input.Reader, in.name)
	if errors.Is(err, source.ErrZip) {
		in.fail(nowhere, "this is a workbook or another zip archive: save its sheet as CSV or, in Go, "+
			"open it with a spreadsheet library and use ReadWorkbook or EarlierWorkbook")
		return nil, in.err
	}
	if err != nil {
		return nil, err
	}
	text, fits, err := readAtMost(content, maxFile)
	switch {
	case err != nil:
		return nil, source.Failure(in.name, err)
	case !fits:
		in.fail(nowhere, "the input is larger than the limit of 256 MiB, unpacked")
	case sheet != "":
		in.fail(nowhere, "a sheet is named, but this is no .xlsx workbook")
	case len(bytes.TrimSpace(text)) == 0:
		in.fail(0, "the input is empty")
	default:
		in.setText(text)
	}
	return in, in.err
}

func (r *reader) setText(text []byte) {
	r.text = text
	if bytes.ContainsRune(text, '\r') {
		r.text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
}

func (r *reader) fail(at offset, format string, args ...any) {
	if r.err == nil {
		r.err = r.errorAt(at, fmt.Sprintf(format, args...))
	}
}

func (r *reader) warn(at offset, format string, args ...any) {
	switch warnings := &r.project.Warnings; {
	case len(*warnings) < maxWarnings:
		*warnings = append(*warnings, r.errorAt(at, fmt.Sprintf(format, args...)))
	case len(*warnings) == maxWarnings:
		*warnings = append(*warnings, r.errorAt(nowhere, "further warnings are left out"))
	}
}

// noteOnce warns of the first of a kind of things, of which a sheet may have many.
func (r *reader) noteOnce(kind string, at offset, format string, args ...any) {
	if !r.noted[kind] {
		r.noted[kind] = true
		r.warn(at, format, args...)
	}
}

func (r *reader) errorAt(at offset, message string) error {
	if at == nowhere {
		return &source.Error{File: r.name, Message: message}
	}
	before := r.text[:at]
	if r.sheetName != "" {
		return &source.Error{File: r.name, Message: r.sheetName + "!" + cellAt(before) + ": " + message}
	}
	line, column := bytes.Count(before, []byte("\n"))+1, utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])+1
	return source.NewError(r.name, line, column, message, source.Around(r.text, int(at), column))
}

var (
	looksLikeJSON     = lazy.Regexp(`^\s*(\{|\[\s*\{)`)
	looksLikePSPLIB   = lazy.Regexp(`(?m)^\s*PRECEDENCE RELATIONS:`)
	looksLikeProGen   = lazy.Regexp(`^\s*\d+([ \t]+\d+){3}[ \t]*\n`)
	looksLikeFlexible = lazy.Regexp(`^\s*\d+[ \t]+\d+[ \t]+\d[\d.]*[ \t]*\n`)
	looksLikeJobShop  = lazy.Regexp(`^(\s*#.*\n)*\s*\d+[ \t]+\d+[ \t]*\n`)
)

// format returns the method that reads the text.
func (r *reader) format() func() {
	if r.sheetName != "" {
		return r.readCSV
	}
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(r.name), ".gz"))
	if read, ok := map[string]func(){
		".sm": r.readPSPLIB, ".mm": r.readPSPLIB, ".rcp": r.readPatterson, ".sch": r.readProGen, ".jsp": r.readJobShop, ".fjs": r.readFlexibleJobShop,
		".json": r.readJSON, ".csv": r.readCSV, ".tsv": r.readCSV,
	}[extension]; ok {
		return read
	}
	switch head := r.text[:min(len(r.text), 16<<10)]; {
	case looksLikeJSON().Match(head):
		return r.readJSON
	case looksLikePSPLIB().Match(head):
		return r.readPSPLIB
	case looksLikeProGen().Match(head):
		return r.readProGen
	case looksLikeFlexible().Match(head):
		return r.readFlexibleJobShop
	case looksLikeJobShop().Match(head):
		return r.readJobShopOrPatterson
	}
	return r.readCSV
}

// needDurations refuses a task that states no duration, unless it has turned out to be a phase.
func (r *reader) needDurations() {
	r.phases = map[string]bool{}
	for _, t := range r.project.Tasks {
		if t.Parent != "" {
			r.phases[t.Parent] = true
		}
	}
	for _, i := range r.untimed {
		if !r.phases[r.project.Tasks[i].Name] {
			r.fail(r.placeOf(part.Task.At(i)), noDuration)
		}
	}
}

func (r *reader) needTasks() {
	if len(r.project.Tasks) == 0 {
		r.fail(0, "the project has no tasks")
	}
}
