package schedule

import (
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// nameKey returns a name as a person reads it, so two names that look alike have the same key.
// Any run of blanks is one space, and none at either end. Invisible characters, the Unicode form,
// full width, ligatures, and the shape of a dash or a quote make no difference. Case does.
func nameKey(name string) string {
	if isPlain(name) {
		return name
	}
	var key strings.Builder
	afterBlank := false
	for _, c := range width.Fold.String(name) {
		if unicode.IsSpace(c) || isInvisible(c) {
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

// isPlain reports whether name is ASCII that [nameKey] has no need to change.
func isPlain(name string) bool {
	for i := range len(name) {
		if c := name[i]; c < ' ' || c >= utf8.RuneSelf-1 || c == '`' || c == ' ' && (i == 0 || i == len(name)-1 || name[i-1] == ' ') {
			return false
		}
	}
	return true
}

func isInvisible(c rune) bool {
	return !unicode.IsSpace(c) && unicode.In(c, unicode.Cc, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

// A nameIndex finds a task or a resource by a name that someone typed.
type nameIndex struct {
	names []string
	exact map[string]int
	alike map[string]int // by nameKey: the first name that has it
	twice map[string]bool
}

// add gives name the next index, and returns the index of an earlier name that looks the same, if there is one.
func (x *nameIndex) add(name string) (twin int, hasTwin bool) {
	if x.exact == nil {
		x.exact, x.alike, x.twice = map[string]int{}, map[string]int{}, map[string]bool{}
	}
	key := nameKey(name)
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

// find returns the index of the name that is spelled just so, or else of the only one that looks the same.
func (x *nameIndex) find(name string) (int, bool) {
	if i, ok := x.exact[name]; ok {
		return i, true
	}
	key := nameKey(name)
	i, ok := x.alike[key]
	return i, ok && !x.twice[key]
}

// spelling returns name as it was added, or unchanged if it is not known.
func (x *nameIndex) spelling(name string) string {
	if i, ok := x.find(name); ok {
		return x.names[i]
	}
	return name
}

// require is find with an error that suggests the nearest name.
func (x *nameIndex) require(kind partKind, name string) (int, error) {
	i, ok := x.find(name)
	if !ok {
		return 0, errors.New(unknown(string(kind), name, x.names))
	}
	return i, nil
}

func indexOf(names []string) *nameIndex {
	x := new(nameIndex)
	for _, name := range names {
		x.add(name)
	}
	return x
}

func (p *Project) taskIndex() *nameIndex {
	x := new(nameIndex)
	for _, t := range p.Tasks {
		x.add(t.Name)
	}
	return x
}

// FindTask returns the index of the task that a person means by a name: blanks, invisible characters
// and Unicode forms need not match. If there is none, the error suggests the nearest name.
func (p *Project) FindTask(name string) (int, error) { return p.taskIndex().require(taskPart, name) }

// isPlaceholder reports whether text is what people write for "nothing here": only dashes, "none" or "n/a".
func isPlaceholder(text string) bool {
	key := nameKey(text)
	return strings.Trim(key, "- ") == "" || slices.ContainsFunc([]string{"none", "(none)", "n/a"}, func(s string) bool { return strings.EqualFold(s, key) })
}
