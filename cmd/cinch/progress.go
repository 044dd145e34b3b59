package main

import (
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	progressDelay  = 500 * time.Millisecond // a shorter run shows nothing
	progressPeriod = 100 * time.Millisecond
)

// A progressLine is one line of a terminal that tells how a long run is going, and for
// how long. It is rewritten in place with no escape sequence, which some consoles lack.
// The methods of a nil line do nothing.
type progressLine struct {
	w       io.Writer
	columns func() int
	start   time.Time

	mu   sync.Mutex
	text string

	drawn      int // how many columns are in use
	quit, done chan struct{}
	once       sync.Once
}

// progress starts a line that says text, or returns nil if standard error is no terminal.
// Nothing else may be printed until it is erased.
func (p *process) progress(text string) *progressLine {
	fd, ok := terminal(p.stderr)
	if !ok {
		return nil
	}
	return startProgress(p.stderr, text, func() int {
		if width, _, err := term.GetSize(fd); err == nil && width > 0 {
			return width
		}
		return 80
	})
}

// terminal returns the descriptor of w, if it is a terminal.
func terminal(w io.Writer) (fd int, ok bool) {
	f, ok := w.(*os.File)
	if !ok {
		return 0, false
	}
	return int(f.Fd()), term.IsTerminal(int(f.Fd()))
}

func startProgress(w io.Writer, text string, columns func() int) *progressLine {
	l := &progressLine{w: w, columns: columns, start: time.Now(), text: text, quit: make(chan struct{}), done: make(chan struct{})}
	go func() {
		defer close(l.done)
		for wait := progressDelay; ; wait = progressPeriod {
			select {
			case <-time.After(wait):
				l.draw(l.current())
			case <-l.quit:
				return
			}
		}
	}()
	return l
}

// set replaces what the line says, in ASCII. It is cheap, and any goroutine may call it.
func (l *progressLine) set(text string) {
	if l != nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.text = text
	}
}

func (l *progressLine) current() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return time.Since(l.start).Truncate(time.Second).String() + "  " + l.text
}

// draw covers the line with text. It keeps off the last column, where a terminal may wrap.
func (l *progressLine) draw(text string) {
	padded := text + strings.Repeat(" ", max(0, l.drawn-len(text)))
	room := l.columns() - 1
	l.drawn = min(len(text), room)
	_, _ = io.WriteString(l.w, "\r"+padded[:min(len(padded), room)]+"\r") // progress that is lost harms nothing
}

// erase ends the line and leaves the terminal as it was. It may be called again.
func (l *progressLine) erase() {
	if l == nil {
		return
	}
	l.once.Do(func() {
		close(l.quit)
		if <-l.done; l.drawn > 0 {
			l.draw("")
		}
	})
}
