// Package linear tightens systems of integer linear constraints, exactly.
//
// Build a [System], or read one with package format, and call [Propagate]. The
// bounds rule shrinks the variables' intervals, Gomory–Chvátal cuts tighten the
// constraints, and one chaotic iteration drives both to their common fixpoint.
//
// Three laws hold. The result has exactly the integer solutions of the input. A
// smaller box in gives a smaller box out. The result is the same for every
// algorithm, seed and order of the rows, unless a limit stops the run.
package linear
