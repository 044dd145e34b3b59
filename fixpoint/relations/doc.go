// Package relations enforces arc, path and relational consistency on problems with
// finite domains, each as an instance of the loop in package fixpoint. Numbered
// examples and sections are those of K. R. Apt, "The Essence of Constraint
// Propagation" (1999).
//
// A domain is a relation over one variable, so every reduction function here has one
// form: join a few relations, and replace some of them with their projections of that
// join. A [Rule] only says which, and [Problem.Reduce] runs it.
//
// Relations are stored tuple by tuple, which suits small problems.
package relations
