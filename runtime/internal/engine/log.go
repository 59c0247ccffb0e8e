package engine

import (
	"io"
	"log/slog"
	"os"
	"sync"
	"time"
)

// warningInterval is the least time between two warnings of one kind from one place.
const warningInterval = 5 * time.Second

// limiter spaces out messages.
type limiter struct {
	used bool
	next Time
}

func (l *limiter) allow(now Time) bool {
	if l.used && now < l.next {
		return false
	}
	l.used, l.next = true, now.Add(warningInterval)
	return true
}

type lockedWriter struct {
	mu sync.Mutex
	w  io.Writer
}

func (w *lockedWriter) Write(text []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.w.Write(text)
}

func (p *Program) openLog() {
	p.logOutput = &lockedWriter{w: p.options.Log}
	if p.options.Log == nil {
		p.logOutput.w = os.Stderr
	}
	var options slog.HandlerOptions
	if p.options.Virtual {
		// The run's clock, so that two runs log the same.
		options.ReplaceAttr = func(groups []string, attr slog.Attr) slog.Attr {
			if attr.Key == slog.TimeKey && len(groups) == 0 && attr.Value.Kind() == slog.KindTime && p.virtual != nil {
				if p.options.Epoch != 0 { // a replay
					return slog.Time(slog.TimeKey, p.virtual.now().Std())
				}
				return slog.String(slog.TimeKey, p.virtual.now().String())
			}
			return attr
		}
	}
	p.log = slog.New(slog.NewTextHandler(p.logOutput, &options))
}

// Log returns the logger of an assembled program.
func (p *Program) Log() *slog.Logger { return p.log }

// logText writes lines that would be unreadable as the value of an attribute.
func (p *Program) logText(text []byte) { _, _ = p.logOutput.Write(text) }
