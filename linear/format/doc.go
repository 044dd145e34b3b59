// Package format reads and writes systems of integer linear constraints.
//
// A file is read exactly or refused with an [Error] that points at the fault:
// no number is rounded, and nothing that cannot be modelled is skipped. Input is
// streamed and may be gzipped. Time and memory are linear in its size.
package format
