package lp

import (
	"strings"
	"unicode"

	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/lazy"
)

// A word processor turns x-y into x–y, which is still a difference. But PuLP and the solvers
// pass on a name such as Bonn–Köln or area_m² as it is. The start of a file tells which is meant.

// typesetOperators, like the dashes, are no part of a name unless the file has typeset names.
const typesetOperators = "×·÷²³"

var (
	// The first comment of PuLP, GLPK, Pyomo, HiGHS, SCIP, Gurobi or CPLEX.
	writersBanner = lazy.Regexp(`\A\\(\* [^\r\n]* \*\\| File written by| SCIP STATISTICS| Model | LP format|ENCODING=| ?Problem name:)`)
	declarations  = lazy.Regexp(`(?im)^\s*(bounds?|gen|generals?|int|integers?|bin|binary|binaries)\s*$`)
	ending        = lazy.Regexp(`(?im)^\s*end\s*$`)
	comments      = lazy.Regexp(`\\[^\r\n]*`)
	typesetName   = `[\pL_][^\s<>=:]*[\x{2010}-\x{2015}\x{2212}\x{fe63}\x{ff0d}` + typesetOperators + `]`
	typesetLabel  = lazy.Regexp(`(?m)^\s*` + typesetName + `[^\s<>=:]*:`)
	typesetWord   = lazy.Regexp(`\s` + typesetName)
)

// HasTypesetNames reports whether a file that starts with head keeps typeset characters in its names:
// it labels or declares such a name, or a program wrote it and its declarations are not all in head.
// It must then be read in the style [scan.Fields].
func HasTypesetNames(head []byte) bool {
	isWritten := writersBanner().Match(head)
	if !isWritten && !strings.ContainsFunc(string(head), isTypeset) {
		return false
	}
	head = comments().ReplaceAll(head, nil)
	heading := declarations().FindIndex(head)
	if isWritten && (heading == nil || !ending().Match(head)) {
		return true
	}
	return typesetLabel().Match(head) || heading != nil && typesetWord().Match(head[heading[0]:])
}

func isTypeset(r rune) bool {
	return r > unicode.MaxASCII && (scan.IsDash(r) || strings.ContainsRune(typesetOperators, r))
}

var typesetNameClass = scan.NewClass(func(r rune) bool { return isNameCharacter(r) || isTypeset(r) })

// warnOfTypesetNames warns where a name may be a difference after all, since nothing declares it.
func (r *reader) warnOfTypesetNames() {
	for x, column := range r.model.Columns {
		if !column.Integer && !r.columns[x].bounded && strings.ContainsFunc(column.Name, isTypeset) {
			r.Caveatf(column.At, "%s is read as one name: an operator needs blanks round it", scan.Quote(column.Name))
		}
	}
}
