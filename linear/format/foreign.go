package format

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
)

// A foreign is a format that cinch does not read, but can name.
type foreign struct {
	name       string
	advice     string
	extensions string // with blanks between
	sign       string // a pattern for a line with no blanks round it
	opening    bool   // the sign must be on the first line that is no comment
}

const (
	exportIt = "have it written as LP or MPS"
	lpSolve  = "lp_solve's LP format"
)

// foreigns is in order of precedence: where two languages share a sign, the one with a sign of its own comes first.
var foreigns = []foreign{
	{"a solution", "give the model first, as in cinch verify MODEL SOLUTION", ".sol .mst", `^(=obj= |solution status: |Model status$|\w.* - objective value |name,value$)`, true},
	{"a VIPR certificate", "give the model first, as in cinch verify MODEL CERTIFICATE", ".vipr", `^VER 1\.\d$`, true},
	{"OSiL, an XML format", exportIt, ".osil", `^(<\?xml.*)?<osil\b`, false},
	{"XCSP, an XML format", exportIt, "", `^(<\?xml.*)?<instance\b.*XCSP`, false},
	{"an HTML page", "download the file itself", ".html .htm", `(?i)^<(!doctype html|html)`, true},
	{"XML", exportIt, ".xml", `^<[?!\pL]`, true},
	{"JSON", "for a project use cinch schedule; for a model, " + exportIt, ".json", `^(\{\s*("|$)|\[\s*(\{|$))`, true},
	{"DIMACS", "write the problem as OPB, LP or MPS", ".cnf .wcnf .dimacs .col", `^p\s+(w?cnf|sat|edge|col|min|max|sp|asn)\s+\d`, false},
	{"GLPK's own format", "convert it with glpsol --glp FILE --check --wlp OUT", ".glp", `^p (lp|mip) (min|max) \d`, false},
	{"SCIP's CIP format", "have SCIP write it as LP or MPS", ".cip", `^STATISTICS$`, true},
	{"SMT-LIB", exportIt, ".smt2", `^\((set-logic|declare-(fun|const)) `, false},
	{"MiniZinc", `run "cinch setup minizinc", and then "minizinc --solver cinch"`, ".mzn .dzn", `^(solve\s+(::|satisfy|m(in|ax)imize)|constraint\s.*;|include\s+".*\.mzn"|var\s+(int|bool|float|\S+\.\.\S+)\s*:)`, false},
	{"GAMS", "have GAMS's CONVERT write it as MPS", ".gms", `(?i)(^solve\s.*\busing\s|\s=[elg]=\s.*;|^\w+(\(.*\))?\s*\.\.\s.*=[elg]=|^((positive|binary|integer|free)\s+variables?|equations?)\s.*;|^\$(title|ontext))`, false},
	{"ZIMPL", "convert it with zimpl -t lp FILE", ".zpl", `^(subto\s+\w+\s*:|(var|param)\s+\w+\[)`, false},
	{"OPL", exportIt, "", `^dvar\s+\w+`, false},
	{"Mosel", exportIt, ".mos", `^end-(model|declarations)$`, false},
	{"MathProg or AMPL", "convert it with glpsol --math FILE --check --wlp OUT", ".mod .ampl .gmpl .dat .run", `^(var|param|set)\s+\pL.*(;|:=)`, false},
	{lpSolve, "convert it with lp_solve -S3 -parse FILE -wfmps OUT", "", `(?i)^(int|bin|sec|sin|free)\s+\pL[^#]*;`, false},
	{"LINGO or LINDO", exportIt, ".lg4 .lng .ltx", `(?i)^(model:$|m(ax|in)\s*=.*;|@(gin|bin|for)\s*\(|gin\s+\w+$)`, false},
	{"a Python program", "have it write its model as LP or MPS", ".py", `^(import \w+|from [\w.]+ import )`, false},
	{"a table", "for a project, use cinch schedule", ".csv .tsv", "", false},
	{"a scheduling instance", "use cinch schedule", ".sm .mm .rcp .fjs .jss", "", false},
}

// foreignSigns compiles the signs, which a run that reads its input never needs.
var foreignSigns = sync.OnceValue(func() (signs []*regexp.Regexp) {
	for _, other := range foreigns {
		signs = append(signs, regexp.MustCompile(other.sign))
	}
	return signs
})

// Without a declaration, lp_solve's format shows only in being nearly, but not, OPB.
var (
	lpSolveGoal  = lazy.Regexp(`(?i)^(/\*.*\*/\s*)?(min|max)(imi[sz]e)?\s*:`)
	lpSolveTerms = lazy.Regexp(`^/[*/]|^[^:]*:.*[<>=].*;|\d\*?\pL.*;`)
)

// foreignOf returns the foreign format of a text that the reader of f has refused, or false if it seems to be in none.
func foreignOf(name string, f Format, start sample) (foreign, bool) {
	if named, _ := ByName(name); f == FlatZinc && (named == 0 || named == f) { // it has the signs of MiniZinc, of which it is a part
		return foreign{}, false
	}
	for i, other := range foreigns {
		if sign := foreignSigns()[i]; other.sign != "" && (start.starts(sign) || !other.opening && start.has(sign)) {
			return other, true
		}
	}
	if start.has(lpSolveGoal()) && start.has(opbEnd()) && !start.has(linDeclaration()) && !start.opens("* #variable") {
		named, _ := ByName(name)
		if named != OPB && (start.has(lpSolveTerms()) || f == LP && !start.starts(opbGoal())) {
			return foreigns[slices.IndexFunc(foreigns, func(other foreign) bool { return other.name == lpSolve })], true
		}
	}
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
	for _, other := range foreigns {
		if slices.Contains(strings.Fields(other.extensions), extension) && (f == Lin || start.format() != f) {
			return other, true
		}
	}
	return foreign{}, false
}

// refuseForeign returns an error that names the format of a text that the reader of f has refused with err,
// or nil if the text seems to be no more than faulty.
func refuseForeign(name string, f Format, start sample, err error) error {
	other, ok := foreignOf(name, f, start)
	fault, isFault := errors.AsType[*Error](err)
	if !ok || !isFault {
		return nil
	}
	message := fmt.Sprintf("this looks like %s, which cinch does not read as a model: %s", other.name, other.advice)
	if start.format() == f && (f == MPS || f == Lin && strings.HasSuffix(strings.ToLower(name), ".lin")) {
		fault.Message += "; " + message // it has the signs of both
		return fault
	}
	return &Error{File: name, Line: 1, Column: 1, Message: message}
}
