package main

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// A verification is a certificate that has been judged. It has a proof or a fault.
type verification struct {
	sys      *linear.System
	narrowed int // how many continuous variables were taken for integers
	proof    *linear.Proof
	fault    *linear.CertificateError
}

func checkCertificate(ctx context.Context, model *format.Model, text io.Reader) (v *verification, err error) {
	v = &verification{sys: model.System, narrowed: model.Narrowed}
	v.proof, err = linear.Verify(ctx, v.sys, text)
	if errors.As(err, &v.fault) {
		return v, nil
	}
	return v, err
}

// checkEitherReading checks a certificate that may be about a model, or about the same one without its
// continuous variables, if reduced is not nil. If it fits neither, the fault is the one that comes later.
func checkEitherReading(ctx context.Context, model, reduced *format.Model, text io.Reader) (*verification, error) {
	if reduced == nil {
		return checkCertificate(ctx, model, text)
	}
	var head recording
	v, err := checkCertificate(ctx, model, io.TeeReader(text, &head))
	if err != nil || v.fault == nil || head.overflowed {
		return v, err
	}
	second, err := checkCertificate(ctx, reduced, io.MultiReader(bytes.NewReader(head.text), text))
	if err == nil && second.fault != nil && second.fault.Line <= v.fault.Line {
		return v, nil
	}
	return second, err
}

// maxRecording is room for the sections VAR and INT, in which the two readings of a model differ, with millions of variables.
const maxRecording = 128 << 20

// A recording keeps the start of a stream, so that it can be read again.
type recording struct {
	text       []byte
	overflowed bool
}

func (r *recording) Write(p []byte) (int, error) {
	if r.overflowed || len(r.text)+len(p) > maxRecording {
		r.text, r.overflowed = nil, true
	} else {
		r.text = append(r.text, p...)
	}
	return len(p), nil
}
