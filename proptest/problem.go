package proptest

import (
	"fmt"
	"strings"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A Problem is a box and constraints over it.
type Problem struct {
	Box  []intervals.Interval // by variable
	Rows []linear.Constraint
}

// A Point is a value for each variable.
type Point []intervals.Int

// System returns p as a system whose variables are named x0, x1 and so on.
func (p Problem) System() *linear.System {
	sys := linear.NewSystem()
	for x, domain := range p.Box {
		sys.Var(fmt.Sprintf("x%d", x), domain)
	}
	for _, row := range p.Rows {
		sys.Add("", row)
	}
	return sys
}

// String writes p with a line for each variable and each row.
func (p Problem) String() string {
	var text strings.Builder
	for x, domain := range p.Box {
		fmt.Fprintf(&text, "x%d in %v\n", x, domain)
	}
	relation := map[bool]string{false: "<=", true: "<"}
	for _, row := range p.Rows {
		if lower, ok := row.Lower.Value(); ok {
			fmt.Fprintf(&text, "%v %s ", lower, relation[row.Lower.IsStrict()])
		}
		text.WriteString(sumText(row.Sum))
		if upper, ok := row.Upper.Value(); ok {
			fmt.Fprintf(&text, " %s %v", relation[row.Upper.IsStrict()], upper)
		}
		text.WriteString("\n")
	}
	return text.String()
}

// GoString is [Problem.String] on a new line. It is what rapid prints of a failing case.
func (p Problem) GoString() string { return "\n" + p.String() }

func sumText(sum linear.Expr) string {
	if len(sum) == 0 {
		return "0"
	}
	terms := make([]string, len(sum))
	for i, t := range sum {
		terms[i] = fmt.Sprintf("%v x%d", t.Coef, t.Var)
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}
