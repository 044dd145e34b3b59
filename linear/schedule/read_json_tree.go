package schedule

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"strconv"

	"github.com/cinch-solver/cinch/linear/internal/source"
)

// A node is a JSON value with its place, which package json does not keep.
type node struct {
	word  // the text of a scalar
	kind  nodeKind
	key   word   // if it is a member of an object
	items []node // of a list or an object
}

// A nodeKind is spelled for messages.
type nodeKind string

const (
	absent     nodeKind = "" // or null
	scalarNode nodeKind = "a single value"
	listNode   nodeKind = "a list"
	objectNode nodeKind = "an object"
)

// tree returns the whole text as a JSON value.
func (r *reader) tree() node {
	if syntax, bad := errors.AsType[*json.SyntaxError](json.Unmarshal(r.text, new(json.RawMessage))); bad {
		r.fail(offset(max(syntax.Offset-1, 0)), "this is not valid JSON: %v", syntax)
		return node{}
	}
	d := json.NewDecoder(bytes.NewReader(r.text))
	d.UseNumber()
	return r.value(d)
}

// value reads the next value of a text that is valid, and so of limited depth.
func (r *reader) value(d *json.Decoder) (n node) {
	n.at = offset(len(r.text) - len(bytes.TrimLeft(r.text[d.InputOffset():], " \t\n,:")))
	token, err := d.Token()
	if err != nil {
		r.fail(n.at, "this is not valid JSON: %v", err)
	}
	switch token := token.(type) {
	case string:
		n.kind, n.text = scalarNode, token
	case json.Number:
		n.kind, n.text = scalarNode, token.String()
	case bool:
		n.kind, n.text = scalarNode, strconv.FormatBool(token)
	case json.Delim:
		if n.kind = listNode; token == '{' {
			n.kind = objectNode
		}
		for r.err == nil && d.More() {
			var key word
			if n.kind == objectNode {
				key = r.value(d).word
			}
			item := r.value(d)
			item.key = key
			n.items = append(n.items, item)
		}
		_, _ = d.Token() // the closing bracket
	}
	return n
}

// is reports whether n is of a kind. It is a fault if n is there, and of another.
func (r *reader) is(n node, kind nodeKind) bool {
	if n.kind != kind && n.kind != absent {
		r.fail(n.at, "expected %s, found %s", kind, n.kind)
	}
	return n.kind == kind
}

func (r *reader) scalar(n node) word {
	r.is(n, scalarNode)
	return n.word
}

// list returns the items of n, where a single value stands for a list of one.
func (r *reader) list(n node) []node {
	if n.kind == scalarNode {
		return []node{n}
	}
	r.is(n, listNode)
	return n.items
}

func (r *reader) names(n node) (names []string) {
	for _, item := range r.list(n) {
		names = append(names, r.scalar(item).text)
	}
	return names
}

// members returns those of an object whose keys are the user's own.
func (r *reader) members(n node) []node {
	r.is(n, objectNode)
	seen := map[string]bool{}
	for _, member := range n.items {
		if seen[member.key.text] {
			r.fail(member.key.at, "%s is given twice", source.Quote(member.key.text))
		}
		seen[member.key.text] = true
	}
	return n.items
}

// fields returns the members of an object by the known names that their keys spell.
func (r *reader) fields(n node, known ...string) map[string]node {
	r.is(n, objectNode)
	fields := make(map[string]node, len(n.items))
	for _, member := range n.items {
		i := slices.Index(known, member.key.text)
		if i < 0 {
			i = slices.IndexFunc(known, func(name string) bool { return fieldKey(name) == fieldKey(member.key.text) })
		}
		if i < 0 {
			r.fail(member.key.at, "%s", unknown("field", member.key.text, known))
			break
		}
		if _, twice := fields[known[i]]; twice {
			r.fail(member.key.at, "%s is given twice", source.Quote(known[i]))
		}
		fields[known[i]] = member
	}
	return fields
}

// part is [reader.fields] for a part of the project, whose places it keeps.
func (r *reader) part(at site, n node, known ...string) map[string]node {
	fields := r.fields(n, known...)
	r.places[at] = n.at
	for name, field := range fields {
		r.places[at.in(name)] = field.at
	}
	return fields
}

func (r *reader) moment(n node) Moment {
	if !r.is(n, scalarNode) {
		return Moment{}
	}
	return At(Time(r.integer(n.word)))
}

func (r *reader) boolean(n node) bool {
	if r.is(n, scalarNode) && n.text != "true" && n.text != "false" {
		r.fail(n.at, "expected true or false, found %s", source.Quote(n.text))
	}
	return n.text == "true"
}
