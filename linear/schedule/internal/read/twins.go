package read

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// warnOfTwins points at resources that may be one person under two names, who would then be booked twice.
// Names that differ only in case, accents, blanks or punctuation always count. One that
// nothing declares also counts if it is a slip away from another, or joins two others.
func (r *reader) warnOfTwins() {
	names := r.resourceNames.Names()
	for i, twin := range nearNames(names, func(i, j int) bool { return r.undeclared[names[i]] || r.undeclared[names[j]] }) {
		name, at, found := names[i], r.placeOf(part.Resource.At(i)), twin >= 0
		switch {
		case found && spelling.Key(name) == spelling.Key(names[twin]):
			r.warn(at, "the resources %s and %s look alike, and count as two, since their capacities differ", spelledOut(names[twin]), spelledOut(name))
		case found:
			r.warn(at, "%s and %s count as two resources: if they are one, spell them alike", source.Quote(names[twin]), source.Quote(name))
		case r.undeclared[name] && r.joinsResources(name):
			r.warn(at, "%s counts as a resource of its own: to name several, put commas between them", source.Quote(name))
		}
	}
}

// nearNames returns for each name the index of an earlier one that it may stand for, or -1. That one differs
// only in case, accents, blanks or punctuation or, where maySlip allows it, by a slip of the hand.
func nearNames(names []string, maySlip func(i, j int) bool) []int {
	const mostCompared = 500 // names among which slips are sought, pair by pair
	twins, words, bySkeleton := make([]int, len(names)), make([][]string, len(names)), map[string]int{}
	for i, name := range names {
		words[i] = wordsOf(name)
		skeleton := skeletonOf(words[i])
		twin, found := bySkeleton[skeleton]
		if !found && skeleton != "" {
			bySkeleton[skeleton] = i
		}
		for j := 0; !found && j < i && i < mostCompared; j++ {
			twin, found = j, maySlip(i, j) && isSlip(words[i], words[j])
		}
		twins[i] = -1
		if found {
			twins[i] = twin
		}
	}
	return twins
}

var conjunction = lazy.Regexp(` ?[&+/、] ?| (?:and|or) `)

// joinsResources reports whether name is like "Ann & Bob", where Ann or Bob is a resource.
func (r *reader) joinsResources(name string) bool {
	const mostJoined = 8
	parts := conjunction().Split(spelling.Key(name), mostJoined)
	return len(parts) > 1 && slices.ContainsFunc(parts, func(part string) bool {
		_, ok := r.resourceNames.Find(part)
		return ok
	})
}

// wordsOf returns the runs of letters and of digits in the start of a name, in lower case and without accents.
// A capital after a small letter starts a word.
func wordsOf(name string) []string {
	const longest = 256 // bytes
	var spaced []rune
	last := ' '
	for _, c := range norm.NFKD.String(spelling.Key(name[:min(len(name), longest)])) {
		switch {
		case unicode.Is(unicode.Mn, c):
			continue
		case !unicode.IsLetter(c) && !unicode.IsDigit(c):
			c = ' '
		case unicode.IsDigit(c) != unicode.IsDigit(last), unicode.IsUpper(c) && unicode.IsLower(last):
			spaced = append(spaced, ' ')
		}
		spaced, last = append(spaced, unicode.ToLower(c)), c
	}
	return strings.Fields(string(spaced))
}

// skeletonOf joins words, but keeps numbers apart: bay 1.2 is not bay 12.
func skeletonOf(words []string) string {
	var skeleton strings.Builder
	for _, w := range words {
		skeleton.WriteString(w)
		if isNumber(w) {
			skeleton.WriteByte(' ')
		}
	}
	return skeleton.String()
}

func isNumber(word string) bool { return strings.TrimFunc(word, unicode.IsDigit) == "" }

// isSlip reports whether two names differ by one slip of the hand, in one word.
// Numbers and short words are labels, as in "crew A" and "crew B", and differ on purpose.
func isSlip(a, b []string) bool {
	if len(a) != len(b) {
		return false
	}
	a, b = differingParts(a, b)
	if len(a) != 1 || isNumber(a[0]) || isNumber(b[0]) {
		return false
	}
	x, y := []rune(a[0]), []rune(b[0])
	length := max(len(x), len(y))
	x, y = differingParts(x, y)
	switch {
	case len(x)+len(y) == 1: // a letter is dropped
		return length >= 4
	case len(x) == 1 && len(y) == 1: // one is changed, perhaps for its double in another alphabet
		return length >= 5 || length > 1 && unicode.Is(unicode.Latin, x[0]) != unicode.Is(unicode.Latin, y[0])
	}
	return length >= 3 && len(x) == 2 && len(y) == 2 && x[0] == y[1] && x[1] == y[0]
}

// differingParts returns a and b without the start and the end that they share.
func differingParts[E comparable](a, b []E) ([]E, []E) {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return a, b
}
