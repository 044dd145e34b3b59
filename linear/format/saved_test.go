package format_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/cinch-solver/cinch/linear/format"
)

// samples has a small clean file of each format, by extension.
var samples = map[string]string{
	"lin": "# it's a plan\ngröße, y in -3..9\nlim: 2 größe - 2.5e-1 y >= -4\nminimize größe - y\n",
	"mps": "* it's a plan\nNAME plan\nROWS\n N cost\n G lim\nCOLUMNS\n größe cost 1 lim 2\n y cost -1 lim -2.5e-1\n" +
		"RHS\n r lim -4\nBOUNDS\n LI b größe -3\n LI b y -inf\nENDATA\n",
	"lp": "\\ it's a plan\nMinimize\n größe - y\nSubject To\n lim: 2 größe - 2.5e-1 y >= -4\n" +
		"Bounds\n -inf <= y <= 9\nGeneral\n größe y\nEnd\n",
	"opb": "* it's a plän\nmin: +1 x1 -1 x2 ;\n+2 x1 -3 ~x2 >= -1 ;\n",
}

func TestFilesAsTheyAreSaved(t *testing.T) {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			text, err := e.NewEncoder().String(text)
			require.NoError(t, err)
			return text
		}
	}
	replaced := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	utf16, windows := encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), encoded(charmap.Windows1252)
	for how, save := range map[string]func(string) string{
		"UTF-8 mark":          encoded(unicode.UTF8BOM),
		"UTF-16LE":            utf16,
		"UTF-16BE":            encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE, no mark":   encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16BE, no mark":   encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":              encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"gzipped UTF-16":      func(text string) string { return gzipped(t, utf16(text)) },
		"Windows-1252":        windows,
		"Windows-1252 dashes": func(text string) string { return windows(replaced("-", "–", " ", "\u00a0")(text)) },
		"Ctrl-Z":              func(text string) string { return text + "\x1a\x1a\r\n" },
		"CRLF":                replaced("\n", "\r\n"),
		"CR":                  replaced("\n", "\r"),
		"line separators":     replaced("\n", "\u2028"),
		"tabs":                replaced(" ", "\t"),
		"no-break spaces":     replaced(" ", "\u202f"),
		"zero-width spaces":   replaced(" ", " \u200b"),
		"minus signs":         replaced("-", "−"),
		"em dashes":           replaced("-", "—"),
	} {
		for extension, text := range samples {
			want := read(t, "a."+extension, text).System
			for _, name := range []string{"A." + strings.ToUpper(extension), "unnamed"} {
				m, err := format.Read(iotest.OneByteReader(strings.NewReader(save(text))), name)
				require.NoError(t, err, "%s in %s", extension, how)
				assert.Equal(t, contents(want), contents(m.System), "%s in %s", extension, how)
			}
		}
	}
}

func TestNamesKeepTheirCharacters(t *testing.T) {
	long := strings.Repeat("x", 4000) // takes a quote across the pieces in which text is decoded
	for spelling, want := range map[string]string{
		`"a–b"`: "a–b", "'a\u00a0#−'": "a\u00a0#−", `"\"–"`: `"–`, `"“a”–"`: "“a”–", "“a’s–b”": "a’s–b", "‘a b’": "a b",
		`"` + long + `–"`: long + "–", "'\x81\x8d\x80'": "\u0081\u008d€",
	} {
		m := read(t, "a.lin", "# \""+long+"\n"+spelling+" in –1..1 # ' –\n–"+spelling+" <= –1")
		assert.Equal(t, want, m.System.Name(0))
		assert.Equal(t, "-1", m.System.Constraint(0).Sum[0].Coef.String())
	}
	assert.Equal(t, "a–b", read(t, "a.mps", strings.ReplaceAll(samples["mps"], "größe", "a–b")).System.Name(0))
}

func TestParseConstraintTakesTypesetText(t *testing.T) {
	sys := read(t, "a.lin", `x, "a–b" in 0..9`).System
	_, c, err := format.ParseConstraint(sys, "\ufeffx\u00a0– “a–b” ≥ —2")
	require.NoError(t, err)
	assert.Equal(t, `x - "a–b" >= -2`, string(format.AppendConstraint(nil, sys, c)))
}

func TestSeparatorsAreNamed(t *testing.T) {
	for extension, text := range samples {
		for _, number := range []string{"1,5", "1,000", "10 000", "10\u202f000", "1'000", "1.000.000", "1.000,5", "1_000"} {
			bad := strings.NewReplacer(" -4\n", " "+number+"\n", " -1 ;", " "+number+" ;").Replace(text)
			assert.ErrorContains(t, refusal(t, "a."+extension, bad), "thousands", bad)
		}
	}
}

func TestWhatIsNoModelIsRefused(t *testing.T) {
	noise := make([]byte, 2000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	for extension, text := range samples {
		comment, _, _ := strings.Cut(text, "\n")
		for bad, want := range map[string]string{
			"":                                   "1:1: there is no model",
			"\ufeff \r\n\x1a":                    "1:1: there is no model",
			comment:                              "1:1: there is no model",
			string(noise):                        "1:1: this is not plain text: it holds binary data",
			"PK\x03\x04" + text:                  "1:1: this is not plain text: it is a zip archive",
			comment + "\n  \x00":                 "2:3: this is not plain text: here is a zero byte",
			comment + "\n\x1a" + text:            "2:1: this is not plain text: it goes on after a Ctrl-Z",
			strings.Repeat(comment+"\n", 10_000): "",
		} {
			assert.ErrorContains(t, refusal(t, "a."+extension, bad), "a."+extension+":"+want)
		}
	}
}

func TestFormatFromContent(t *testing.T) {
	for text, extension := range map[string]string{
		"name in 0..3\nrows in 0..3\nname <= rows":        "lin",
		"maximize x\nend: x <= 2 # so;\nx in 0..3":        "lin",
		"min: 2x <= 3\n'x'in ..":                          "lin",
		"MAXIMIZE x\nST\nx <= 3\nGENERAL\nx\nEND":         "lp",
		"min\nobj: x \\ in 1..2\nst\nbin\nx\nend":         "lp",
		"+1 x1 +1 x2\n>= 1;":                              "opb",
		"OBJSENSE\n MAX\n" + mpsHead + "ENDATA":           "mps",
		"NAME made in 1..2 days" + mpsFixed[len("NAME"):]: "mps",
	} {
		requireSame(t, read(t, "a."+extension, text).System, read(t, "a.txt", text).System)
	}
}

func TestWrongExtensionIsNamed(t *testing.T) {
	for actual, text := range samples {
		for named := range samples {
			if named != actual {
				assert.ErrorContains(t, refusal(t, "a."+named, text), "read as ."+named+" but looks like ."+actual)
			}
		}
	}
}
