package linear

import "slices"

// A Var is an integer or real variable. A system numbers its variables from 0, in the order of their declaration.
type Var int32

// A Term is a variable times a coefficient.
type Term struct {
	Coef Number
	Var  Var
}

// Times returns the term a·x. For other coefficients, fill in a [Term].
func (x Var) Times(a int64) Term { return Term{Coef: Int(a), Var: x} }

// An Expr is a sum of terms. A variable may occur in several of them.
// To build on one more than once use [Expr.Plus], since two appends to it may overwrite each other.
type Expr []Term

// Sum returns the sum of the terms.
func Sum(terms ...Term) Expr { return slices.Clip(terms) }

// A Constraint keeps a sum between two limits. The methods of [Expr] build the usual ones.
type Constraint struct {
	Sum          Expr
	Lower, Upper Limit

	when condition
}

// A Limit is one side of a constraint, or of the values that an objective can take. The zero value is no limit.
type Limit struct {
	value  Number
	set    bool
	strict bool
}

// Inclusive returns a limit that the sum may reach.
func Inclusive(value Number) Limit { return Limit{value: value, set: true} }

// Strict returns a limit that the sum must not reach.
func Strict(value Number) Limit { return Limit{value: value, set: true, strict: true} }

// Value returns the limit, or false if there is none.
func (l Limit) Value() (Number, bool) { return l.value, l.set }

// IsStrict reports whether the sum must not reach the limit.
func (l Limit) IsStrict() bool { return l.strict }

// String writes l as "7", "7 (strict)" or "none".
func (l Limit) String() string {
	switch {
	case !l.set:
		return "none"
	case l.strict:
		return l.value.String() + " (strict)"
	}
	return l.value.String()
}

// Equal returns the constraint e = b.
func (e Expr) Equal(b int64) Constraint { return e.Between(b, b) }

// Between returns the constraint lower ≤ e ≤ upper.
func (e Expr) Between(lower, upper int64) Constraint {
	return Constraint{Sum: e, Lower: Inclusive(Int(lower)), Upper: Inclusive(Int(upper))}
}

// AtMost returns the constraint e ≤ b.
func (e Expr) AtMost(b int64) Constraint { return Constraint{Sum: e, Upper: Inclusive(Int(b))} }

// AtLeast returns the constraint e ≥ b.
func (e Expr) AtLeast(b int64) Constraint { return Constraint{Sum: e, Lower: Inclusive(Int(b))} }

// Below returns the constraint e < b.
func (e Expr) Below(b int64) Constraint { return Constraint{Sum: e, Upper: Strict(Int(b))} }

// Above returns the constraint e > b.
func (e Expr) Above(b int64) Constraint { return Constraint{Sum: e, Lower: Strict(Int(b))} }

// An Objective is the value Sum + Constant, to be made least or greatest.
// The zero value asks for any solution.
type Objective struct {
	Sum      Expr
	Constant Number
	Maximize bool
}
