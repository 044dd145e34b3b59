// Package reals narrows intervals of real numbers whose ends are floats: Example 9 of
// K. R. Apt, "The Essence of Constraint Propagation" (1999), run by package fixpoint.
//
// Every result is the smallest such interval that holds the exact one. So no real
// solution is lost, and an end that a float can hold is not moved. The arithmetic is
// that of math/big, so results are the same on every machine, whether or not it
// fuses a multiplication with an addition.
//
// A float stands for its exact binary value: 0.1 is not one tenth. To get an interval
// that holds one tenth, divide [1, 1] by [10, 10].
package reals
