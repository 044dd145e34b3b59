package nl

import (
	"fmt"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/build"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// An affine is the value of a linear expression tree.
type affine struct {
	terms    linear.Expr
	constant linear.Number
}

func (a affine) merged() affine { return affine{build.Merged(a.terms), a.constant} }

func (a affine) isConstant() bool { return len(a.terms) == 0 }

var one = linear.Int(1)

// An opcode is the number of an operator, which comes before its operands.
type opcode int

// The operators that can be linear.
const (
	opAdd      opcode = 0
	opSubtract opcode = 1
	opMultiply opcode = 2
	opDivide   opcode = 3
	opPower    opcode = 5
	opNegate   opcode = 16
	opSum      opcode = 54
)

// nonlinearOperators has the others that give a number.
var nonlinearOperators = map[opcode]string{
	4: "mod", 6: "less", 11: "min", 12: "max", 13: "floor", 14: "ceil", 15: "abs", 35: "if-then-else",
	37: "tanh", 38: "tan", 39: "sqrt", 40: "sinh", 41: "sin", 42: "log10", 43: "log", 44: "exp", 45: "cosh", 46: "cos",
	47: "atanh", 48: "atan2", 49: "atan", 50: "asinh", 51: "asin", 52: "acosh", 53: "acos",
	55: "div", 56: "precision", 57: "round", 58: "trunc", 59: "count", 60: "numberof", 61: "numberof",
	64: "a piecewise-linear function", 76: "a power", 77: "a power", 78: "a power",
}

const (
	// maxDepth bounds the stack. Writers give a long sum as one node.
	maxDepth = 10_000
	// A chain of defined variables, each used in a row, expands to the square of its size. These two keep the
	// memory linear: the terms that are copied may pass freeCopies only by copiesPerToken for each token read.
	freeCopies, copiesPerToken = 1 << 20, 16
)

// tree reads the expression that comes next.
func (r *reader) tree() affine { return r.operand(0) }

func (r *reader) operand(depth int) affine {
	var sum affine
	r.addNode(&sum, one, depth)
	return sum.merged()
}

// addNode reads an expression, and adds factor times that to sum.
func (r *reader) addNode(sum *affine, factor linear.Number, depth int) {
	if depth > maxDepth {
		r.failf("the expression is nested deeper than the limit of 10,000")
	}
	if r.err != nil {
		return
	}
	switch kind := r.letter(); kind {
	case 'n':
		r.add(sum, affine{constant: r.number()}, factor)
	case 's':
		r.add(sum, affine{constant: linear.Int(int64(r.integer(shortSize)))}, factor)
	case 'l':
		r.add(sum, affine{constant: linear.Int(int64(r.integer(longSize)))}, factor)
	case 'v':
		r.addVariable(sum, r.index("variable", r.variables+r.defined), factor)
	case 'o':
		r.addOperation(sum, factor, depth+1)
		return
	default:
		r.failf("expected a number, a variable or an operator, found %s", scan.Quote([]byte{kind}))
	}
	r.endLine()
}

func (r *reader) addVariable(sum *affine, x int, factor linear.Number) {
	if x < r.variables {
		sum.terms = append(sum.terms, linear.Term{Coef: factor, Var: linear.Var(x)})
	} else if definition, ok := r.definitions[x]; ok {
		r.add(sum, definition, factor)
	} else {
		r.failf("the defined variable %d is used before its V segment", x)
	}
}

func (r *reader) addOperation(sum *affine, factor linear.Number, depth int) {
	op := opcode(r.count())
	at := r.in.pos()
	r.endLine()
	switch op {
	case opAdd:
		r.addNode(sum, factor, depth)
		r.addNode(sum, factor, depth)
	case opSubtract:
		r.addNode(sum, factor, depth)
		r.addNode(sum, factor.Neg(), depth)
	case opNegate:
		r.addNode(sum, factor.Neg(), depth)
	case opSum:
		n := r.count()
		r.endLine()
		for range r.times(n) {
			r.addNode(sum, factor, depth)
		}
	case opMultiply, opDivide, opPower:
		left := r.operand(depth)
		value, scale := r.combine(op, left, r.operand(depth), at)
		r.add(sum, value, r.product(factor, scale))
	default:
		if name, ok := nonlinearOperators[op]; ok {
			r.refuseNonlinear(name, at)
		} else {
			r.keep(r.Errorf(at, "%s has the operator o%d, which is not supported", r.subject(), op))
		}
	}
}

// combine returns a product, quotient or power as a multiple of a linear expression, or refuses it.
func (r *reader) combine(op opcode, left, right affine, at scan.Pos) (value affine, scale linear.Number) {
	switch {
	case r.err != nil:
	case op == opMultiply && left.isConstant():
		return right, left.constant
	case op == opMultiply && right.isConstant():
		return left, right.constant
	case op == opMultiply:
		r.refuseNonlinear("a product of variables", at)
	case op == opDivide && right.isConstant():
		return left, r.reciprocal(right.constant)
	case op == opDivide:
		r.refuseNonlinear("a division by a variable", at)
	case right.isConstant() && right.constant.Cmp(one) == 0:
		return left, one
	case right.isConstant() && right.constant.IsWhole() && (left.isConstant() || right.constant.Sign() == 0):
		return affine{constant: one}, r.power(left.constant, right.constant)
	default:
		r.refuseNonlinear("a power", at)
	}
	return affine{}, one
}

func (r *reader) reciprocal(a linear.Number) linear.Number {
	inverse, err := linear.Fraction(a.Den(), a.Num())
	if err != nil {
		r.failf("%s has a division by zero", r.subject())
	}
	r.keep(r.CheckComputed(inverse, r.in.pos()))
	return inverse
}

// power squares its way to a whole power.
func (r *reader) power(base, exponent linear.Number) linear.Number {
	if exponent.Sign() < 0 {
		base = r.reciprocal(base)
	}
	result, bits := one, exponent.Num().Abs().Big()
	for i := range r.times(bits.BitLen()) {
		result = r.product(result, result)
		if bits.Bit(bits.BitLen()-1-i) == 1 {
			result = r.product(result, base)
		}
	}
	return result
}

// product returns a·b, which must be within the limits of a number.
func (r *reader) product(a, b linear.Number) linear.Number {
	switch {
	case r.err != nil, b.Cmp(one) == 0:
		return a
	case a.Cmp(one) == 0:
		return b
	}
	product := a.Mul(b)
	r.keep(r.CheckComputed(product, r.in.pos()))
	return product
}

// add adds factor times value to sum.
func (r *reader) add(sum *affine, value affine, factor linear.Number) {
	r.copied += int64(len(value.terms))
	if r.copied > freeCopies+copiesPerToken*r.tokens {
		r.failf("the defined variables expand to too many terms for a file of this size: make them ordinary variables, each with an equality")
	}
	for i := range r.times(len(value.terms)) {
		t := value.terms[i]
		sum.terms = append(sum.terms, linear.Term{Coef: r.product(t.Coef, factor), Var: t.Var})
	}
	sum.constant = sum.constant.Add(r.product(value.constant, factor))
}

func (r *reader) refuseNonlinear(what string, at scan.Pos) {
	r.keep(r.Errorf(at, "%s is nonlinear, since it has %s, and only linear models are supported", r.subject(), what))
}

// subject names what the present tree belongs to.
func (r *reader) subject() string {
	switch i := int(r.current.index); r.current.letter {
	case 'C':
		return "the row " + scan.Quote(r.labels.row(i))
	case 'O':
		return "the objective " + scan.Quote(r.labels.objective(i))
	default:
		return fmt.Sprintf("the defined variable %d", i)
	}
}
