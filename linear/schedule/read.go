package schedule

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/linear/internal/source"
)

// A ReadOption tells [Read] what a CSV file has no place for. For any other
// format, it adds to what the file says, or takes its place.
type ReadOption func(*readSettings)

type readSettings struct {
	start     time.Time
	work      []time.Weekday
	off       []time.Time
	order     DateOrder
	resources []resourceOption
}

// A resourceOption gives a resource a capacity, or else leave.
type resourceOption struct {
	name     string
	capacity *Amount
	leave    func(*Calendar) (Span, bool) // false if it needs a calendar, and there is none
}

// StartOn gives the project a [Calendar] that starts on a date.
func StartOn(date time.Time) ReadOption { return func(s *readSettings) { s.start = date } }

// WorkOn sets the working weekdays, which are otherwise Monday to Friday.
func WorkOn(days ...time.Weekday) ReadOption { return func(s *readSettings) { s.work = days } }

// DaysOff adds dates on which nobody works.
func DaysOff(dates ...time.Time) ReadOption {
	return func(s *readSettings) { s.off = append(s.off, dates...) }
}

// DatesIn says how to read a date such as 03/04/2027.
func DatesIn(order DateOrder) ReadOption { return func(s *readSettings) { s.order = order } }

// Capacity sets the capacity of a resource that the file names.
func Capacity(resource string, capacity Amount) ReadOption {
	return resourceOption{name: resource, capacity: &capacity}.add
}

// Leave takes away a resource that the file names from the first date to the last, both included.
func Leave(resource string, first, last time.Time) ReadOption {
	return resourceOption{name: resource, leave: func(c *Calendar) (Span, bool) {
		if c == nil || dayOf(last) < dayOf(first) {
			return Span{}, false
		}
		return c.Span(first, last), true
	}}.add
}

func (o resourceOption) add(s *readSettings) { s.resources = append(s.resources, o) }

// ReadFile is [Read] for the file at path.
func ReadFile(path string, opts ...ReadOption) (*Project, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written, so nothing can be lost
	return Read(file, path, opts...)
}

// Read reads and checks a project in PSPLIB (.sm), Patterson (.rcp), ProGen/max (.sch), job-shop (.jsp), JSON or CSV
// form. The name appears in messages and gives the format; failing that, the content does. The text may
// be gzipped, and in UTF-8, UTF-16 or Windows-1252. Bad input is an Error of package format.
// Names match as a person reads them, in the file and in the options: see [Project.FindTask].
func Read(r io.Reader, name string, opts ...ReadOption) (*Project, error) {
	in, err := openReader(r, name)
	if err != nil {
		return nil, err
	}
	for _, opt := range opts {
		opt(&in.readSettings)
	}
	for _, step := range []func(){in.format(), in.needTasks, in.setCalendar, in.resolveNames, in.limitRuleText, in.setResources, in.check, in.warnOfTwins} {
		if step(); in.err != nil {
			return nil, in.err
		}
	}
	in.project.MilestonesByDay = in.project.Calendar != nil
	return &in.project, nil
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
	readSettings
	name    string
	text    []byte
	project Project
	places  map[site]offset
	err     error

	tasks, resourceNames nameIndex       // of the project so far
	undeclared           map[string]bool // the resources that exist only because a task names them
}

func openReader(r io.Reader, name string) (*reader, error) {
	decoded, err := source.Open(r, name)
	if err != nil {
		return nil, err
	}
	in := &reader{name: name, places: map[site]offset{}, undeclared: map[string]bool{}}
	text, fits, err := readAtMost(decoded, maxFile)
	switch {
	case err != nil:
		return nil, source.Failure(name, err)
	case !fits:
		in.fail(nowhere, "the input is larger than the limit of 256 MiB, unpacked")
	case len(bytes.TrimSpace(text)) == 0:
		in.fail(0, "the input is empty")
	}
	in.text = text
	if bytes.ContainsRune(text, '\r') {
		in.text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	return in, in.err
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

func (r *reader) errorAt(at offset, message string) error {
	if at == nowhere {
		return &source.Error{File: r.name, Message: message}
	}
	before := r.text[:at]
	line, column := bytes.Count(before, []byte("\n"))+1, utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])+1
	return source.NewError(r.name, line, column, message, source.Around(r.text, int(at), column))
}

var (
	looksLikeJSON    = regexp.MustCompile(`^\s*(\{|\[\s*\{)`)
	looksLikePSPLIB  = regexp.MustCompile(`(?m)^\s*PRECEDENCE RELATIONS:`)
	looksLikeProGen  = regexp.MustCompile(`^\s*\d+([ \t]+\d+){3}[ \t]*\n`)
	looksLikeJobShop = regexp.MustCompile(`^(\s*#.*\n)*\s*\d+[ \t]+\d+[ \t]*\n`)
)

// format returns the method that reads the text.
func (r *reader) format() func() {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(r.name), ".gz"))
	if read, ok := map[string]func(){
		".sm": r.readPSPLIB, ".rcp": r.readPatterson, ".sch": r.readProGen, ".jsp": r.readJobShop, ".json": r.readJSON, ".csv": r.readCSV, ".tsv": r.readCSV,
	}[extension]; ok {
		return read
	}
	switch head := r.text[:min(len(r.text), 16<<10)]; {
	case looksLikeJSON.Match(head):
		return r.readJSON
	case looksLikePSPLIB.Match(head):
		return r.readPSPLIB
	case looksLikeProGen.Match(head):
		return r.readProGen
	case looksLikeJobShop.Match(head):
		return r.readJobShopOrPatterson
	}
	return r.readCSV
}

func (r *reader) needTasks() {
	if len(r.project.Tasks) == 0 {
		r.fail(0, "the project has no tasks")
	}
}

// setCalendar gives the project the calendar of the settings, unless it has one.
func (r *reader) setCalendar() {
	if r.project.Calendar != nil {
		return
	}
	if r.start.IsZero() {
		if len(r.work)+len(r.off) > 0 {
			r.fail(nowhere, "working days and days off need a start date")
		}
		return
	}
	var err error
	if r.project.Calendar, err = NewCalendar(r.start, r.work, r.off...); err != nil {
		r.fail(nowhere, "%v", err)
	}
}

func (r *reader) setResources() {
	for _, o := range r.resources {
		i, err := r.resourceNames.require(resourcePart, o.name)
		if err != nil {
			r.fail(nowhere, "a capacity or leave is given for the %v", err)
			return
		}
		switch resource := &r.project.Resources[i]; {
		case o.capacity != nil:
			resource.Capacity = r.capacity(*o.capacity, nowhere)
		default:
			span, ok := o.leave(r.project.Calendar)
			if !ok {
				r.fail(nowhere, "the leave of %s needs the project's start date, and a last day that is not before its first", source.Quote(o.name))
			}
			resource.Leave = append(resource.Leave, span)
		}
	}
}

// capacity refuses a stated 0, which a [Resource] would take for 1.
func (r *reader) capacity(n Amount, at offset) Amount {
	if n == 0 {
		r.fail(at, "a capacity must be at least 1")
	}
	return n
}

// check is [Project.Check] with the place of the fault in the file.
func (r *reader) check() {
	fault, found := errors.AsType[*projectError](r.project.Check())
	if !found {
		return
	}
	for _, s := range [...]site{fault.site, fault.site.in("")} {
		if at, ok := r.places[s]; ok {
			r.fail(at, "%v", fault)
		}
	}
	r.fail(nowhere, "%v", fault)
}
