package lp

import (
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A section is a part of a file, which a heading opens.
type section uint8

const (
	none section = iota
	minimize
	maximize
	rows
	bounds
	general
	binary
	semi
	sos
	end
	unsupported
)

// sectionOf returns the section of a heading, whose words are separated by one space.
func sectionOf(word []byte) section {
	var lower [len("general constraints")]byte
	if len(word) > len(lower) {
		return none
	}
	for i, c := range word {
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		lower[i] = c
	}
	switch string(lower[:len(word)]) {
	case "min", "minimize", "minimise", "minimum":
		return minimize
	case "max", "maximize", "maximise", "maximum":
		return maximize
	case "subject to", "such that", "st", "s.t.", "st.", "lazy constraints", "user cuts":
		return rows
	case "bound", "bounds":
		return bounds
	case "gen", "general", "generals", "int", "integer", "integers":
		return general
	case "bin", "binary", "binaries":
		return binary
	case "semi", "semis", "semi-continuous":
		return semi
	case "sos":
		return sos
	case "end":
		return end
	case "general constraints", "general constraint", "pwlobj", "gencons":
		return unsupported
	}
	return none
}

// next reads a token.
func (r *reader) next() error { return r.advance(false) }

// advance reads a token, which may come straight after a limit.
func (r *reader) advance(afterLimit bool) error {
	if err := r.lex(); err != nil || r.kind != name {
		return err
	}
	if !r.startsLine && !afterLimit && !r.headingMayShareLine() {
		return nil
	}
	if !r.twoWordHeading() {
		if r.section = sectionOf(r.text); r.section == none || r.keywordIsName() {
			return nil
		}
	}
	r.kind = heading
	r.ended = r.ended || r.section == end
	r.runsOn = r.runsOn || !r.startsLine
	return nil
}

// headingMayShareLine reports whether the current word may be a heading though it does not start its line.
func (r *reader) headingMayShareLine() bool {
	if r.current == general || r.current == binary { // where any word could be a variable
		return r.runsOn || r.AtEnd()
	}
	return r.previous.kind == name
}

// skipHeadingsTail moves past what may follow a heading of two words: a colon, or Gurobi's degree of laziness.
func (r *reader) skipHeadingsTail() {
	ahead := r.SkipBlanks()
	isDegree := r.text[0]|0x20 == 'l' && len(ahead) > 1 && '1' <= ahead[0] && ahead[0] <= '3' && scan.AtLineEnd(ahead[1:])
	if isDegree || len(ahead) > 0 && ahead[0] == ':' {
		r.Advance(1)
	}
}

// twoWordHeading takes in the next word, if that makes a heading of the current one.
func (r *reader) twoWordHeading() bool {
	ahead := r.Ahead()
	if r.lineBreak || len(ahead) == 0 {
		return false
	}
	first, n := len(r.text), nameClass.Len(ahead)
	switch {
	case n > 0:
		r.text = append(r.text, ' ')
	case ahead[0] == '-':
		n = 1 + nameClass.Len(ahead[1:])
	default:
		return false
	}
	r.text = append(r.text, ahead[:n]...)
	if r.section = sectionOf(r.text); r.section == none {
		r.text = r.text[:first]
		return false
	}
	r.Advance(n)
	r.skipHeadingsTail()
	r.skipSpace()
	return true
}

// keywordIsName reports whether a keyword that starts a line stands for a variable.
// Writers do not rename one that is called end or bin, and to take it for a heading
// could change the model unnoticed.
func (r *reader) keywordIsName() bool {
	ahead := r.Ahead()
	if r.current == none {
		return false
	}
	follower, _ := symbol(ahead)
	opensRows := r.section == rows && r.current != rows // a row may follow on the same line
	if follower.isComparison() || follower.isSign() && !r.lineBreak && r.current <= rows && !opensRows {
		return true
	}
	_, known := r.model.Lookup(r.text)
	if scan.Is(r.text, "int") {
		return known || r.previous.kind.isSign() || follower.isSign() || r.intIsNewName(ahead)
	}
	if !known {
		return false
	}
	if r.section == end {
		return len(ahead) > 0 || r.at.Column > r.indent
	}
	if r.at.Column > r.indent || !r.lineBreak && scan.Is(ahead[:nameClass.Len(ahead)], "free") {
		return true
	}
	r.Warnf(r.at, "%s is read as a heading, though a variable has that name: indent it to mean the variable", scan.Quote(r.text))
	return false
}

// intIsNewName reports whether the word int stands for a variable that has not appeared yet. Only some
// readers reserve it, so writers use it freely, and it is a variable wherever the section can take one.
func (r *reader) intIsNewName(ahead []byte) bool {
	switch r.current {
	case minimize, maximize:
		return r.previous.kind != name
	case bounds:
		return r.previous.kind.isComparison() || scan.Is(ahead[:nameClass.Len(ahead)], "free")
	case general, binary:
		if r.at.Column > r.indent {
			return true
		}
		r.Warnf(r.at, "%s is read as a heading: indent it to mean a variable", scan.Quote(r.text))
		return false
	default:
		return false
	}
}
