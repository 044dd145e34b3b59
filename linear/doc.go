// Package linear tightens and solves systems of linear constraints over integer and real variables, exactly.
//
// Build a [System], or read one with package format, and ask a question of it:
//
//   - [Propagate] tightens its intervals and adds cuts, with no search. [Why] gives the steps behind a bound.
//   - [Solve] finds a best solution. [Solutions] lists them all, and [Count] counts them.
//   - [Explain] names rows that clash, if there is no solution.
//   - [Verify] checks a proof, such as [WithCertificate] writes. [System.Violations] checks a solution.
//
// A [Store] keeps the tightened intervals up to date while constraints come and go, and a
// [Propagator] is a constraint of the caller's own.
//
// None of these calls changes the system. That there is no solution is an answer, with the [Status]
// [Infeasible]; only a store, which refuses the change, makes it an error. A call that its context
// or its budget ends says so, and what it reports is still true.
//
// # Propagation
//
// The bounds rule shrinks the variables' intervals, Gomory–Chvátal cuts tighten the
// constraints, and one chaotic iteration drives both to their common fixpoint.
//
// Three laws hold. The result has exactly the solutions of the input. A smaller
// box in gives a smaller box out, except with [FullCuts]. The result is the same for every
// algorithm, seed and order of the rows, unless a limit stops the run.
//
// # Real variables
//
// [System.Real] declares one. Its bounds are a [Range] and its value is among [Values], as exact fractions.
// Propagation rounds the bounds that it finds outwards, to nine decimal places, so that it ends and the laws
// hold; [Solve] does not round. A real variable cannot be in a row with a strict limit, be a condition or be
// read by a propagator, and a system that has one cannot be counted or listed.
package linear
