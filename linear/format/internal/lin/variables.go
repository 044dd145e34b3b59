package lin

import (
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/source"
)

// A use is the place where a variable first appears.
type use struct {
	x  linear.Var
	at scan.Pos
}

// lookup returns the variable with the current name, or false if there is none.
func (p *parser) lookup() (linear.Var, bool) {
	if p.frozen {
		return p.sys.Lookup(string(p.text))
	}
	p.prefetch()
	return p.byName.Get(string(p.text))
}

// prefetch readies byName for the names that lie ahead.
func (p *parser) prefetch() {
	if offset := p.Offset(); offset >= p.prefetched {
		p.prefetched = offset + int64(p.byName.Prefetch(p.Ahead()))
	}
}

// addVar adds a variable with no bounds, for a name that stands at a position.
func (p *parser) addVar(name string, at scan.Pos, isReal bool) (x linear.Var, err error) {
	if isReal {
		x = p.sys.Real(name, linear.Range{})
	} else {
		x = p.sys.Var(name, intervals.All())
	}
	if err := p.sys.Err(); err != nil {
		return 0, p.Errorf(at, "%v", err)
	}
	p.byName.Put(name, x)
	p.declaredOn = append(model.Roomy(p.declaredOn, 1), 0)
	return x, nil
}

// variable reads a name in a sum. Its declaration may be still to come.
func (p *parser) variable() (x linear.Var, err error) {
	x, known := p.lookup()
	if !known {
		if p.frozen {
			return 0, p.undeclared(string(p.text), p.at)
		}
		if x, err = p.addVar(string(p.text), p.at, false); err != nil {
			return 0, err
		}
		p.early = append(model.Roomy(p.early, 1), use{x, p.at})
		p.Keep(p.at)
	}
	return x, p.next()
}

func (p *parser) undeclared(name string, at scan.Pos) error {
	if nearest, ok := p.nearest(name); ok {
		return p.Errorf(at, "%s is not declared: did you mean %s?", scan.Quote(name), scan.Quote(nearest))
	}
	return p.Errorf(at, "%s is not declared: give it a range, as in x in 0..9", scan.Quote(name))
}

// Nearest returns the name in sys that name may be a slip for, or false if there is none.
func Nearest(sys *linear.System, name string) (string, bool) {
	return (&parser{sys: sys, frozen: true}).nearest(name)
}

// nearest returns the declared name that name may be a slip for.
func (p *parser) nearest(name string) (string, bool) {
	return source.Nearest(name, func(yield func(string) bool) {
		for x := range linear.Var(p.sys.NumVars()) {
			if (p.frozen || p.declaredOn[x] != 0) && !yield(p.sys.Name(x)) {
				return
			}
		}
	})
}
