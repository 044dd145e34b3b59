package browsertest

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule"
)

func TestKeyboardAloneIsEnough(t *testing.T) {
	b := openSolved(t, house(t))
	tabTo := func(id string) {
		for tabs := 0; eval[string](b, `document.activeElement.id`) != id; tabs++ {
			require.Less(t, tabs, 60, "Tab never reaches %s", id)
			b.press(kb.Tab)
		}
	}
	chosen := func() string { return b.text("#details h2") }
	tabTo("scroller")
	b.press(kb.ArrowDown, kb.ArrowDown)
	assert.Equal(t, "clear the site", chosen())
	assert.Equal(t, "clear the site, Mon 1 Mar 2027 to Tue 2 Mar 2027", eval[string](b, `document.activeElement.ariaActiveDescendantElement.ariaLabel`))
	b.press(kb.ArrowLeft, kb.ArrowLeft)
	assert.Equal(t, []string{"Groundwork", "Shell"}, b.names()[:2])
	b.press(kb.ArrowRight)
	assert.Len(t, b.names(), 16)

	b.press("+", "+", kb.End)
	assert.Equal(t, "hand over", chosen())
	before := b.box(".cursor .chosen")
	assert.Less(t, before.Right, b.box("#scroller").Right, "the axis follows")
	b.do(chromedp.KeyEvent(kb.ArrowLeft, chromedp.KeyModifiers(kb.ModifierShift)))
	assert.Greater(t, b.box(".cursor .chosen").Left, before.Left)
	b.press("0", kb.Escape)
	assert.Empty(t, b.texts("#details"))

	b.press("/", "drains", kb.Enter)
	assert.Equal(t, "drains", chosen())
	b.press("/", kb.Escape)
	tabTo("by-resource")
	b.press(kb.Enter)
	tabTo("scroller")
	b.press(kb.ArrowRight)
	assert.Equal(t, "garden", chosen(), "the next on the digger")
	b.press(kb.ArrowDown)
	assert.Equal(t, "kitchen", chosen(), "the nearest of the joiner's")
}

func TestNarrowScreen(t *testing.T) {
	const width, height = 375, 720
	b := openSolved(t, house(t))
	b.do(chromedp.EmulateViewport(width, height, chromedp.EmulateMobile, chromedp.EmulateTouch))
	b.screenshot("phone")
	assert.Equal(t, width, eval[int](b, `document.documentElement.scrollWidth`))
	assert.Greater(t, b.box("#axis svg").width(), 0.6*width)
	assert.GreaterOrEqual(t, b.box("#lists").Top, b.box("#chart").Bottom)
	b.do(chromedp.TapXY(b.box(b.row("garden")).Left+20, b.box(b.row("walls")).Top+10))
	b.screenshot("phone-task")
	assert.Equal(t, "walls", b.text("#details h2"))
	details := b.box("#details")
	assert.Equal(t, box{0, width, details.Top, height}, details)
	assert.LessOrEqual(t, b.box(".cursor").Bottom, details.Top+1, "the details do not hide their task")
}

// contrast returns the ratio by which the accessibility guidelines compare a text's colour with the page's.
func (b *tab) contrast(selector, property string) float64 {
	return eval[float64](b, `{
		const light = colour => colour.match(/\d+/g).map(c => ((c / 255 + 0.055) / 1.055) ** 2.4).reduce((sum, c, i) => sum + c * [0.2126, 0.7152, 0.0722][i], 0.05);
		const ratio = light(%s) / light(%s);
		Math.max(ratio, 1 / ratio);
	}`, b.style(selector, property), b.style("body", "background-color"))
}

func TestDarkMode(t *testing.T) {
	b := openSolved(t, house(t))
	isLegible := func() {
		for selector, property := range map[string]string{"h1": "color", "#axis text": "fill", "#rows text.alarm": "fill", "#lists button": "color", ".phase": "fill"} {
			assert.Greater(t, b.contrast(selector, property), 4.5, selector)
		}
	}
	assert.Equal(t, "rgb(255, 255, 255)", b.style("body", "background-color"))
	isLegible()
	b.preferDark()
	assert.Equal(t, "rgb(20, 24, 30)", b.style("body", "background-color"))
	isLegible()
	b.screenshot("dark")
}

