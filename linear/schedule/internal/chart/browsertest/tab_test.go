package browsertest

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule"
)

// browser is the context of the one Chromium in which each test opens a tab.
var browser context.Context

func TestMain(m *testing.M) {
	stop, err := startBrowser()
	if err != nil {
		fmt.Fprintln(os.Stderr, "cannot start Chromium; install it, or name it in CHROMIUM:", err)
		os.Exit(1)
	}
	defer stop()
	m.Run()
}

// startBrowser leaves the sandbox to chromedp, which turns it off only for root.
func startBrowser() (stop func(), err error) {
	path, err := exec.LookPath(cmp.Or(os.Getenv("CHROMIUM"), "chromium"))
	if err != nil {
		return nil, err
	}
	allocator, release := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))...)
	ctx, cancel := chromedp.NewContext(allocator)
	browser = ctx
	return func() { cancel(); release() }, chromedp.Do(ctx)
}

// A tab is an open page. Its test fails if the page asks for anything but itself, or if the browser reports an error in it.
type tab struct {
	*testing.T
	ctx context.Context

	mutex      sync.Mutex
	requests   []string
	complaints []string
}

// A result is a schedule or an explanation.
type result interface {
	WriteHTML(io.Writer, *schedule.Project) error
}

func open(t *testing.T, r result, p *schedule.Project) *tab {
	t.Helper()
	var page bytes.Buffer
	require.NoError(t, r.WriteHTML(&page, p))
	path := filepath.Join(t.TempDir(), "plan.html")
	require.NoError(t, os.WriteFile(path, page.Bytes(), 0o600))

	ctx, closeTab := chromedp.NewContext(browser)
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	b := &tab{T: t, ctx: ctx}
	t.Cleanup(func() {
		cancel()
		closeTab()
		b.mutex.Lock()
		defer b.mutex.Unlock()
		assert.Len(t, b.requests, 1)
		assert.Empty(t, b.complaints)
	})
	require.NoError(t, chromedp.Listen(ctx, b.record))
	b.do(chromedp.EmulateViewport(1280, 760), chromedp.Navigate("file://"+path))
	return b
}

func (b *tab) record(event any) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		b.requests = append(b.requests, e.Request.URL)
	case *runtime.EventExceptionThrown:
		b.complaints = append(b.complaints, e.ExceptionDetails.Exception.Description)
	case *log.EventEntryAdded:
		if e.Entry.Level == log.EntryLevelError {
			b.complaints = append(b.complaints, e.Entry.Text)
		}
	}
}

// do takes some steps, and waits until the page has drawn what comes of them.
func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	require.NoError(b, chromedp.Do(b.ctx, steps...))
	eval[bool](b, `new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`)
}

// eval returns the value of an expression, in which each %s stands for an argument.
func eval[T any](b *tab, expression string, args ...any) T {
	b.Helper()
	texts := make([]any, len(args))
	for i, arg := range args {
		text, err := json.Marshal(arg)
		require.NoError(b, err)
		texts[i] = text
	}
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(expression, texts...), chromedp.EvalAwaitPromise))
	require.NoError(b, err, expression)
	return value
}

// texts returns the words of each visible element that a selector finds, with single spaces.
func (b *tab) texts(selector string) []string {
	b.Helper()
	return eval[[]string](b, `[...document.querySelectorAll(%s)].filter(e => e.checkVisibility())
		.map(e => (e.innerText ?? e.textContent).replace(/\s+/g, " ").trim())`, selector)
}

func (b *tab) text(selector string) string {
	b.Helper()
	texts := b.texts(selector)
	require.Len(b, texts, 1, selector)
	return texts[0]
}

// names returns those of the rows that are drawn.
func (b *tab) names() []string { return b.texts("#rows .name > bdi:not(.note)") }

// row returns a selector for the first row that is drawn and has a name.
func (b *tab) row(name string) string {
	b.Helper()
	return "#" + eval[string](b, `[...document.querySelectorAll("#rows .name > bdi")].find(e => e.textContent === %s).closest(".row").id`, name)
}

// A box is a place in the window.
type box struct{ Left, Right, Top, Bottom float64 }

func (x box) width() float64         { return x.Right - x.Left }
func (x box) middle() (_, _ float64) { return (x.Left + x.Right) / 2, (x.Top + x.Bottom) / 2 }
func (b *tab) count(selector string) int {
	return eval[int](b, `document.querySelectorAll(%s).length`, selector)
}

func (b *tab) box(selector string) box {
	b.Helper()
	return eval[box](b, `(({left, right, top, bottom}) => ({Left: left, Right: right, Top: top, Bottom: bottom}))(document.querySelector(%s).getBoundingClientRect())`, selector)
}

func (b *tab) style(selector, property string) string {
	b.Helper()
	return eval[string](b, `getComputedStyle(document.querySelector(%s)).getPropertyValue(%s)`, selector, property)
}

func (b *tab) click(selector string) {
	b.Helper()
	b.do(chromedp.MouseClickXY(b.box(selector).middle()))
}

func (b *tab) press(keys ...string) {
	b.Helper()
	for _, key := range keys {
		if key == "/" { // KeyEvent would type it even though the page has taken the key
			_, err := chromedp.Call(b.ctx, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: input.DispatchKeyEventTypeKeyDown, Key: key, Text: key})
			require.NoError(b, err)
			continue
		}
		b.do(chromedp.KeyEvent(key))
	}
}

// pick chooses from a menu by typing the start of an option.
func (b *tab) pick(menu, option string) {
	b.Helper()
	b.do(chromedp.Focus(chromedp.CSS(menu)), chromedp.KeyEvent(option), chromedp.Blur(chromedp.CSS(menu)))
}

func (b *tab) preferDark() {
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}},
	})
	require.NoError(b, err)
	b.do()
}

// keep leaves what an action makes in the directory of screenshots, if there is one.
func (b *tab) keep(name string, action chromedp.Action[[]byte]) {
	b.Helper()
	if dir := os.Getenv("SCREENSHOTS"); dir != "" {
		content, err := chromedp.Run(b.ctx, action)
		require.NoError(b, err)
		require.NoError(b, os.WriteFile(filepath.Join(dir, name), content, 0o600))
	}
}

func (b *tab) screenshot(name string) { b.keep(name+".png", chromedp.CaptureScreenshot()) }
