package split

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"syscall"
)

// A child holds one end of a pipe, its lifeline, and stops when the other is closed. The system does that
// however the supervisor ends, so no child outlives it.
const childVariable = "ROBOGEN_SUPERVISED"

// addressLine starts the line of a child's log that tells the supervisor where to inspect it.
const addressLine = "\x00inspect "

func giveLifeline(cmd *exec.Cmd, held *os.File) {
	cmd.Env = append(os.Environ(), childVariable+"=1")
	if runtime.GOOS == "windows" { // which passes on no other files
		cmd.Stdin = held
	} else {
		cmd.Stdin, cmd.ExtraFiles = os.Stdin, []*os.File{held}
	}
}

// Child is this process, where a supervisor has started it.
type Child struct{ log io.Writer }

// AsChild returns a context that also ends with the supervisor, and the child, or nil where there is none.
func AsChild(ctx context.Context, log io.Writer) (context.Context, *Child) {
	if os.Getenv(childVariable) == "" {
		return ctx, nil
	}
	_ = os.Unsetenv(childVariable) // for what user code starts; it fails only for an invalid name
	lifeline := os.Stdin
	if runtime.GOOS != "windows" {
		lifeline = os.NewFile(3, "lifeline")
	}
	// Its log is a pipe to the supervisor too, and losing that must not kill it before its leaves have stopped.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		defer cancel()
		_, _ = io.Copy(io.Discard, lifeline)
	}()
	return ctx, &Child{log}
}

// TellAddress tells the supervisor where this process can be inspected.
func (c *Child) TellAddress(address string) { fmt.Fprintf(c.log, "%s%s\n", addressLine, address) }
