package presolve

import "context"

// An Effort says how hard [Reduce] tries.
type Effort uint8

// The efforts.
const (
	Quick    Effort = iota // for a problem that will only be searched briefly
	Thorough               // for a main search
)

// Reduce returns a smaller problem with the same optimum, or p itself.
func Reduce(_ context.Context, p *Problem, _ Effort) *Problem { return p }
