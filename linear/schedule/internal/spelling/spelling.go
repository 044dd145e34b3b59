// Package spelling matches names as a person reads them, and keeps them text in a spreadsheet.
package spelling

import (
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/cinch-solver/cinch/linear/internal/source"
)

// Key returns a name as a person reads it, so two names that look alike have the same key.
// Any run of blanks is one space, and none at either end. Invisible characters, the Unicode form,
// full width, ligatures, and the shape of a dash or a quote make no difference. Case does.
func Key(name string) string {
	if isPlain(name) {
		return name
	}
	var key strings.Builder
	afterBlank := false
	for _, c := range width.Fold.String(name) {
		if unicode.IsSpace(c) || IsInvisible(c) {
			afterBlank = afterBlank || unicode.IsSpace(c)
			continue
		}
		if afterBlank && key.Len() > 0 {
			key.WriteByte(' ')
		}
		afterBlank = false
		switch {
		case unicode.Is(unicode.Pd, c), c == '−':
			key.WriteByte('-')
		case strings.ContainsRune("‘’ʼ´`′", c):
			key.WriteByte('\'')
		case strings.ContainsRune("“”„″", c):
			key.WriteByte('"')
		case 'ﬀ' <= c && c <= 'ﬆ', strings.ContainsRune("…µĳĲ", c):
			// NFKC for all would also make m² and m2 one name.
			key.WriteString(norm.NFKC.String(string(c)))
		default:
			key.WriteRune(c)
		}
	}
	return norm.NFC.String(key.String())
}

// isPlain reports whether name is ASCII that [Key] has no need to change.
func isPlain(name string) bool {
	for i := range len(name) {
		if c := name[i]; c < ' ' || c >= utf8.RuneSelf-1 || c == '`' || c == ' ' && (i == 0 || i == len(name)-1 || name[i-1] == ' ') {
			return false
		}
	}
	return true
}

// IsInvisible reports whether c is neither a blank nor drawn.
func IsInvisible(c rune) bool {
	return !unicode.IsSpace(c) && unicode.In(c, unicode.Cc, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

// An Index numbers names in the order in which they are added, and finds them by what someone typed.
// The zero value is empty.
type Index struct {
	names []string
	exact map[string]int
	alike map[string]int  // by Key: the first name that has it
	twice map[string]bool // the keys that several names have
}

// Add gives name the next index, and returns the index of an earlier name that looks the same, if there is one.
func (x *Index) Add(name string) (twin int, hasTwin bool) {
	if x.exact == nil {
		x.exact, x.alike, x.twice = map[string]int{}, map[string]int{}, map[string]bool{}
	}
	key := Key(name)
	twin, hasTwin = x.alike[key]
	if hasTwin {
		x.twice[key] = true
	} else {
		x.alike[key] = len(x.names)
	}
	x.exact[name] = len(x.names)
	x.names = append(x.names, name)
	return twin, hasTwin
}

// Find returns the index of the name that is spelled just so, or else of the only one that looks the same.
func (x *Index) Find(name string) (int, bool) {
	if i, ok := x.exact[name]; ok {
		return i, true
	}
	key := Key(name)
	i, ok := x.alike[key]
	return i, ok && !x.twice[key]
}

// Respell returns name as it was added, or unchanged if it is not known.
func (x *Index) Respell(name string) string {
	if i, ok := x.Find(name); ok {
		return x.names[i]
	}
	return name
}

// Require is Find with an error that names the kind of thing, and suggests the nearest name.
func (x *Index) Require(kind, name string) (int, error) {
	i, ok := x.Find(name)
	if !ok {
		return 0, errors.New(source.Unknown(kind, name, slices.Values(x.names)))
	}
	return i, nil
}

// IndexOf returns an index of names.
func IndexOf(names []string) *Index {
	x := new(Index)
	for _, name := range names {
		x.Add(name)
	}
	return x
}

// Names returns the names by index. The caller must not change them.
func (x *Index) Names() []string { return x.names }

// FindExact returns the index of the name that is spelled just so.
func (x *Index) FindExact(name string) (int, bool) {
	i, ok := x.exact[name]
	return i, ok
}
