// Package app is the main function of a generated program: its flags, signals and exit status.
package app

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/robogen/robogen/runtime/internal/split"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/wire"
)

// System is a model's root. The generator fills it in.
type System struct {
	Name string
	Wire func(*wire.Scope)
	// Transport is nil unless the model names one.
	Transport func() split.Transport
}

// Exit statuses.
const (
	statusOK     = 0
	statusFailed = 1
	statusUsage  = 2
)

// exit is an error that has been reported, and only has its status left to give.
type exit int

func (e exit) Error() string { return fmt.Sprint("exit status ", int(e)) }

// Main runs the system with the process's arguments, and exits. SIGINT or SIGTERM stops it in order; a
// second one kills it.
func Main(system System) {
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, restore)
	os.Exit(Run(ctx, system, os.Args[1:], os.Stdout, os.Stderr))
}

// Run is Main for a program or a test that goes on afterwards. Cancelling ctx is like SIGINT.
// It returns the exit status: 0 for success, 1 for failure and 2 for wrong usage.
func Run(ctx context.Context, system System, args []string, stdout, stderr io.Writer) int {
	o := newOptions(system)
	if err := o.parse(args); errors.Is(err, flag.ErrHelp) {
		o.printUsage(stdout)
		return statusOK
	} else if err != nil {
		fmt.Fprintf(stderr, "error: %s\nRun with --help to see the flags.\n", diag.Printable(err.Error()))
		return statusUsage
	}
	l := &launch{options: o, system: system, args: args, stdout: stdout, stderr: stderr}
	ctx, l.child = split.AsChild(ctx, stderr)
	err := l.run(ctx)
	if status, reported := errors.AsType[exit](err); reported {
		return int(status)
	}
	if err != nil {
		fmt.Fprintln(stderr, "error:", diag.Printable(err.Error()))
		return statusFailed
	}
	return statusOK
}
