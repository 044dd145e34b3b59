package scan

import (
	"fmt"

	"github.com/cinch-solver/cinch/linear/internal/source"
)

// An Error is a fault in the input, or a warning about it.
type Error = source.Error

// excerptAt returns the text round at, if it was kept or is still in the window.
func (s *Scanner) excerptAt(at Pos) source.Excerpt {
	if at.Line == 0 || at.offset < s.base || at.offset > s.base+int64(len(s.window)) {
		return s.kept[at.offset]
	}
	i := int(at.offset - s.base)
	return source.Around(s.window, i, at.Column)
}

// Keep holds on to the text round at, a recent position, for a message that may come
// when the window has moved on. Only the first thousand or so calls have an effect.
func (s *Scanner) Keep(at Pos) {
	if s.kept == nil {
		s.kept = map[int64]source.Excerpt{}
	}
	if len(s.kept) < 1024 {
		s.kept[at.offset] = s.excerptAt(at)
	}
}

// Errorf returns an [*Error] that points at a position.
func (s *Scanner) Errorf(at Pos, format string, args ...any) error {
	return s.message(at, fmt.Sprintf(format, args...))
}

func (s *Scanner) message(at Pos, text string) *Error {
	return source.NewError(s.name, at.Line, at.Column, text, s.excerptAt(at))
}

// Warnf records a warning. Of those with one format, it keeps only the first few.
func (s *Scanner) Warnf(at Pos, format string, args ...any) {
	const most = 5
	if s.warned == nil {
		s.warned = map[string]int{}
	}
	switch s.warned[format]++; {
	case s.warned[format] <= most:
		s.warnings = append(s.warnings, s.message(at, fmt.Sprintf(format, args...)))
	case s.warned[format] == most+1:
		s.warnings = append(s.warnings, s.message(at, fmt.Sprintf(format, args...)+" (more of this kind are not shown)"))
	}
}

// Caveatf is [Scanner.Warnf] where another reading of the input could change the verdict.
func (s *Scanner) Caveatf(at Pos, format string, args ...any) {
	before := len(s.warnings)
	s.Warnf(at, format, args...)
	s.caveats = append(s.caveats, s.warnings[before:]...)
}

// Caveats returns those of the warnings that came from [Scanner.Caveatf].
func (s *Scanner) Caveats() []*Error { return s.caveats }

// Warnings returns the warnings so far.
func (s *Scanner) Warnings() []*Error { return s.warnings }

// Quote is [source.Quote].
func Quote[Text ~string | ~[]byte](text Text) string { return source.Quote(text) }
