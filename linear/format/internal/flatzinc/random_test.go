package flatzinc

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A writer makes up a model over the integers x0 to x3 and the Booleans b0 to b2.
type writer struct{ *rand.Rand }

func (w *writer) within(low, high int) string { return strconv.Itoa(low + w.IntN(high-low+1)) }

func list(n int, element func() string) string {
	elements := make([]string, n)
	for i := range elements {
		elements[i] = element()
	}
	return strings.Join(elements, ",")
}

func (w *writer) set() string {
	if w.IntN(3) == 0 {
		return "{" + list(w.IntN(6), func() string { return w.within(-3, 5) }) + "}"
	}
	low := w.IntN(5) - 3
	return fmt.Sprintf("%d..%s", low, w.within(max(low, 0), 4))
}

func (w *writer) value(p param) string {
	switch isVar := p.mayVar && w.IntN(5) > 0; {
	case p.kind == boolKind && isVar:
		return "b" + w.within(0, 2)
	case p.kind == boolKind:
		return strconv.FormatBool(w.IntN(2) == 0)
	case isVar:
		return "x" + w.within(0, 3)
	case w.IntN(2) == 0:
		return w.within(-1, 1)
	}
	return w.within(-3, 4)
}

func (w *writer) call(f form) string {
	n, params := w.IntN(5), f.params
	if f.reification != plain || slices.Contains(connectives, f.spelling) && w.IntN(4) > 0 {
		params = append(slices.Clip(params), oneBool)
	}
	var args []string
	for _, p := range params {
		switch p.shape {
		case scalarShape:
			args = append(args, w.value(p))
		case arrayShape:
			args = append(args, "["+list(n, func() string { return w.value(p) })+"]")
		default:
			args = append(args, w.set())
		}
	}
	constants := func(n, low, high int) string {
		return "[" + list(n, func() string { return w.within(low, high) }) + "]"
	}
	switch f.name {
	case "cinch_table":
		args[1] = constants(n*w.IntN(12), -1, 2)
	case "cinch_regular":
		args = append(args[:1], "[2,0,1]", constants(9, 0, 3), w.within(1, 3), constants(w.IntN(4), 1, 3))
	}
	return fmt.Sprintf("constraint %s(%s)%s;\n", f.spelling, strings.Join(args, ","), [...]string{"", " :: domain"}[w.IntN(2)])
}

// definition returns a call that may let a variable be replaced.
func (w *writer) definition() string {
	switch w.IntN(3) {
	case 0:
		return fmt.Sprintf("constraint int_lin_eq([%s,%d],[x%d,x%d],%s);\n", w.within(-2, 2), 1-2*w.IntN(2), w.IntN(4), w.IntN(4), w.within(-1, 2))
	case 1:
		return fmt.Sprintf("constraint int_%s_reif(x%d,%s,b%d);\n", [...]string{"eq", "ne", "le", "lt"}[w.IntN(4)], w.IntN(4), w.within(-1, 3), w.IntN(3))
	}
	return w.call(forms[[...]string{"bool2int", "bool_not", "bool_eq", "int_eq"}[w.IntN(4)]])
}

// model returns one with these calls.
func (w *writer) model(calls string) string {
	var text strings.Builder
	annotations := [...]string{" :: output_var", " :: output_var", " :: var_is_introduced"}
	for i := range 4 {
		fmt.Fprintf(&text, "var %s: x%d%s;\n", w.set(), i, annotations[w.IntN(3)])
	}
	for i := range 3 {
		fmt.Fprintf(&text, "var bool: b%d%s;\n", i, annotations[w.IntN(3)])
	}
	text.WriteString(list(w.IntN(4), w.definition) + calls)
	goal := [...]string{"satisfy", "minimize x0", "maximize x1"}[w.IntN(3)]
	choice := slices.Sorted(maps.Keys(varChoices))[w.IntN(len(varChoices))]
	fmt.Fprintf(&text, "solve :: seq_search([int_search([x2,3,x0],%s,indomain_max,complete), warm_start([x1],[2])]) %s;", choice, goal)
	return strings.ReplaceAll(text.String(), "\n,", "\n")
}

