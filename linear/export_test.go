package linear

import "github.com/cinch-solver/cinch/linear/internal/separate"

// WithoutSeparators switches some of the separators of FullCuts off.
func WithoutSeparators(off separate.Separator) Option { return func(s *settings) { s.without = off } }

// WithSuggestions lets spoil overwrite every number that comes from the simplex.
func WithSuggestions(spoil func([]float64)) Option { return func(s *settings) { s.suggest = spoil } }

// WithBareTree has Solve skip the work at the root, so that small problems need a tree.
func WithBareTree() Option { return func(s *settings) { s.bare = true } }

// Mistranslated returns a system that was written as s was, but whose solver reads other instead.
// It stands for any fault between the caller's rows and the search.
func (s *System) Mistranslated(other *System) *System {
	faulty := other.Clone()
	faulty.original = s.original.clone()
	return faulty
}
