package nl

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A Sol is the content of a .sol file.
type Sol struct {
	Message        string
	Result         int
	Objective      int
	Values         linear.Values
	Duals, Reduced []linear.Number
}

// WriteSol writes the answer to the model in s, whose header it has to repeat in part.
// An answer with no numbers can also be given if that is unreadable, or s is nil.
func WriteSol(w io.Writer, s *scan.Scanner, sol Sol) error {
	var h header
	if s != nil {
		_, h = readHeader(s)
	}
	fits := func(numbers []linear.Number, n int) bool { return len(numbers) == 0 || len(numbers) == n }
	if !fits(sol.Values, h.variables) || !fits(sol.Reduced, h.variables) || !fits(sol.Duals, h.rows) {
		return fmt.Errorf("the answer does not fit a model of %d variables and %d rows", h.variables, h.rows)
	}
	out := bufio.NewWriter(w)
	printf := func(layout string, args ...any) { _, _ = fmt.Fprintf(out, layout, args...) } // Flush reports a failure

	for line := range strings.FieldsFuncSeq(sol.Message, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if strings.TrimSpace(line) == "Options" { // which, like an empty line, would end the message
			line += "."
		}
		printf("%s\n", line)
	}
	options := h.options
	if len(options) < 3 { // readers expect these, and only with them can they tell that there are no values
		options, h.vbtol = []int{1, 1, 0}, nil
	}
	count := len(options)
	if h.vbtol != nil {
		count += 2
	}
	printf("\nOptions\n%d\n", count)
	for _, n := range append(options, h.rows, len(sol.Duals), h.variables, len(sol.Values)) {
		printf("%d\n", n)
	}
	if h.vbtol != nil {
		printf("%g\n", *h.vbtol)
	}
	for _, numbers := range [][]linear.Number{sol.Duals, sol.Values} {
		for _, a := range numbers {
			printf("%s\n", double(a))
		}
	}
	printf("objno %d %d\n", max(sol.Objective, 1)-1, sol.Result)
	if h.takesSuffixes && len(sol.Reduced) > 0 {
		const name = "rc"
		printf("suffix %d %d %d 0 0\n%s\n", realSuffix, len(sol.Reduced), len(name)+1, name)
		for x, a := range sol.Reduced {
			printf("%d %s\n", x, double(a))
		}
	}
	return out.Flush()
}

// double spells the double that is nearest to a, which is all that a caller can take.
func double(a linear.Number) string {
	near, _ := new(big.Rat).SetFrac(a.Num().Big(), a.Den().Big()).Float64()
	return strings.Replace(strconv.FormatFloat(near, 'g', -1, 64), "Inf", "Infinity", 1)
}
