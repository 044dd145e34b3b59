package linear

import (
	"maps"
	"slices"
	"strings"
)

// Clone returns a system that starts as s does, and changes independently of it.
func (s *System) Clone() *System {
	c := s.snapshot()
	// A store shortens these two when it rolls back, and then writes over their ends.
	c.model.Names, c.model.Pool = slices.Clone(s.model.Names), slices.Clone(s.model.Pool)
	for x, name := range s.model.Names {
		c.byName.Put(name, Var(x))
	}
	return c
}

// snapshot is a quick Clone that is only for reading, and not by name. It shares what s only appends to.
func (s *System) snapshot() *System {
	c := &System{
		original: s.original.clone(), model: *s.model.Fork(), labels: slices.Clip(s.labels), objective: s.objective, err: s.err,
		scales: maps.Clone(s.scales), conditions: maps.Clone(s.conditions), propagators: slices.Clip(s.propagators),
	}
	c.copyDecompositions(s)
	c.model.Low = slices.Clone(s.model.Low)
	return c
}

// unusedPrefix lengthens prefix until no row's label starts with it.
func (s *System) unusedPrefix(prefix string) string {
	underscores := -1
	for _, label := range s.labels {
		if rest, ok := strings.CutPrefix(label, prefix); ok {
			underscores = max(underscores, len(rest)-len(strings.TrimLeft(rest, "_")))
		}
	}
	return prefix + strings.Repeat("_", underscores+1)
}
