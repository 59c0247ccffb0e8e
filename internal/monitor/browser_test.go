//go:build interop

package monitor_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"
)

// page is the monitor in headless Chromium.
type page struct {
	*testing.T
	ctx context.Context
}

func open(t *testing.T, url string) page {
	_, err := exec.LookPath("dot")
	require.NoError(t, err, "this test needs Graphviz")
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, endTime := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(endTime)
	ctx, endBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(endBrowser)
	ctx, endTab := chromedp.NewContext(ctx)
	t.Cleanup(endTab)
	p := page{t, ctx}
	p.do(chromedp.EmulateViewport(1440, 900), chromedp.Navigate(url))
	return p
}

func (p page) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	require.NoError(p, chromedp.Do(p.ctx, steps...))
}

// helpers are what conditions may call.
const helpers = `
	const text = (selector) => document.querySelector(selector)?.textContent;
	const row = (table, key, column = 0) => [...document.querySelectorAll(table + " tr")]
		.map((tr) => [...tr.cells].map((td) => td.textContent)).find((cells) => cells[column] === key) ?? [];
	const painted = (selector, color) => {
		const canvas = document.querySelector(selector);
		if (!canvas?.width) return [];
		const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
		const points = [];
		for (let i = 0; i < pixels.length; i += 4) {
			if (pixels[i + 3] > 200 && color.every((c, j) => Math.abs(pixels[i + j] - c) < 8)) points.push([i / 4 % canvas.width, Math.floor(i / 4 / canvas.width)]);
		}
		return points;
	};
	const extent = (points, axis) => Math.max(...points.map((p) => p[axis])) - Math.min(...points.map((p) => p[axis]));
`

// await waits for a condition in JavaScript.
func (p page) await(condition string) {
	p.Helper()
	deadline, cancel := context.WithTimeout(p.ctx, time.Minute)
	defer cancel()
	for looks := time.Tick(100 * time.Millisecond); ; {
		met, err := chromedp.Run(p.ctx, chromedp.Evaluate[bool]("{"+helpers+"Boolean("+condition+")}"))
		if require.NoError(p, err); met {
			return
		}
		select {
		case <-looks:
		case <-deadline.Done():
			shown, _ := chromedp.Run(p.ctx, chromedp.Evaluate[string]("document.body.innerText"))
			p.Fatalf("never true: %s\nThe page shows:\n%s", condition, shown)
		}
	}
}

func (p page) click(selector string) {
	p.Helper()
	p.await(fmt.Sprintf("document.querySelector(%q)", selector))
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

// tune types over a parameter's value.
func (p page) tune(path, value string) {
	p.Helper()
	selector := fmt.Sprintf(`input[type=text][aria-label=%q]`, path)
	p.click(selector)
	p.await(fmt.Sprintf("document.querySelector(%q).select() ?? true", selector))
	p.do(chromedp.KeyEvent(value + kb.Enter))
}
