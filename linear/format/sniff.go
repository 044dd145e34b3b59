package format

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/lazy"
)

// The signs of the formats, each for a line with no blanks round it.
var (
	nlStart        = lazy.Regexp(`^[gb]\d+(\s+\d+){2,}`)
	fznItem        = lazy.Regexp(`^(constraint (array_)?(int|bool|float)_\w+\(.*;|(var|array)\b.*::\s*(output_var|output_array|var_is_introduced)|predicate \w+\(.*\);$|array \[1\.\.\d+\] of int: X_INTRODUCED_)`)
	mpsStart       = lazy.Regexp(`(?i)^(name|objsense|rows)(\s|$)`)
	mpsRows        = lazy.Regexp(`(?i)^rows$`)
	linDeclaration = lazy.Regexp(`(?i)(^[^#\\]*\s|["'])in\b[^#\\]*\.\.`)
	lpStart        = lazy.Regexp(`(?i)^((min|max)(imum)?(\s+[^\s:]|$)|(min|max)imi[sz]e(\s*$|\s*\\|\s+[^\s:#]+\s*:))`)
	lpHeading      = lazy.Regexp(`(?i)^(subject\s+to\b|such\s+that\b|s\.t\.|(st\.?|bounds?|generals?|binary|binaries|end)$)`)
	opbStart       = lazy.Regexp(`(?i)^((min|max|soft)\s*:|[+-]?\s*\d+\s*~?\pL)`)
	opbGoal        = lazy.Regexp(`(?i)^(min|max)\s*:\s*[+-]?\d+\s+~?x\d`)
	opbEnd         = lazy.Regexp(`^[^#"']*;`)
)

// A sample is the start of a text, taken apart by lines.
type sample struct {
	statements [][]byte
	opening    []byte // the first comment, if it comes before any statement
}

func newSample(head []byte) sample {
	var s sample
	for line := range bytes.FieldsFuncSeq(bytes.Map(scan.Plain, head), func(r rune) bool { return r == '\n' || r == '\r' }) {
		switch line = bytes.TrimSpace(line); {
		case len(line) == 0:
		case line[0] != '#' && line[0] != '*' && line[0] != '\\':
			s.statements = append(s.statements, line)
		case s.opening == nil && s.statements == nil:
			s.opening = line
		}
	}
	return s
}

func (s sample) starts(sign *regexp.Regexp) bool {
	return len(s.statements) > 0 && sign.Match(s.statements[0])
}

func (s sample) has(sign *regexp.Regexp) bool { return slices.ContainsFunc(s.statements, sign.Match) }

func (s sample) opens(comment string) bool { return bytes.HasPrefix(s.opening, []byte(comment)) }

// format returns the format that the text looks like, or 0. Statements count for more than comments.
func (s sample) format() Format {
	switch {
	case s.starts(nlStart()):
		return NL
	case s.starts(mpsStart()) && s.has(mpsRows()):
		return MPS
	case s.has(fznItem()):
		return FlatZinc
	case s.has(linDeclaration()):
		return Lin
	case s.has(lpHeading()), s.starts(lpStart()):
		return LP
	case s.starts(opbStart()) && s.has(opbEnd()), s.starts(opbGoal()), s.opens("* #variable"):
		return OPB
	case s.opens(`\`):
		return LP
	case s.opens("*") && len(s.statements) == 0:
		return MPS
	}
	return 0
}

// style returns how typeset characters are read in f.
func (f Format) style() scan.Style {
	switch f {
	case Lin:
		return scan.Quoting
	case MPS:
		return scan.Fields
	default:
		return scan.Formulas
	}
}
