package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/build"
	"github.com/cinch-solver/cinch/linear/format/internal/lin"
	"github.com/cinch-solver/cinch/linear/format/internal/lp"
	"github.com/cinch-solver/cinch/linear/format/internal/nl"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// An Error is a fault in the input, or a warning about it. It has these fields:
//
//	File         string // the name that the input was read under
//	Line, Column int    // from 1, the column in characters; 0 if the fault has no one place
//	Message      string // the cause
//
// Its methods Error and String give "file:line:column: cause". Excerpt gives the
// offending line and a caret under the fault, or "" if the line is no longer at
// hand. All three are safe to print on a terminal. Unwrap gives the failure of the
// underlying reader, if that was the cause.
type Error = scan.Error

// A Model is a system as it was read.
type Model struct {
	System *linear.System
	// Format is the one that it was read as.
	Format Format
	// Warnings point at input that was read as documented, but may not mean what its author thinks.
	Warnings []*Error
	// Caveats are the warnings to repeat beside a verdict, since another solver may reach a different one.
	Caveats []*Error
	// Narrowed counts the continuous variables that [AllInteger] took for integers.
	// If there are any, System may have fewer solutions than the model in the input.
	Narrowed int
	// Snapped counts the numbers that [Snap] or [SnapFrom] changed.
	Snapped int
	// Initial has the values from which the input suggests to start, for [linear.WithHint]. Only [NL] and [FlatZinc] have any.
	Initial linear.Hint

	withoutReals func() (*Model, error) // nil unless System has real variables that reading might remove

	removed map[string]int // the continuous variables that reading took out, with their places among the columns

	style     scan.Style
	lines     []int // by row: where it starts
	lastLines []int // by row: where it ends; nil if rows are not written in one piece
}

// Line returns the line of the input on which r starts, or 0 if r is not from the input.
func (m *Model) Line(r linear.Row) int {
	if r < 0 || int(r) >= len(m.lines) {
		return 0
	}
	return m.lines[r]
}

// WithoutReals returns the model as it is read without [Reals], or false if it would then be refused.
// That model has only integers, so its solutions can be counted, but it lacks the continuous variables
// that are fixed or are only slacks. A model that was read with no real variable is returned itself.
// A [Lin] file, which is refused without that option, is reduced in the same way.
// Changes made to m.System do not carry over to another.
func (m *Model) WithoutReals() (*Model, bool) {
	if m.withoutReals == nil {
		return m, m.System.NumReals() == 0
	}
	reduced, err := m.withoutReals()
	return reduced, err == nil
}

// An Option changes how a model is read.
type Option func(*settings)

type settings struct {
	format Format
	scan.Options
}

// As reads the input as f, whatever its name.
func As(f Format) Option { return func(s *settings) { s.format = f } }

// Maximize makes the objective one to maximize, whatever the input says.
func Maximize() Option { return func(s *settings) { s.Maximize = true } }

// Reals admits continuous variables, as real variables of the system. Without it, one is refused
// unless it is fixed, is only a slack, or can only be whole. [AllInteger] overrides it.
func Reals() Option { return func(s *settings) { s.Reals = true } }

// AllInteger takes for integers the continuous variables that would otherwise be
// refused. [Model.Narrowed] counts them.
func AllInteger() Option { return func(s *settings) { s.AllInteger = true } }

// Snap is [SnapFrom] 12 digits, where a fraction such as 0.333333333333 is beyond doubt.
func Snap() Option { return SnapFrom(scan.UsualSnapDigits) }

// FewestSnapDigits is 4, the least that [SnapFrom] can work with. It takes any smaller number for this.
const FewestSnapDigits = scan.FewestSnapDigits

// SnapFrom takes a decimal with this many significant digits or more that looks like a rounded simple
// fraction for that fraction. One of 6 digits or more that is not taken is among the [Model.Caveats].
func SnapFrom(digits int) Option {
	return func(s *settings) { s.Snap, s.SnapDigits = true, max(digits, FewestSnapDigits) }
}

// ChooseObjective chooses one of the objectives of an [NL] model, counting from 1. The default is the first, with a caveat if there are more.
func ChooseObjective(n int) Option { return func(s *settings) { s.Objective = max(n, 0) } }

// ReadFile is [Read] for the file at path. An [NL] model gets its names from the .col and .row files beside it.
func ReadFile(path string, opts ...Option) (*Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written, so nothing can be lost
	return Read(file, path, append(slices.Clip(opts), func(s *settings) { s.Path = path })...)
}

