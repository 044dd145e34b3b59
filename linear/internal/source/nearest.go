package source

import (
	"iter"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the name that was most likely meant by a mistyped one, or false if none is
// within a slip of it. Of equally near names it returns the first.
//
// Letter case, blanks, hyphens and underscores are free. Beyond that, a slip is one edit in a name
// of 3 characters or more, two from 8 and three from 16. An edit adds, drops or changes a
// character; a lone swap of two neighbours is one too.
func Nearest(name string, names iter.Seq[string]) (nearest string, ok bool) {
	typed, least := spelling(name), 0
	for other := range names {
		if edits, isSlip := slip(typed, spelling(other)); isSlip && (!ok || edits < least) {
			nearest, least, ok = other, edits, true
		}
	}
	return nearest, ok
}

// spelling returns the characters of name that count. The edit distance is quadratic, so these are only its start.
func spelling(name string) []rune {
	const longest = 128 // bytes
	return []rune(strings.Map(func(r rune) rune {
		if r == '_' || r == '-' || unicode.IsSpace(r) {
			return Dropped
		}
		return unicode.ToLower(r)
	}, name[:min(len(name), longest)]))
}

// slip returns the number of edits between a and b, and whether that is few enough for a slip.
func slip(a, b []rune) (edits int, ok bool) {
	allowed := 0
	for _, length := range [...]int{3, 8, 16} {
		if max(len(a), len(b)) >= length {
			allowed++
		}
	}
	switch {
	case min(len(a), len(b)) == 0, max(len(a)-len(b), len(b)-len(a)) > allowed:
		return 0, false
	case isSwap(a, b):
		edits = 1
	default:
		edits = levenshtein.ComputeDistance(string(a), string(b))
	}
	return edits, edits <= allowed
}

// isSwap reports whether a becomes b when two neighbours that differ change places.
func isSwap(a, b []rune) bool {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && string(a[i+2:]) == string(b[i+2:])
		}
	}
	return false
}

// Unknown returns a message that name is no known thing of its kind, with the [Nearest] that is, if there is one.
func Unknown(kind, name string, names iter.Seq[string]) string {
	message := "unknown " + kind + " " + Quote(name)
	if nearest, ok := Nearest(name, names); ok {
		message += ": did you mean " + Quote(nearest) + "?"
	}
	return message
}
