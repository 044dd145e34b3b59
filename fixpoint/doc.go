// Package fixpoint is the chaotic iteration of K. R. Apt, "The Essence of
// Constraint Propagation" (1999): one loop that applies reduction functions to a
// state until none of them changes it.
//
// The state is a product of partial orders in which higher means more is known.
// If every function is inflationary (d ⊑ f(d)) and monotonic, every run that ends
// reaches their least common fixpoint, whatever the order of application (Theorem
// 2.2). The order is therefore free, and an [Agenda] chooses it.
//
// The package knows nothing of what the state holds. Implement [State] for full
// control, or list components and functions in a [Product].
package fixpoint