func TestPaperHasEveryRow(t *testing.T) {
	s, p := orders(t, 100)
	b := open(t, s, p)
	b.click("#by-task")
	require.Less(t, len(b.names()), 50)
	eval[bool](b, `addEventListener("beforeprint", () => {
		window.printed = [...document.querySelectorAll("#paper tbody .name > bdi:first-child")].map(name => name.textContent);
	}), true`)
	printing := chromedp.PrintToPDF(chromedp.PDFPreferCSSPageSize())
	pdf, err := chromedp.Run(b.ctx, printing)
	require.NoError(t, err)
	var names []string
	for _, task := range p.Tasks {
		names = append(names, task.Name)
	}
	assert.ElementsMatch(t, names, eval[[]string](b, `printed`))
	assert.InDelta(t, len(names)/24, bytes.Count(pdf, []byte("/Type /Page\n")), 2, "a page holds about 24 rows")
	assert.Zero(t, b.count("#paper .row"), "they are gone afterwards")
	b.keep("orders.pdf", printing)
}

// slowestFrame is a loose limit, in milliseconds, for a busy machine with no graphics card. It catches drawing all rows.
const slowestFrame = 150.0

func TestTenThousandTasks(t *testing.T) {
	s, p := orders(t, 2500)
	var page bytes.Buffer
	start := time.Now()
	require.NoError(t, s.WriteHTML(&page, p))
	t.Logf("writing: %d bytes in %d ms", page.Len(), time.Since(start).Milliseconds())
	b := open(t, s, p)
	b.screenshot("huge")
	assert.Contains(t, b.texts("#rows text"), "#3 cut", "it opens near enough to read")
	isSmooth := func(what, step string) {
		frames := eval[[]float64](b, `(async () => {
			const frames = [];
			for (let i = 0, last = performance.now(); i < 31; i++) {
				`+step+`;
				await new Promise(requestAnimationFrame);
				frames.push(-last + (last = performance.now()));
			}
			return frames;
		})()`)
		slices.Sort(frames)
		t.Logf("%s: a median frame of %.0f ms", what, frames[len(frames)/2])
		assert.Less(t, frames[len(frames)/2], slowestFrame, what)
		assert.Less(t, b.count("*"), 3000, what)
	}
	isSmooth("moving along the lanes", `panBy(40)`)
	b.click("#fit")
	isSmooth("zooming with every task in sight", `zoomBy(1.002)`)
	b.click("#by-task")
	isSmooth("scrolling through the tasks", `scroller.scrollTop += 4000`)

	b.do(chromedp.Focus(chromedp.CSS("#scroller")))
	b.press(kb.End)
	assert.Contains(t, b.names(), b.text("#details h2"))
	assert.InDelta(t, b.box("#scroller").Bottom, b.box(".cursor").Bottom, near)
	b.press("/", "#1234 ")
	assert.Equal(t, []string{"#1234 cut", "#1234 bend", "#1234 weld", "#1234 paint"}, b.names())
	b.do(chromedp.Click(chromedp.CSS("#lists .more")))
	assert.Len(t, b.texts("#lists li"), 125)
}

func TestNamesStayText(t *testing.T) {
	for i, name := range []string{
		`</script><script>document.title = "x"</script>`, `"><img src=x> & 'y' <!--`, "${1} {{data}} \\ `", "\u05d2\u05d2 (2)\u200f", "a\u202eb",
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			shown := name
			if name == "a\u202eb" { // which would reverse the words after it
				shown = "a\ufffdb"
			}
			p := &schedule.Project{
				Resources: []schedule.Resource{{Name: name}},
				Tasks: []task{
					{Name: name, Family: name, Duration: 9, Needs: needs{name: 1}, Due: at(1), Pin: at(0)},
					{Name: "next", Family: "other", Duration: 1, Needs: needs{name: 1}},
				},
			}
			b := openSolved(t, p)
			b.click(b.row("next"))
			assert.Contains(t, b.text("#details"), "It waits for "+shown+", in use by "+shown+".")
			b.click("#by-resource")
			for _, place := range []string{"#rows .name > bdi", "#rows text", "#legend bdi", "#lists bdi"} {
				assert.Contains(t, b.texts(place), shown, place)
			}
			assert.Equal(t, 2, b.count("script, img"))

			p.Tasks[0].Deadline = at(1)
			e, err := schedule.Explain(t.Context(), p)
			require.NoError(t, err)
			b = open(t, e, p)
			assert.Equal(t, []string{shown + " deadline", shown, shown}, b.texts("#rules bdi, #tasks th"))
			assert.Equal(t, 2, b.count("script, img"))
		})
	}
}

func TestPolicyRunsNoOtherScript(t *testing.T) {
	b := openSolved(t, factory(t))
	assert.Equal(t, "script-src-elem", eval[string](b, `new Promise(done => {
		addEventListener("securitypolicyviolation", event => done(event.effectiveDirective));
		window.done = done;
		document.body.append(Object.assign(document.createElement("script"), {textContent: "done('it ran')"}));
	})`))
	b.do()
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.complaints = nil // the browser's word that it refused
}
