// Package proptest draws systems of integer linear constraints for property tests
// with rapid, and knows their solutions without propagating.
//
// A [Problem] is plain data, so a test can shuffle it, shrink its box and print it.
// [SmallProblems] have few enough points for [Problem.Solutions] to try them all.
// [PlantedProblems] have wide and open intervals, and come with one known solution.
// Points are judged with math/big on the constraints as written, so the judge shares
// no arithmetic with what it judges.
//
// The package's own tests hold cinch to its three laws: equivalence, monotonicity
// and order-independence.
package proptest
