package nl

import (
	"errors"
	"io"
	"strconv"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A parser reads tokens in either encoding. It keeps its first error, after which what it returns means nothing.
type parser struct {
	*scan.Scanner
	in     encoding
	err    error
	tokens int64 // how many integers have been read, as a measure of the input's size
}

// failf records a fault at the last token.
func (p *parser) failf(format string, args ...any) {
	if p.err == nil {
		p.err = p.Errorf(p.in.pos(), format, args...)
	}
}

// check records an error of the encoding.
func (p *parser) check(err error) {
	if err != nil {
		p.failf("%v", err)
	}
}

// keep records an error that has its place.
func (p *parser) keep(err error) {
	if p.err == nil {
		p.err = err
	}
}

// times yields n times, or until there is an error. So a count costs no more than the input that backs it.
func (p *parser) times(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for i := 0; i < n && p.err == nil && yield(i); {
			i++
		}
	}
}

func (p *parser) letter() byte {
	c, err := p.in.letter()
	if errors.Is(err, io.EOF) {
		err = errCutOff
	}
	p.check(err)
	return c
}

func (p *parser) integer(size int) int {
	n, err := p.in.integer(size)
	p.check(err)
	p.tokens++
	return n
}

func (p *parser) count() int {
	n := p.integer(longSize)
	if n < 0 {
		p.failf("expected a count, found %d", n)
	}
	return n
}

// index reads the number of one of the n things of a kind that the header declares.
func (p *parser) index(kind string, n int) int {
	i := p.integer(longSize)
	if i < 0 || i >= n {
		p.failf("there is no %s %d: the header declares %d, numbered from 0", kind, i, n)
	}
	return i
}

func (p *parser) decimal() []byte {
	text, err := p.in.decimal()
	p.check(err)
	return text
}

func (p *parser) number() linear.Number {
	value, err := p.Number(p.decimal(), p.in.pos())
	p.keep(err)
	return value
}

func (p *parser) extended() scan.Extended {
	value, err := p.Extended(p.decimal(), p.in.pos())
	p.keep(err)
	return value
}

// advice reads a number that is no part of the model, so that it is neither snapped nor warned of.
func (p *parser) advice() float64 {
	text := p.decimal()
	value, err := strconv.ParseFloat(string(text), 64)
	if errors.Is(err, strconv.ErrSyntax) {
		p.failf("expected a number, found %s", scan.Quote(text))
	}
	return value
}

func (p *parser) endLine() {
	if p.err == nil {
		p.check(p.in.endLine())
	}
}
