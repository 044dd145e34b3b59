package export

import (
	"bufio"
	"io"

	"github.com/cinch-solver/cinch/linear"
)

// lineWidth is the column after which a long line is broken. CPLEX reads up to 510.
const lineWidth = 72

// A printer writes lines. The first failure to write is kept for [printer.finish].
type printer struct {
	*model
	out  *bufio.Writer
	line []byte
}

// newPrinter starts a file with the comments of m, each after the format's mark.
func newPrinter(w io.Writer, m *model, mark string) *printer {
	p := &printer{model: m, out: bufio.NewWriterSize(w, 64<<10)}
	for _, comment := range m.comments() {
		p.println(mark, " ", comment)
	}
	return p
}

func (p *printer) print(texts ...string) {
	for _, text := range texts {
		p.line = append(p.line, text...)
	}
}

func (p *printer) println(texts ...string) {
	p.print(texts...)
	p.line = append(p.line, '\n')
	_, _ = p.out.Write(p.line) // Flush reports it
	p.line = p.line[:0]
}

// number prints a, which [restate] has found to fit.
func (p *printer) number(a linear.Number) {
	text, _ := decimal(a)
	p.print(text)
}

// finish writes what is left, and returns the notes of the model and then the others.
func (p *printer) finish(others ...string) (notes []string, err error) {
	if err := p.out.Flush(); err != nil {
		return nil, err
	}
	return append(p.notes(), others...), nil
}
