// Package proptest tests propagators and cuts against their meaning, with rapid.
//
// [CheckPropagator] holds a propagator of your own to the laws that the loop relies on,
// [CheckFamily] does so for one with parameters, and [CheckCuts] for a source of cuts.
//
// For other properties there are generators and an oracle.
// A [Problem] is plain data, so a test can shuffle it, shrink its box and print it.
// [SmallProblems] have few enough points for [Problem.Solutions] to try them all.
// [PlantedProblems] have wide and open intervals, and come with one known solution.
// A [MixedProblem] has real variables too: [SmallMixedProblems] draws those for which
// [MixedProblem.Best] finds the optimum, and [PlantedMixedProblems] those with a known solution.
// Points are judged with math/big on the constraints as written, so the judge shares
// no arithmetic with what it judges.
//
// Importing the package makes 1 the default seed of rapid for the whole test binary, so
// that runs repeat. RAPID_SEED or -rapid.seed chooses another, and 0 draws a new one.
//
// The package's own tests hold cinch to its three laws: equivalence, monotonicity
// and order-independence.
package proptest
