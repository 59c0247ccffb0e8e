package testrobot

import (
	"context"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/inspection"
)

// Start runs a system with --inspect on a free loopback port, unless args name another, until stop or the test's end.
func Start(t *testing.T, system app.System, args ...string) (program inspection.Client, stop func()) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	address, ended := make(announcements, 1), make(chan int, 1)
	go func() {
		ended <- app.Run(ctx, system, append([]string{"--inspect", "127.0.0.1:0"}, args...), io.Discard, address)
	}()
	select {
	case program.Address = <-address:
	case status := <-ended:
		t.Fatalf("the program ended with status %d before it served", status)
	}
	stop = sync.OnceFunc(func() {
		cancel()
		<-ended
	})
	t.Cleanup(stop)
	return program, stop
}

// announcements is a log that passes on the address that a program serves at.
type announcements chan string

func (a announcements) Write(line []byte) (int, error) {
	if address, ok := strings.CutPrefix(string(line), "inspecting at "); ok {
		a <- strings.TrimSpace(address)
	}
	return len(line), nil
}
