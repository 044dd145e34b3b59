package source

import (
	"iter"
	"math"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the first of the names that are the fewest edits away from name, whatever
// their case, or false if there are none. The distance is quadratic, so it sees only their start.
func Nearest(name string, names iter.Seq[string]) (nearest string, ok bool) {
	key := func(name string) string { return strings.ToLower(name[:min(len(name), 64)]) }
	target, least := key(name), math.MaxInt
	for other := range names {
		if d := levenshtein.ComputeDistance(target, key(other)); d < least {
			nearest, least = other, d
		}
	}
	return nearest, nearest != ""
}

// Unknown returns a message that name is no known thing of its kind, with the nearest that is.
func Unknown(kind, name string, names iter.Seq[string]) string {
	message := "unknown " + kind + " " + Quote(name)
	if nearest, ok := Nearest(name, names); ok {
		message += ": did you mean " + Quote(nearest) + "?"
	}
	return message
}
