// Package vipr checks a certificate in the VIPR format against a model of integer and continuous variables.
//
// It is what a user must trust, so it is small, imports nothing else of cinch and
// calculates with math/big alone. It reads a certificate once, from start to end.
//
// The invariant is that each constraint read so far holds for every solution of the
// model that satisfies its assumptions and, if it rests on a cutoff, is better than
// the best solution in the certificate.
package vipr

import (
	"context"
	"fmt"
	"io"
	"math/big"
)

// A Var is the index of a variable in [Model.Vars].
type Var int32

// A Term is a variable times a coefficient.
type Term struct {
	Var  Var
	Coef *big.Rat
}

// A Variable takes the integers in a range, or every number in it if it is Real.
type Variable struct {
	Name string
	Range
	Real bool
}

// A Model is what a certificate must be about. The checker changes no part of it.
type Model struct {
	Vars      []Variable
	Rows      []Row
	Objective []Term
	Constant  *big.Rat // of the objective
	Maximize  bool
}

// A Proof is what a valid certificate shows of its model.
type Proof struct {
	Infeasible bool
	Unbounded  bool    // a solution and a ray show that none is best
	Optimum    Range   // holds the best value of the objective, with its constant
	Bounds     []Range // by variable: what the premises and steps show of every solution, not rounded

	Premises, Solutions, Steps int
}

// An Error is the first fault in a certificate.
type Error struct {
	Line   int64
	Step   string // the name of the premise, solution or step at fault, if there is one
	Reason string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Reason) }

// A checker holds what is known at some point of a certificate.
type checker struct {
	*scanner
	model *Model

	vars    []Variable // the model's, and last the unit variable if the certificate has it
	varAt   []Var      // by the certificate's index
	integer []bool     // by variable: whether the certificate calls it an integer

	goal  goal
	ray   *ray          // or nil
	known []*constraint // by index; nil once it has been used for the last time
	proof Proof

	sum     combination
	expired []index // those that the current step is the last to use
	entries []entry // scratch
}

// Check reads a certificate and returns what it proves of m. The error is an [*Error]
// if the certificate is at fault, and otherwise that of the reader or the context.
func Check(ctx context.Context, m *Model, certificate io.Reader) (*Proof, error) {
	c := &checker{scanner: newScanner(ctx, certificate), model: m}
	for _, section := range []func(){
		c.readRay, c.readVersion, c.readVariables, c.checkRay, c.readIntegers, c.readObjective, c.readPremises,
		c.readClaim, c.readSolutions, c.confirmRayStart, c.readSteps, c.readEnd, c.conclude,
	} {
		section()
		if c.err != nil {
			return nil, c.err
		}
	}
	c.proof.Bounds = c.proof.Bounds[:len(m.Vars)]
	return &c.proof, nil
}

func (c *checker) readVersion() {
	if word, ok := c.next(); !ok || string(word) != "VER" {
		c.fail("this is not a VIPR certificate, which starts with VER")
	}
	c.begun = true
	// Version 1.1 only adds steps that leave work to the reader, and those are refused.
	if version := c.word("a version"); string(version) != "1.0" && string(version) != "1.1" {
		c.unexpected("version 1.0", version)
	}
}

func (c *checker) readEnd() {
	if word, ok := c.next(); ok {
		c.unexpected("the end of the certificate", word)
	}
}

// learn adds a constraint that has been justified, and notes what it says of the model.
func (c *checker) learn(q *constraint) {
	c.known = append(c.known, q)
	if len(q.assumptions) > 0 {
		return
	}
	c.goal.note(q)
	switch {
	case q.cutoff:
	case q.absurd():
		c.proof.Infeasible = true
	case len(q.terms) == 1:
		bounds := &c.proof.Bounds[q.terms[0].x]
		*bounds = bounds.meet(q.limits().over(q.coef(0).rat()))
	}
}
