package main

import (
	"fmt"
	"io"
)

// A transcript keeps what a command has said on standard error, for its report to repeat.
type transcript struct {
	messages []string // all of them, for JSON
	caveats  []string // those that may change the verdict, for text
	warnings int      // how many of them are the model's warnings
	relaxed  int      // how many integer variables --relax took as continuous
	snapped  int      // how many numbers --snap changed
}

// say prints a note, a warning or an error on standard error, and keeps it for a JSON report.
// If printing fails, there is nowhere left to report it.
func (p *process) say(layout string, args ...any) {
	message := printable(fmt.Sprintf(layout, args...))
	p.said.messages = append(p.said.messages, message)
	_, _ = fmt.Fprintln(p.stderr, message)
}

// printer returns a printer for a report, which can repeat what p has said.
func (p *process) printer(w io.Writer) *printer { return &printer{w: w, said: &p.said} }

// scope prints what a reader must know of the verdict just above: that it is about a
// narrower or wider model than the input, or rests on a number that may not be what was meant.
func (p *printer) scope(narrowed int) {
	if narrowed > 0 {
		p.printf("This is about %s.\n", narrowing(narrowed))
	}
	if p.said.relaxed > 0 {
		p.printf("This is about %s.\n", relaxation(p.said.relaxed))
	}
	for _, caveat := range p.said.caveats {
		p.printf("Warning: %s.\n", printable(caveat))
	}
}

// endJSON prints "warnings", the last member of every JSON report, and closes the report.
func (p *printer) endJSON() {
	if p.said.relaxed > 0 {
		p.printf(",\n \"relaxed\":%d", p.said.relaxed)
	}
	if p.said.snapped > 0 {
		p.printf(",\n \"snapped\":%d", p.said.snapped)
	}
	p.text(",\n \"warnings\":[")
	for i, message := range p.said.messages {
		p.item(i)
		p.quoted(message)
	}
	p.text("]}\n")
}
