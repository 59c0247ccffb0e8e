// Package app is the main function of a generated program: its flags, signals and exit status.
package app

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/robogen/robogen/runtime/internal/bridging"
	"github.com/robogen/robogen/runtime/internal/logqueue"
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
	// ROS2 is nil unless the model has that bridge.
	ROS2 func() bridging.Bridge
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

// Main runs the system with the process's arguments, and exits. A request to end, such as SIGINT, SIGTERM, a hang-up or
// a closed standard output, stops it in order. A second SIGINT or SIGTERM kills it.
func Main(system System) {
	log := logqueue.New(quietFile{os.Stderr})
	status := run(untilAskedToEnd(log), system, os.Args[1:], os.Stdout, log, isTerminal(os.Stderr))
	log.Close()
	os.Exit(status)
}

// Run is Main for a program or a test that goes on afterwards. Cancelling ctx is like SIGINT.
// It returns the exit status: 0 for success, 1 for failure and 2 for wrong usage.
// It does not wait for a write to stderr that has stalled.
func Run(ctx context.Context, system System, args []string, stdout, stderr io.Writer) int {
	log := logqueue.New(stderr)
	defer log.Close()
	file, isFile := stderr.(*os.File)
	return run(ctx, system, args, stdout, log, isFile && isTerminal(file))
}

// isTerminal also holds for the null device, where it does not matter.
func isTerminal(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

func run(ctx context.Context, system System, args []string, stdout io.Writer, log *logqueue.Queue, onTerminal bool) int {
	ctx, child := split.AsChild(ctx, log)
	if child != nil {
		defer child.Leave()
		args = append(slices.Clone(args), "--"+serverFlag, child.Servers)
	}
	hidden := findSecrets(args)
	report := func(err error) { log.Insist("error: " + diag.Printable(hidden.hide(err.Error())) + "\n") }
	args = spreadRecordings(args)
	o := newOptions(system)
	if err := o.parse(args); errors.Is(err, flag.ErrHelp) {
		o.printUsage(stdout)
		return statusOK
	} else if err != nil {
		report(err)
		log.Insist("Run with --help to see the flags.\n")
		return statusUsage
	}
	if child == nil { // a child's flags override the supervisor's on purpose, and that has warned of the user's
		for _, warning := range o.overridden(args) {
			log.Insist("warning: " + diag.Printable(hidden.hide(warning)) + "\n")
		}
	}
	l := &launch{options: o, system: system, args: args, secrets: hidden, stdout: stdout, stderr: log, child: child, onTerminal: onTerminal}
	err := l.run(ctx)
	if status, reported := errors.AsType[exit](err); reported {
		return int(status)
	}
	if err != nil {
		report(err)
		return statusFailed
	}
	return statusOK
}
