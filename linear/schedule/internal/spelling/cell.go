package spelling

import (
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
)

// needsGuard matches what starts like a formula, could hide one, or starts with the guard itself.
var needsGuard = lazy.Regexp(`^[=+\-@'＝＋－＠\pZ\pC]`)

// TextCell returns a cell that stays text. Unlike package csv, it quotes for every separator
// that a spreadsheet may split on, lest the rest of a name become a cell of its own.
func TextCell(name string) string {
	if needsGuard().MatchString(name) {
		name = "'" + name
	}
	if strings.ContainsAny(name, ",;|\"\t\r\n") {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}

// Unguarded undoes the apostrophe of [TextCell].
func Unguarded(cell string) string {
	if name, ok := strings.CutPrefix(cell, "'"); ok && needsGuard().MatchString(name) {
		return name
	}
	return cell
}
