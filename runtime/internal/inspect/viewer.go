package inspect

import (
	"net/http"
	"sync"
)

// viewer is the receiving end of a stream. Any goroutine may use it.
type viewer struct {
	response http.ResponseWriter
	wanted   int    // how many samples, or 0 for all
	leave    func() // ends the stream

	mu   sync.Mutex
	sent int
}

// open tells the viewer that the stream has begun.
func (v *viewer) open() {
	v.response.Header().Set("Content-Type", "application/x-ndjson")
	v.flush()
}

// send may block for as long as the viewer does not read.
func (v *viewer) send(line []byte) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.wanted > 0 && v.sent == v.wanted {
		return
	}
	v.sent++
	if _, err := v.response.Write(line); err != nil || v.sent == v.wanted {
		v.leave()
	}
}

func (v *viewer) flush() {
	v.mu.Lock()
	defer v.mu.Unlock()
	if http.NewResponseController(v.response).Flush() != nil {
		v.leave()
	}
}
