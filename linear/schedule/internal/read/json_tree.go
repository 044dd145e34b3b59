package read

import (
	"bytes"
	"encoding/json"
	"errors"
	"iter"
	"slices"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
)

// A node is a JSON value with its place, which package json does not keep. The items
// of a list or an object stay in the text until they are asked for, so they take no memory.
type node struct {
	word // the text of a scalar
	kind nodeKind
	key  word // if it is a member of an object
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
	if !json.Valid(r.text) {
		at, err := offset(0), json.Unmarshal(r.text, new(json.RawMessage))
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			at = offset(max(syntax.Offset-1, 0))
		}
		r.fail(at, "this is not valid JSON: %v", err)
		return node{}
	}
	n, _ := r.value(r.nextToken(0))
	return n
}

// The methods that walk the text rely on its being valid JSON.

func (r *reader) nextToken(at offset) offset {
	return offset(len(r.text) - len(bytes.TrimLeft(r.text[at:], " \t\n,:")))
}

// stringEnd returns the place after the string that starts at a quote.
func (r *reader) stringEnd(at offset) offset {
	for at++; r.text[at] != '"'; at++ {
		if r.text[at] == '\\' {
			at++
		}
	}
	return at + 1
}

// containerEnd returns the place after the list or object that starts at a bracket, and limits its items.
func (r *reader) containerEnd(start offset) offset {
	depth, items := 0, 1
	for at := start; ; at++ {
		switch r.text[at] {
		case '"':
			at = r.stringEnd(at) - 1
		case '[', '{':
			depth++
		case ',':
			if depth == 1 {
				items++
			}
		case ']', '}':
			depth--
			if depth == 0 {
				r.limit(start, items, maxItems, "items in a list or object")
				return at + 1
			}
		}
	}
}

// value returns the value that starts at a place, and the place after it.
func (r *reader) value(at offset) (n node, end offset) {
	n.at = at
	switch r.text[at] {
	case '[':
		n.kind = listNode
		return n, r.containerEnd(at)
	case '{':
		n.kind = objectNode
		return n, r.containerEnd(at)
	case '"':
		n.kind, end = scalarNode, r.stringEnd(at)
		if plain := r.text[at+1 : end-1]; bytes.IndexByte(plain, '\\') < 0 && utf8.Valid(plain) {
			n.text = string(plain)
		} else if err := json.Unmarshal(r.text[at:end], &n.text); err != nil {
			r.fail(at, "this is not valid JSON: %v", err)
		}
		return n, end
	}
	literal := r.text[at:]
	if length := bytes.IndexAny(literal, " \t\n,]}"); length >= 0 {
		literal = literal[:length]
	}
	if string(literal) != "null" {
		n.kind, n.text = scalarNode, string(literal)
	}
	return n, at + offset(len(literal))
}

// items yields those of n, up to the first fault. It is a fault if n is there, and of another kind.
func (r *reader) items(n node, kind nodeKind) iter.Seq[node] {
	return func(yield func(node) bool) {
		if !r.expect(n, kind) {
			return
		}
		for at := r.nextToken(n.at + 1); r.text[at] != ']' && r.text[at] != '}'; at = r.nextToken(at) {
			var key, item node
			if kind == objectNode {
				key, at = r.value(at)
			}
			item, at = r.value(r.nextToken(at))
			item.key = key.word
			if r.err != nil || !yield(item) {
				return
			}
		}
	}
}

// expect records a fault if n is there and of another kind. It returns whether n is of this kind.
func (r *reader) expect(n node, kind nodeKind) bool {
	if n.kind != kind && n.kind != absent {
		r.fail(n.at, "expected %s, found %s", kind, n.kind)
	}
	return n.kind == kind
}

func (r *reader) scalar(n node) word {
	r.expect(n, scalarNode)
	return n.word
}

// list yields the items of n, where a single value stands for a list of one.
func (r *reader) list(n node) iter.Seq[node] {
	if n.kind == scalarNode {
		return slices.Values([]node{n})
	}
	return r.items(n, listNode)
}

func (r *reader) names(n node) (names []string) {
	for item := range r.list(n) {
		names = append(names, r.scalar(item).text)
	}
	return names
}

// members yields those of an object whose keys are the user's own.
func (r *reader) members(n node) iter.Seq[node] {
	return func(yield func(node) bool) {
		seen := map[string]bool{}
		for member := range r.items(n, objectNode) {
			if seen[member.key.text] {
				r.fail(member.key.at, "%s is given twice", source.Quote(member.key.text))
			}
			seen[member.key.text] = true
			if !yield(member) {
				return
			}
		}
	}
}

// fields returns the members of an object by the known names that their keys spell.
func (r *reader) fields(n node, known ...string) map[string]node {
	fields := map[string]node{}
	for member := range r.items(n, objectNode) {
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
func (r *reader) part(at part.Site, n node, known ...string) map[string]node {
	fields := r.fields(n, known...)
	r.places.set(at, n.at)
	for name, field := range fields {
		r.places.set(at.In(name), field.at)
	}
	return fields
}

func (r *reader) moment(n node) Moment {
	if !r.expect(n, scalarNode) {
		return Moment{}
	}
	return momentAt(Time(r.integer(n.word)))
}

// number reads a whole number that is 0 if it is left out.
func (r *reader) number(n node) int64 { return int64(r.moment(n).Time) }

// lag reads a length of time that may be left out.
func (r *reader) lag(n node) Moment {
	if !r.expect(n, scalarNode) {
		return Moment{}
	}
	return momentAt(r.length(n.word, plain))
}

func (r *reader) boolean(n node) bool {
	if r.expect(n, scalarNode) && n.text != "true" && n.text != "false" {
		r.fail(n.at, "expected true or false, found %s", source.Quote(n.text))
	}
	return n.text == "true"
}
