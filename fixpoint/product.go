package fixpoint

// A Component is the place of one value in a [Product].
type Component int32

// A Value is an element of one of the partial orders that make up a product.
type Value[D any] interface {
	// Equal reports whether two elements are the same.
	Equal(other D) bool
	// IsEmpty reports whether the element leaves no solution.
	IsEmpty() bool
}

// A Product is the plainest [State]: a tuple of values, and functions that each
// see and change only the components of their scheme.
type Product[D Value[D]] struct {
	values     []D
	dependents [][]Func // by component
	schemes    [][]Component
	reducers   []func([]D)

	view []D    // scratch
	wake []Func // scratch
}

// NewProduct returns a state with these values as components 0, 1 and so on, and no functions.
func NewProduct[D Value[D]](values ...D) *Product[D] {
	return &Product[D]{values: append([]D(nil), values...), dependents: make([][]Func, len(values))}
}

// Add adds a function whose scheme lists distinct components of p. When it is applied,
// reduce gets their values in that order, and replaces those that it can raise.
// It must not change a value in place.
func (p *Product[D]) Add(reduce func(values []D), scheme ...Component) Func {
	f := Func(len(p.reducers))
	p.reducers = append(p.reducers, reduce)
	p.schemes = append(p.schemes, append([]Component(nil), scheme...))
	for _, c := range scheme {
		p.dependents[c] = append(p.dependents[c], f)
	}
	return f
}

// Funcs returns all functions, with which a first run starts.
func (p *Product[D]) Funcs() []Func {
	all := make([]Func, len(p.reducers))
	for i := range all {
		all[i] = Func(i)
	}
	return all
}

// Values returns a copy of the components.
func (p *Product[D]) Values() []D { return append([]D(nil), p.values...) }

// Apply implements [State].
func (p *Product[D]) Apply(g Func) Effect {
	p.view, p.wake = p.view[:0], p.wake[:0]
	for _, c := range p.schemes[g] {
		p.view = append(p.view, p.values[c])
	}
	p.reducers[g](p.view)
	empty := false
	for i, c := range p.schemes[g] {
		empty = empty || p.view[i].IsEmpty()
		if !p.view[i].Equal(p.values[c]) {
			p.values[c] = p.view[i]
			p.wake = append(p.wake, p.dependents[c]...)
		}
	}
	return Effect{Wake: p.wake, Work: Work(len(p.view)), Empty: empty}
}
