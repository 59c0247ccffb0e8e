// Package rttest runs one component in virtual time for a test. Each component's generated NewHarness
// returns a [Rig] with a [Feed] for each input and a [Capture] for each output.
//
// A path, such as "base.motors", counts from the component. It may also start with the name of the component's
// package, as it does in the log and in a sample's Source.
//
// The component starts when the test first sends, advances or reads, so set its parameters before that.
// Every call returns once all that it causes is done, so a test needs no sleeps.
package rttest

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/engine/lifecycle"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/wire"
)

// Rig runs a component between a leaf that feeds it and one that captures what it writes.
// An error of the component fails the test at its end, unless the test has asked for it with Err.
type Rig struct {
	t        testing.TB
	name     string
	subject  func(*wire.Scope)
	joins    []func(*bench)
	sets     []string
	settings []func(*config.Config)
	allowed  []string
	standIns []*StandIn

	assembly   *assembly.Assembly
	program    *engine.Program
	stopped    bool
	errorTaken bool
}

// New returns a rig for the component that subject wires. It is for generated code.
func New(t testing.TB, name string, subject func(*wire.Scope)) *Rig {
	return &Rig{t: t, name: name, subject: subject}
}

func (r *Rig) beforeStart(what string) {
	r.t.Helper()
	if r.program != nil {
		r.t.Fatalf("%s must come before the component starts", what)
	}
}

// Set gives a parameter of one of a composite's parts, as --set does: Set("laser.noise=0").
func (r *Rig) Set(assignment string) {
	r.t.Helper()
	r.beforeStart("Set")
	r.sets = append(r.sets, assignment)
}

// AllowHardware lets the test start parts of a composite that are marked as hardware.
func (r *Rig) AllowHardware(paths ...string) {
	r.t.Helper()
	r.beforeStart("AllowHardware")
	r.allowed = append(r.allowed, paths...)
}

// Start runs the component's Start, if that has not happened yet.
func (r *Rig) Start() {
	r.t.Helper()
	if r.program != nil {
		return
	}
	r.assembly = r.build()
	r.program = r.assembly.Program
	r.program.Assemble(r.assembly.System, engine.Options{Stepped: true, Log: r.t.Output()})
	for _, s := range r.standIns {
		s.keepDemand(r.program)
	}
	r.program.Start(context.Background())
	r.t.Cleanup(func() {
		if r.Stop(); !r.errorTaken && r.program.Err() != nil {
			r.t.Errorf("the component failed: %v", r.program.Err())
		}
	})
	r.do(func() {})
}

// do runs work on the program's thread, and stops a program that has failed or shut down.
func (r *Rig) do(work func()) {
	r.t.Helper()
	if r.Start(); !r.stopped && !r.program.Ending() {
		r.program.Do(work)
	}
	r.stopIfEnding()
}

func (r *Rig) stopIfEnding() {
	if r.program.Ending() {
		r.Stop()
	}
}

// Now returns the virtual clock, which starts at 0.
func (r *Rig) Now() rt.Time {
	if r.program == nil {
		return 0
	}
	return r.program.Now()
}

// Advance moves the clock on, and runs every tick up to and including the new time.
func (r *Rig) Advance(d time.Duration) {
	r.t.Helper()
	if r.Start(); !r.stopped {
		r.program.AdvanceTo(r.Now().Add(max(d, 0)))
		r.stopIfEnding()
	}
}

// Tune changes a tunable parameter of the running component, as robogen set does: Tune("north=0.1").
// Where that reaches several leaves, all take it or none.
func (r *Rig) Tune(assignment string) error {
	r.t.Helper()
	r.Start()
	diags := new(diag.List)
	assignment, ok := r.assignment(r.assembly, assignment, diags)
	if !ok {
		d := diags.All()[0]
		return errors.New(strings.TrimSuffix(d.Message+"; "+d.Hint, "; "))
	}
	settings, err := r.assembly.Config.Settings(r.assembly.System.Root, assignment)
	if err != nil {
		return err
	}
	var tunings []lifecycle.Tuning
	for _, setting := range settings {
		if !setting.Instance.Composite && r.standInFor(setting.Instance) == nil {
			tunings = append(tunings, lifecycle.Tuning{Leaf: r.program.Leaf(setting.Instance), Change: setting.Change()})
		}
	}
	err = errors.New("the component has stopped")
	r.do(func() { err = lifecycle.TuneTogether(tunings) })
	return err
}

// Stop runs the component's Stop, and captures what that writes. The end of the test does so too.
func (r *Rig) Stop() {
	r.t.Helper()
	if r.Start(); !r.stopped {
		r.stopped = true
		r.program.Shutdown()
		_ = r.program.Wait() // Err has it
	}
}

// Stopped reports whether the component has been stopped: by Stop, by its own Shutdown or by an error.
func (r *Rig) Stopped() bool { return r.stopped }

// Err returns the error that stopped the component, if any. The test then does not fail for it.
func (r *Rig) Err() error {
	r.t.Helper()
	r.Start()
	err := r.program.Err()
	r.errorTaken = err != nil
	return err
}