// solutionsOf calls visit with each point that keeps the program as it was written.
func solutionsOf(p point, visit func(point)) {
	if len(p.values) == len(p.vars) {
		if p.isSolution() {
			visit(p)
		}
		return
	}
	members, _ := p.vars[len(p.values)].values.members(100)
	for _, n := range members {
		solutionsOf(point{p.program, append(p.values, linear.Int(n))}, visit)
	}
}

func shownOf(p point) string {
	var shown []linear.Number
	for _, o := range p.outputs {
		shown = append(shown, p.of(o.value))
	}
	return fmt.Sprint(shown)
}

// requireEnumerated compares the solutions and the optimum of a model, read in both ways, with those of enumeration.
func requireEnumerated(t require.TestingT, text string) {
	task, err := ReadTask(scan.FromString(text))
	require.NoError(t, err, text)
	want, objectives := map[string]bool{}, []linear.Number(nil)
	solutionsOf(point{program: task.compiled.program}, func(p point) {
		want[shownOf(p)], objectives = true, append(objectives, p.at(p.objective))
	})
	var got []string
	for solution, err := range linear.Distinct(context.Background(), task.System, task.Shown, linear.WithBranching(task.Branchings...)) {
		require.NoError(t, err, text)
		got = append(got, shownOf(task.compiled.pointOf(solution.Values())))
	}
	slices.Sort(got)
	require.Equal(t, slices.Sorted(maps.Keys(want)), got, text)

	named, lines, err := Read(scan.FromString(text))
	require.NoError(t, err, text)
	require.Len(t, lines, named.NumRows())
	for _, sys := range []*linear.System{task.System, named} {
		answer, err := linear.Solve(context.Background(), sys, linear.WithThreads(1))
		require.NoError(t, err, text)
		require.Equal(t, len(want) == 0, answer.Status == linear.Infeasible, text)
		if len(want) > 0 && task.Optimizes {
			best := slices.MinFunc(objectives, linear.Number.Cmp)
			if sys.Objective().Maximize {
				best = slices.MaxFunc(objectives, linear.Number.Cmp)
			}
			require.Equal(t, best.String(), answer.Objective.String(), text)
		}
	}
}

func newWriter(t *rapid.T) *writer {
	return &writer{Rand: rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))}
}

func TestPredicatesAgreeWithEnumeration(t *testing.T) {
	var spellings []string
	for _, name := range slices.Sorted(maps.Keys(forms)) {
		switch {
		case strings.Contains(name, "float"):
		case forms[name].state == nil: // it has one spelling and not three, and more that can go wrong
			spellings = append(spellings, slices.Repeat([]string{name}, 5)...)
		default:
			spellings = append(spellings, name)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		w := newWriter(t)
		for range 20 {
			if call := w.call(forms[spellings[w.IntN(len(spellings))]]); !strings.Contains(call, "cinch_table([]") {
				requireEnumerated(t, w.model(call))
			}
		}
	})
}

func TestCliquesAgreeWithEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w, calls := newWriter(t), ""
		for range 1 + w.IntN(3) {
			shifts := [4]int{0, w.IntN(3), w.IntN(2), -w.IntN(2)}
			for pair := range 16 {
				if i, j, sign := pair/4, pair%4, 1-2*w.IntN(2); i < j && w.IntN(15) > 0 {
					calls += fmt.Sprintf("constraint int_lin_ne([%d,%d],[x%d,x%d],%d);\n", sign, -sign, i, j, sign*(shifts[j]-shifts[i]))
				}
			}
		}
		requireEnumerated(t, w.model(calls))
	})
}

func TestCellsAgreeWithEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := newWriter(t)
		requireEnumerated(t, w.model(fmt.Sprintf("constraint int_lin_eq([%s,1,-1],[x0,x1,x2],%s) :: domain;\n", w.within(-6, 6), w.within(-2, 2))))
	})
}
