package chart

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// pixels is a length in a picture, or a place from its top or left edge.
type pixels float64

// String gives a tenth of a pixel, which is finer than the eye.
func (p pixels) String() string {
	return strings.TrimSuffix(fmt.Sprintf("%.1f", float64(p)), ".0")
}

// A paint is the attributes that give a shape or a text its look. It is never made from a user's text.
type paint string

// A canvas writes SVG. Its writer keeps the first error for Flush.
type canvas struct{ *bufio.Writer }

func (c canvas) markup(layout string, args ...any) { _, _ = fmt.Fprintf(c, layout, args...) }

// words writes s as character data, whatever it holds.
func (c canvas) words(s string) { _ = xml.EscapeText(c, []byte(visible(s))) }

func (c canvas) text(x, y, size pixels, look paint, s string) {
	c.markup(`<text x="%v" y="%v" font-size="%v" %s>`, x, y, size, look)
	c.words(s)
	c.markup("</text>\n")
}

func (c canvas) rect(x, y, w, h pixels, look paint) {
	c.markup(`<rect x="%v" y="%v" width="%v" height="%v" %s/>`+"\n", x, y, w, h, look)
}

func (c canvas) path(look paint, layout string, args ...any) {
	c.markup(`<path d="%s" %s/>`+"\n", fmt.Sprintf(layout, args...), look)
}

func (c canvas) diamond(x, y, radius pixels, look paint) {
	c.path(look, "M%v %vl%[3]v %[3]v -%[3]v %[3]v -%[3]v -%[3]vz", x, y-radius, radius)
}

// titled groups what draw draws under a title, which a browser shows as a tooltip.
func (c canvas) titled(title string, draw func()) {
	c.markup("<g><title>")
	c.words(title)
	c.markup("</title>\n")
	draw()
	c.markup("</g>\n")
}

// visible turns line breaks into spaces, and marks the characters that XML forbids or that would reorder a line.
func visible(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case r == '\u200e' || r == '\u200f' || r == '\u061c': // marks of direction, which act only as a letter would
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

// advance estimates the width of r at a font size of 1. The viewer chooses the font, so it errs on the wide side.
func advance(r rune) pixels {
	switch kind := width.LookupRune(r).Kind(); {
	case unicode.In(r, unicode.Mn, unicode.Cf):
		return 0
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth || strings.ContainsRune("MWmw@%…\uFFFD", r):
		return 1
	case strings.ContainsRune(" fijlrt.,:;'!|()I/", r):
		return 0.34
	case unicode.IsUpper(r):
		return 0.74
	}
	return 0.58
}

func textWidth(s string, size pixels) (total pixels) {
	for _, r := range visible(s) {
		total += advance(r) * size
	}
	return total
}

// shorten makes s fit in room. It drops the middle, since names often differ only at their ends.
func shorten(s string, size, room pixels) string {
	if textWidth(s, size) <= room {
		return s
	}
	runes := []rune(visible(s))
	room = room/size - advance('…')
	head, tail := 0, len(runes)
	for used := pixels(0); used+advance(runes[head]) <= room*2/3; head++ {
		used += advance(runes[head])
	}
	for used := pixels(0); used+advance(runes[tail-1]) <= room/3; tail-- {
		used += advance(runes[tail-1])
	}
	return string(runes[:head]) + "…" + string(runes[tail:])
}

// firstWords returns s if it fits in room, or else as many of its words as do, which may be none.
func firstWords(s string, size, room pixels) (fitting string) {
	if textWidth(s, size) <= room {
		return s
	}
	for i, r := range s {
		if r == ' ' {
			if textWidth(s[:i]+"…", size) > room {
				break
			}
			fitting = s[:i] + "…"
		}
	}
	return fitting
}
