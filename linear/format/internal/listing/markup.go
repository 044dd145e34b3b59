package listing

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/lazy"
)

var (
	xmlStart  = lazy.Regexp(`^\s*<(\?xml|CPLEXSolution)`)
	jsonStart = lazy.Regexp(`^\s*\{\s*"`)
)

// A feed passes the scanner's text to a decoder a line at a time, and so knows the line that the decoder is on.
type feed struct {
	s    *scan.Scanner
	at   scan.Pos
	rest []byte // of the line
	idle int    // how many bytes the decoder has taken since it gave a token
}

var errLongToken = errors.New("a name or a value is longer than the limit of 1 MiB")

func (f *feed) Read(p []byte) (int, error) {
	if len(f.rest) == 0 {
		ahead := f.s.Ahead()
		switch {
		case len(ahead) == 0:
			return 0, io.EOF
		case f.idle > 1<<20:
			return 0, errLongToken
		case scan.AtLineEnd(ahead):
			f.s.NextLine()
			f.rest = []byte("\n")
		default:
			f.at = f.s.Pos()
			f.rest = f.s.TakeOfLine()
		}
	}
	n := copy(p, f.rest)
	f.rest, f.idle = f.rest[n:], f.idle+n
	return n, nil
}

// xml reads CPLEX's solutions and MIP starts. Of several, it reads the first.
func (r *reader) xml() error {
	in := &feed{s: r.s, at: r.s.Pos()}
	decoder := xml.NewDecoder(in)
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil } // it is UTF-8 by now
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return r.s.Errorf(in.at, "expected CPLEX's list of <variables>, but the XML ends")
		} else if err != nil {
			return r.s.Errorf(in.at, "%v", err)
		}
		in.idle = 0
		if end, ok := token.(xml.EndElement); ok && end.Name.Local == "variables" {
			return nil
		}
		element, _ := token.(xml.StartElement)
		attribute := func(name string) word {
			if i := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
				return word{element.Attr[i].Value, in.at}
			}
			return word{"", in.at}
		}
		switch element.Name.Local {
		case "header":
			r.objectiveIs(attribute("objectiveValue"))
		case "variable":
			if err := r.entry(attribute("name"), attribute("value")); err != nil {
				return err
			}
		}
	}
}

// A jsonReader reads the report of cinch solve --json, Gurobi's JSON, or one object of names and values.
type jsonReader struct {
	*reader
	in      *feed
	decoder *json.Decoder

	status    word
	hasValues bool
	flat      []word  // the names and values at the top, in turn
	variable  [2]word // Gurobi's name and value so far
}

func (r *reader) json() error {
	j := &jsonReader{reader: r, in: &feed{s: r.s, at: r.s.Pos()}}
	j.decoder = json.NewDecoder(j.in)
	j.decoder.UseNumber()
	if err := j.value(nil); err != nil {
		return err
	}
	switch {
	case j.hasValues:
		return nil
	case j.status.text != "":
		return r.none(j.status.text, j.status.at)
	case len(j.flat) == 0:
		return r.s.Errorf(j.in.at, `the JSON has no values: expected "solution" or "Vars"`)
	}
	r.Objective = linear.Limit{} // it was a variable
	for pair := range slices.Chunk(j.flat, 2) {
		if err := r.entry(pair[0], pair[1]); err != nil {
			return err
		}
	}
	return nil
}

func (j *jsonReader) token() (json.Token, error) {
	token, err := j.decoder.Token()
	j.in.idle = 0
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return nil, j.s.Errorf(j.in.at, "the JSON is faulty: %v", err)
	}
	return token, nil
}

// value reads the value that some keys lead to. An item of a list has the key "".
func (j *jsonReader) value(keys []string) error {
	const deepest = 16
	token, err := j.token()
	if err != nil {
		return err
	}
	switch token := token.(type) {
	case json.Number:
		return j.scalar(keys, word{string(token), j.in.at})
	case string:
		if slices.Equal(keys, []string{"status"}) {
			j.status = word{token, j.in.at}
			return nil
		}
		return j.scalar(keys, word{token, j.in.at})
	case json.Delim:
		if len(keys) == deepest {
			return j.s.Errorf(j.in.at, "the JSON is nested too deeply for a solution")
		}
		j.hasValues = j.hasValues || len(keys) == 1 && (keys[0] == "solution" || keys[0] == "Vars")
		return j.members(keys, token == '{')
	}
	if len(keys) == 2 && keys[0] == "solution" {
		return j.s.Errorf(j.in.at, "expected a number for %s", scan.Quote(keys[1]))
	}
	return nil
}

// members reads the rest of an object or a list.
func (j *jsonReader) members(keys []string, isObject bool) error {
	for j.decoder.More() {
		key := ""
		if isObject {
			token, err := j.token()
			if err != nil {
				return err
			}
			key, _ = token.(string)
		}
		if err := j.value(append(keys, key)); err != nil {
			return err
		}
	}
	if _, err := j.token(); err != nil || !slices.Equal(keys, []string{"Vars", ""}) {
		return err
	}
	name, value := j.variable[0], j.variable[1]
	j.variable = [2]word{}
	if name.text == "" || value.text == "" {
		return j.s.Errorf(j.in.at, `each of "Vars" needs a "VarName" and an "X"`)
	}
	return j.entry(name, value)
}

func (j *jsonReader) scalar(keys []string, w word) error {
	if len(keys) == 2 && keys[0] == "solution" {
		return j.entry(word{keys[1], w.at}, w)
	}
	switch strings.Join(keys, "/") {
	case "objective", "SolutionInfo/ObjVal":
		j.objectiveIs(w)
	case "Vars//VarName":
		j.variable[0] = w
	case "Vars//X":
		j.variable[1] = w
	}
	if len(keys) == 1 && len(j.flat) <= 2*j.model.Size { // one more than fits is enough to show a fault
		j.flat = append(j.flat, word{keys[0], w.at}, w)
	}
	return nil
}
