// Package part names the parts of a project. The checks of a project report a fault at a [Site],
// and the readers know where each site is in the file.
package part

import (
	"fmt"

	"github.com/cinch-solver/cinch/linear/internal/source"
)

// A Kind is a kind of part, spelled for messages.
type Kind string

// The kinds.
const (
	Task     Kind = "task"
	Resource Kind = "resource"
	Link     Kind = "link"
	Row      Kind = "row"
	Stock    Kind = "stock"
	Goal     Kind = "goal"
	Project  Kind = "project"
)

// A Site is a part of a project, or one of its fields.
type Site struct {
	Kind  Kind
	Index int    // among the parts of its kind
	Mode  int    // of a task, from 1; 0 for none
	Field string // as a file spells it, or "" for the whole part
}

// At returns the site of the whole part that has this index.
func (k Kind) At(index int) Site { return Site{Kind: k, Index: index} }

// In returns the site of a field of the same part.
func (s Site) In(field string) Site { return Site{s.Kind, s.Index, s.Mode, field} }

// InMode returns the site of a whole mode of the same task. Modes count from 1.
func (s Site) InMode(mode int) Site { return Site{s.Kind, s.Index, mode, ""} }

// Describe calls the part by its name, or by its number from 1 if the name is empty.
func (s Site) Describe(name string) string {
	whole := fmt.Sprint(s.Kind, " ", source.Quote(name))
	if name == "" {
		whole = fmt.Sprint(s.Kind, " ", s.Index+1)
	}
	if s.Mode > 0 {
		return fmt.Sprint(whole, ", mode ", s.Mode)
	}
	return whole
}

// An Error is a fault in a project.
type Error struct {
	Site    Site
	Message string
}

func (e *Error) Error() string { return e.Message }

// The formats of the faults that both the readers and the checks report.
const (
	NoName        = "it has no name"
	DuplicateName = "duplicate name: %ss %d and %d both have it"
)
