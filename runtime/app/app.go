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
	"strings"
	"syscall"

	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/wire"
)

// System is a model's root. The generator fills it in.
type System struct {
	Name string
	Wire func(*wire.Scope)
}

// Exit statuses.
const (
	statusOK     = 0
	statusFailed = 1
	statusUsage  = 2
)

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
	o := newOptions(system.Name)
	if err := o.parse(args); errors.Is(err, flag.ErrHelp) {
		o.printUsage(stdout)
		return statusOK
	} else if err != nil {
		fmt.Fprintf(stderr, "error: %s\nRun with --help to see the flags.\n", diag.Printable(err.Error()))
		return statusUsage
	}
	diags := new(diag.List)
	a := build(system, o, diags)
	if fmt.Fprint(stderr, diags); diags.Failed() {
		return statusUsage
	}
	a.Program.Assemble(a.System, engine.Options{Virtual: o.virtual, For: o.limit, StopTimeout: o.stopTimeout, Log: stderr, Open: o.inspect.on()})
	if o.inspect.on() {
		_, stop, err := o.inspect.serve(system.Name, a, stderr)
		if err != nil {
			fmt.Fprintln(stderr, "error:", err)
			return statusFailed
		}
		defer stop()
	}
	err := a.Program.Run(ctx)
	if o.stats {
		printStats(stderr, a.Program.Stats())
	}
	if err != nil {
		return statusFailed
	}
	return statusOK
}

func build(system System, o *options, diags *diag.List) *assembly.Assembly {
	c := config.New(diags)
	for _, argument := range o.sets {
		c.Set(argument)
	}
	a := assembly.Build(func(s *assembly.Scope) { system.Wire((*wire.Scope)(s)) }, c)
	if hardware := a.Hardware(o.allowedHardware, diags); len(hardware) > 0 && o.virtual {
		diags.Errorf(diag.Pos{}, "virtual time would drive hardware at full speed: %s", strings.Join(hardware, ", ")).
			Hintf("if that is safe, add --allow-hardware %s", strings.Join(hardware, ","))
	}
	return a
}
