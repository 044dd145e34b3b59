// Package cuts derives cutting planes: inequalities that every solution
// of some given inequalities satisfies. Variables are integers, apart from the [Reals].
//
// A [Derivation] is an inequality together with the steps that prove it. One can
// only be made by applying a rule to earlier ones, in exact arithmetic, so a fault
// in a separator can yield a useless cut but never an invalid one.
//
// The separators choose which steps to take. They keep no state, and their results
// depend only on their arguments.
package cuts
