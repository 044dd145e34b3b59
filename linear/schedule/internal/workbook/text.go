package workbook

import (
	"fmt"
	"strconv"
	"strings"
)

// A richText joins the runs of a string, each of which may have a font of its own.
type richText struct {
	runs       []byte
	isPhonetic bool // within a guide to pronunciation, which is no part of the text
}

func (t *richText) add(e element) {
	switch {
	case e.name == "rPh":
		t.isPhonetic = !e.isEnd
	case e.closes("t") && !t.isPhonetic:
		t.runs = append(t.runs, e.text...)
	}
}

// take returns the text so far, and starts another.
func (t *richText) take() string {
	text := unescaped(string(t.runs))
	t.runs = t.runs[:0]
	return text
}

// A character that XML cannot hold is written as in _x000D_.
const escapeLength = len("_x000D_")

// escapeAt returns the character whose escape starts text.
func escapeAt(text string) (rune, bool) {
	if len(text) < escapeLength || !strings.HasPrefix(text, "_x") || text[escapeLength-1] != '_' {
		return 0, false
	}
	code, err := strconv.ParseUint(text[2:escapeLength-1], 16, 16)
	return rune(code), err == nil
}

func unescaped(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	var plain strings.Builder
	for text != "" {
		if c, ok := escapeAt(text); ok {
			plain.WriteRune(c)
			text = text[escapeLength:]
		} else {
			plain.WriteByte(text[0])
			text = text[1:]
		}
	}
	return plain.String()
}

func escaped(text string) string {
	var safe strings.Builder
	for i, c := range text {
		if _, looksEscaped := escapeAt(text[i:]); looksEscaped || c < ' ' && c != '\t' && c != '\n' || c == 0xfffe || c == 0xffff {
			fmt.Fprintf(&safe, "_x%04X_", c)
		} else {
			safe.WriteRune(c)
		}
	}
	return safe.String()
}
