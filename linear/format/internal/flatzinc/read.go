// Package flatzinc reads FlatZinc, the flat language to which MiniZinc compiles a model for a solver.
//
// The parser makes a program of the text. The compiler binds each of its variables to a literal or a view, and
// posts each call through package constraints. What the calls mean is written a second time, to check solutions.
package flatzinc

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// Read returns the system and, by row, the line that the row comes from.
// The system has each variable that is shown or that MiniZinc did not introduce.
func Read(s *scan.Scanner) (*linear.System, []int, error) {
	c, err := compile(s, false)
	if err != nil {
		return nil, nil, err
	}
	if i := slices.IndexFunc(c.vars, func(v variable) bool { return v.kind == floatKind }); i >= 0 && !s.Options.Reals {
		return nil, nil, s.Errorf(scan.Pos{Line: c.vars[i].line, Column: 1}, "%s is a float, and only integer variables are allowed here", scan.Quote(c.vars[i].name))
	}
	advice := advice{hint: linear.Hint{}}
	c.follow(&advice, c.search)
	s.Initial = map[string]linear.Number{}
	for x, value := range advice.hint {
		s.Initial[c.Name(x)] = value
	}
	c.mark(0)
	return c.System, c.lines, nil
}

// A Task is a model as MiniZinc hands it to a solver.
type Task struct {
	// System is made for the search alone: a variable of the file may be missing from it.
	System *linear.System
	// Optimizes is false if any solution will do.
	Optimizes bool
	// Branchings and Hint are what the search annotations say.
	Branchings []linear.Branching
	Hint       linear.Hint
	// Shown are the variables that settle the output. Two solutions that differ on them are printed differently.
	Shown []linear.Var

	compiled *compiler
}

// ReadTask reads a model for MiniZinc's solver protocol.
func ReadTask(s *scan.Scanner) (*Task, error) {
	c, err := compile(s, true)
	if err != nil {
		return nil, err
	}
	advice := advice{hint: linear.Hint{}}
	c.follow(&advice, c.search)
	t := &Task{System: c.System, Optimizes: c.goal != satisfy, Branchings: advice.branchings, Hint: advice.hint, compiled: c}
	for id, v := range c.vars {
		if !v.isShown {
			continue
		}
		if shown := c.view(atom{n: int64(id), isVar: true}); !shown.isConstant() {
			t.Shown = append(t.Shown, shown.x)
		}
	}
	slices.Sort(t.Shown)
	t.Shown = slices.Compact(t.Shown)
	return t, nil
}

// Output returns the lines in which MiniZinc expects a solution of t.System, without the line of dashes.
func (t *Task) Output(values linear.Values) string {
	var text strings.Builder
	for _, o := range t.compiled.outputs {
		text.WriteString(o.name + " = ")
		if o.value.shape == arrayShape {
			fmt.Fprintf(&text, "array%dd(", len(o.indexes))
			for _, indexes := range o.indexes {
				fmt.Fprintf(&text, "%d..%d, ", indexes.first, indexes.last)
			}
			text.WriteString("[")
		}
		for i, a := range o.value.atoms {
			if i > 0 {
				text.WriteString(", ")
			}
			text.WriteString(t.spell(a, values))
		}
		if o.value.shape == arrayShape {
			text.WriteString("])")
		}
		text.WriteString(";\n")
	}
	return text.String()
}

// spell writes a value as MiniZinc reads it. Its floats are doubles, so a fraction becomes the nearest of those.
func (t *Task) spell(a atom, values linear.Values) string {
	var value linear.Number
	if a.isVar {
		value = t.compiled.bindings[a.id()].valueAt(values)
	} else {
		value = t.compiled.number(a)
	}
	switch a.kind {
	case boolKind:
		return strconv.FormatBool(value.Sign() != 0)
	case intKind:
		return value.String()
	default:
		nearest, _ := new(big.Rat).SetFrac(value.Num().Big(), value.Den().Big()).Float64()
		text := strconv.FormatFloat(nearest, 'g', -1, 64)
		if !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
		return text
	}
}
