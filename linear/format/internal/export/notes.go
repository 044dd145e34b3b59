package export

import (
	"fmt"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// changes are the ways in which a model differs from the system that it restates.
type changes struct {
	renamed        tally
	firstRenamedTo string
	legend         []string // lines that give in full the names that were cut short

	linearized, scaled, split, dropped tally // rows
	moved, fractional                  tally // variables with a bound that became a row
	large                              tally // rows and variables

	hasUnit         bool
	scaledObjective bool
	factor          intervals.Int // of the objective
}

// A tally counts the rows or variables to which something happened.
type tally struct {
	count int
	first string
}

func (t *tally) add(name string) {
	if t.count++; t.count == 1 {
		t.first = name
	}
}

func (t *tally) String() string {
	if t.count == 1 {
		return scan.Quote(t.first)
	}
	return fmt.Sprintf("%s and %d more", scan.Quote(t.first), t.count-1)
}

// notes words the changes for a user, one line for each kind.
func (c *changes) notes() (notes []string) {
	for _, kind := range []struct {
		*tally
		what string
	}{
		{&c.renamed, "names that the format cannot hold are respelled, as in " + c.firstRenamedTo},
		{&c.linearized, "conditional rows are written as plain rows with a big M"},
		{&c.scaled, "rows with a fraction that has no decimal are multiplied to whole numbers"},
		{&c.split, "rows with two limits are written as NAME" + lowerHalf + " and NAME" + upperHalf},
		{&c.dropped, "rows that limit nothing are left out"},
		{&c.moved, "bounds that cross or reach 1e30 are written as the rows NAME" + lowerBound + " and NAME" + upperBound},
		{&c.fractional, "bounds that have no decimal are written as the rows NAME" + lowerBound + " and NAME" + upperBound},
		{&c.large, "numbers of 1e15 or more are exact here, but other solvers may round them, refuse them or take them for infinite"},
	} {
		if kind.count > 0 {
			notes = append(notes, fmt.Sprintf("%s: %v", kind.what, kind.tally))
		}
	}
	if c.hasUnit {
		notes = append(notes, "the objective's constant is the cost of a new variable, "+unitName+", which is fixed at 1")
	}
	if c.scaledObjective {
		notes = append(notes, fmt.Sprintf("the objective has a fraction with no decimal, so it is multiplied by %v: divide its value by that", c.factor))
	}
	return notes
}

// comments returns the lines that let a file be understood without its notes.
func (c *changes) comments() (lines []string) {
	if c.renamed.count > 0 {
		lines = append(lines, "In a name, ~XX is the byte with the hexadecimal code XX,", "and ~~N marks the N-th variable or row of the original model.")
	}
	lines = append(lines, c.legend...)
	if c.scaledObjective {
		lines = append(lines, fmt.Sprintf("The objective is the original one times %v.", c.factor))
	}
	return lines
}
