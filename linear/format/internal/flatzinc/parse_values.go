package flatzinc

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// keep returns a copy of some atoms, which it cuts from a larger block to spare the allocator.
func (p *parser) keep(atoms ...atom) []atom {
	const blockSize = 4096
	if len(atoms) > cap(p.block)-len(p.block) {
		p.block = make([]atom, 0, max(blockSize, len(atoms)))
	}
	start := len(p.block)
	p.block = append(p.block, atoms...)
	return slices.Clip(p.block[start:])
}

// expression reads a scalar, a set or an array. After a fault it returns a scalar.
func (p *parser) expression() argument {
	if !p.accept("[") {
		return p.element()
	}
	array, atoms := argument{shape: arrayShape}, p.scratch[:0]
	p.list("]", func() {
		switch at, element := p.pos(), p.element(); element.shape {
		case scalarShape:
			atoms = append(atoms, element.one())
		case setShape:
			array.shape = setArrayShape
		default:
			p.failAt(at, "an array cannot hold an array")
		}
	})
	array.atoms, p.scratch = p.keep(atoms...), atoms
	return array
}

// element reads any expression but a list in brackets.
func (p *parser) element() argument {
	at := p.pos()
	if isLetter(p.peek()) {
		name := p.name()
		value, ok := p.names[string(name)]
		if !ok {
			p.failAt(at, "%s is not declared", scan.Quote(name))
			return scalar(atom{})
		}
		return p.subscripted(value)
	}
	var ends []atom
	if p.accept("{") {
		p.list("}", func() {
			member := p.constant()
			ends = append(ends, member, member)
		})
	} else {
		first := p.constant()
		if !p.accept("..") {
			return argument{atoms: p.keep(first)}
		}
		ends = []atom{first, p.constant()}
	}
	return argument{ends, setShape}
}

// subscripted returns value, or one of its elements if an index comes next.
func (p *parser) subscripted(value argument) argument {
	if value.shape != arrayShape || !p.accept("[") {
		return value
	}
	at, index := p.pos(), p.constant()
	p.expect("]")
	if index.kind != intKind || index.n < 1 || index.n > int64(len(value.atoms)) {
		p.failAt(at, "the index must be within 1..%d", len(value.atoms))
		return scalar(atom{})
	}
	return argument{atoms: value.atoms[index.n-1 : index.n]}
}

// constant reads a number.
func (p *parser) constant() atom {
	at := p.pos()
	numeral, isFloat := p.numeral()
	if !isFloat {
		return integer(p.integerOf(numeral, at))
	}
	value, err := p.s.Number(numeral, at)
	p.floats, p.err = append(p.floats, value), err
	return atom{n: int64(len(p.floats) - 1), kind: floatKind}
}

// indexRange reads the indexes of one dimension of an array.
func (p *parser) indexRange() span {
	at, indexes := p.pos(), p.element()
	switch {
	case !constantSet.admits(indexes) || len(indexes.set()) > 1:
		p.failAt(at, "expected a range of integers")
	case len(indexes.atoms) == 2:
		return span{indexes.atoms[0].n, indexes.atoms[1].n}
	case len(indexes.atoms) > 2:
		return indexes.set()[0]
	}
	return span{1, 0}
}

// deepestAnnotation limits the nesting of annotations, and so the parser's stack.
const deepestAnnotation = 1000

// annotation reads one in full.
func (p *parser) annotation(depth int) (a annotation) {
	if depth > deepestAnnotation {
		p.failAt(p.pos(), "annotations are nested more than %d deep", deepestAnnotation)
	}
	part := func() { a.parts = append(a.parts, p.annotation(depth+1)) }
	switch next := p.peek(); {
	case next == '"':
		p.quoted()
	case p.accept("["):
		p.list("]", part)
		a.value.shape = arrayShape
		for _, element := range a.parts {
			if element.value.shape == scalarShape {
				a.value.atoms = append(a.value.atoms, element.value.atoms...)
			}
		}
	case isLetter(next):
		a.name = string(p.name())
		if p.accept("(") {
			p.list(")", part)
		} else {
			a.value = p.subscripted(p.names[a.name])
		}
	default:
		a.value = p.element()
	}
	return a
}
