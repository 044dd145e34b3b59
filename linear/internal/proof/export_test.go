package proof

// Squeeze has l end a block after so many bytes, and keep only so many in memory.
func (l *Log) Squeeze(block, memory int) { l.spool.blockSize, l.spool.memory = block, memory }
