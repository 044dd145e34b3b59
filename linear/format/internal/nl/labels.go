package nl

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// labels are the names that a writer has left beside the model. Without them, a thing is called by its number in the file.
type labels struct {
	variables, rows, objectives []string
}

func (l labels) variable(x int) string  { return label(l.variables, "v", x) }
func (l labels) row(i int) string       { return label(l.rows, "c", i) }
func (l labels) objective(i int) string { return label(l.objectives, "o", i) }

func label(names []string, prefix string, i int) string {
	if 0 <= i && i < len(names) {
		return names[i]
	}
	return prefix + strconv.Itoa(i)
}

// readLabels reads STUB.col and STUB.row, where the model is STUB.nl. One that does not fit, as when it
// is left from another model, gets a warning.
func readLabels(s *scan.Scanner, h header) (l labels) {
	if s.Options.Path == "" {
		return l
	}
	stub := s.Options.Path
	for _, extension := range []string{".gz", ".nl"} {
		if own := filepath.Ext(stub); strings.EqualFold(own, extension) {
			stub = strings.TrimSuffix(stub, own)
		}
	}
	read := func(path string, least, more int) []string {
		names, err := readNames(path, least, more)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			s.Warnf(h.sizesAt, "the names in %s are not used: %v", path, err)
		}
		return names
	}
	l.variables = read(stub+".col", h.variables, h.defined)
	if names := read(stub+".row", h.rows, h.objectives); names != nil {
		l.rows, l.objectives = names[:h.rows], names[h.rows:]
	}
	return l
}

// readNames reads a file with a name on each line. It must have least, and may have some more.
func readNames(path string, least, more int) ([]string, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is no regular file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it is only read
	s, err := scan.Open(file, path)
	if err != nil {
		return nil, err
	}
	var names []string
	taken := map[string]bool{}
	for ; !s.AtEnd() && len(names)-least <= more; s.NextLine() {
		at, line := s.Pos(), s.TakeOfLine()
		if err := s.CheckName(line, at); err != nil {
			return nil, err
		}
		name := strings.TrimSpace(string(line))
		if taken[name] {
			return nil, fmt.Errorf("it has %s twice", scan.Quote(name))
		}
		if name != "" {
			names, taken[name] = append(names, name), true
		}
	}
	switch {
	case s.Err() != nil:
		return nil, s.Err()
	case len(names) < least:
		return nil, errors.New("it has too few for this model")
	case len(names)-least > more:
		return nil, errors.New("it has too many for this model")
	}
	return names, nil
}
