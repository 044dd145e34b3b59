// Package format reads and writes systems of linear constraints, and their solutions.
//
// [Read] takes any [Format], and [Write] gives [Lin], [LP] and [MPS]. [ReadSolution] and [WriteSolution]
// exchange solutions with other solvers, and [ParseConstraint] reads one row that a user has typed.
// [WriteAMPLAnswer] answers a program that has written [NL], and [ReadMiniZincTask] serves one that has written [FlatZinc].
//
// A file is read exactly or refused with an [Error] that points at the fault:
// no number is rounded, and nothing that cannot be modelled is skipped. Input is
// streamed and may be gzipped. Time and memory are linear in its size, except that a constraint
// of [FlatZinc] may take a clause for each value of a variable.
package format
