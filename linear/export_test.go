package linear

import "github.com/cinch-solver/cinch/linear/internal/relax"

// WithoutSeparators switches some of the separators of FullCuts off.
func WithoutSeparators(off relax.Separator) Option { return func(s *settings) { s.without = off } }

// WithSuggestions lets spoil overwrite every number that comes from the simplex.
func WithSuggestions(spoil func([]float64)) Option { return func(s *settings) { s.suggest = spoil } }

// WithBareTree has Solve skip the work at the root, so that small problems need a tree.
func WithBareTree() Option { return func(s *settings) { s.bare = true } }
