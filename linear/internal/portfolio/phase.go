package portfolio

// A Phase is what the first thread of a search is busy with.
type Phase uint8

// The phases.
const (
	Presolve Phase = iota
	Relaxation
	Cuts
	Heuristics
	Tree
	Learning
)

// Enter records a phase, and reports progress if it is a new one.
func (b *Board[S]) Enter(phase Phase) {
	if b.options.Progress != nil && Phase(b.phase.Swap(uint32(phase))) != phase {
		b.Exclusively(func() { b.options.Progress(b.Report()) })
	}
}