// Read reads a model from r. The name appears in messages and gives the format; if
// [ByName] finds none, the content does. The text may be gzipped, and in UTF-8, UTF-16
// or Windows-1252. Bad input is an [*Error].
func Read(r io.Reader, name string, opts ...Option) (*Model, error) {
	var set settings
	for _, opt := range opts {
		opt(&set)
	}
	if _, ok := codecs[set.format]; !ok && set.format != 0 {
		return nil, fmt.Errorf("cannot read %v", set.format)
	}
	s, err := scan.OpenMixed(r, name, nl.TextLen)
	if err != nil {
		return nil, err
	}
	head, whole := s.Head()
	start := newSample(head)
	named, _ := ByName(name)
	f := cmp.Or(set.format, named)
	if f == 0 {
		f = cmp.Or(start.format(), Lin)
	}
	if set.Objective > 1 && f != NL {
		return nil, fmt.Errorf("there is no objective %d: only an .nl model can have several", set.Objective)
	}
	set.Reals = set.Reals && !set.AllInteger
	s.Options = set.Options
	style := f.style()
	if f == LP && lp.HasTypesetNames(head) {
		style = scan.Fields
	}
	s.SetStyle(style)
	sys, lines, err := codecs[f].read(s)
	if err != nil {
		if foreign := refuseForeign(name, f, start, err); foreign != nil {
			return nil, foreign
		}
	}
	switch {
	case s.Err() != nil: // it looks like the end of the text to a parser, so it is the first suspect
		return nil, s.Err()
	case len(start.statements) == 0 && (whole || err == nil && sys.NumVars()+sys.NumRows() == 0):
		return nil, noModel(name, err)
	case err != nil:
		return nil, withAdvice(err, f, start)
	}
	m := newModel(s, f, sys, lines)
	if f == Lin && sys.NumReals() > 0 {
		asRead := sys.Clone()
		s.WithoutReals = func() (*linear.System, error) { return build.WithoutReals(s, asRead) }
	}
	if s.WithoutReals != nil {
		m.withoutReals = sync.OnceValues(func() (*Model, error) {
			sys, err := s.WithoutReals()
			if err != nil {
				return nil, err
			}
			return newModel(s, f, sys, lines), nil
		})
	}
	return m, nil
}

// newModel returns sys, which was read as f, with what s has gathered about it.
func newModel(s *scan.Scanner, f Format, sys *linear.System, lines []int) *Model {
	m := &Model{
		System: sys, Format: f, Warnings: slices.Clone(s.Warnings()), Caveats: s.Caveats(),
		Narrowed: s.Narrowed, Snapped: s.Snapped, removed: s.Removed, style: s.Style(), lines: lines, lastLines: s.LastLines,
	}
	if f == Lin {
		m.lastLines = lines
	}
	if len(s.Initial) > 0 {
		m.Initial = linear.Hint{}
	}
	for name, value := range s.Initial {
		if x, ok := sys.Lookup(name); ok {
			m.Initial[x] = value
		}
	}
	if s.Options.Maximize {
		m.maximize()
	}
	return m
}

// noModel returns the error for input without a statement, with the reader's own, if it has one.
func noModel(name string, err error) error {
	message := "there is no model: the input is empty, or has only comments"
	if e, ok := errors.AsType[*Error](err); ok {
		message += "; " + e.Message
	}
	return &Error{File: name, Line: 1, Column: 1, Message: message}
}

// withAdvice adds to the error of the reader of f a likely cause that the reader cannot see.
func withAdvice(err error, f Format, start sample) error {
	if e, ok := errors.AsType[*Error](err); ok {
		if other := start.format(); other != 0 && other != f {
			e.Message += fmt.Sprintf("; the input was read as .%v but looks like .%v, so try that extension", f, other)
		} else {
			scan.NameSeparator(e)
		}
	}
	return err
}

// maximize turns the objective upwards.
func (m *Model) maximize() {
	objective := m.System.Objective()
	objective.Maximize = true
	m.System.SetObjective(objective)
}

// ParseConstraint reads one row in [Lin] syntax, such as "limit: 2x + y <= 7", over the
// variables of sys, which it does not change. Bad input is an [*Error] with no File.
func ParseConstraint(sys *linear.System, text string) (label string, c linear.Constraint, err error) {
	label, c, err = lin.ReadRow(scan.FromString(text), sys)
	return label, c, withAdvice(err, Lin, sample{})
}
