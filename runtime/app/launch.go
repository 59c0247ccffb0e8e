package app

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/logqueue"
	"github.com/robogen/robogen/runtime/internal/progress"
	"github.com/robogen/robogen/runtime/internal/replay"
	"github.com/robogen/robogen/runtime/internal/split"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

// launch is one start of the program.
type launch struct {
	*options
	*assembly.Assembly
	system  System
	args    []string
	secrets secrets
	stdout  io.Writer
	stderr  *logqueue.Queue
	child   *split.Child // nil without a supervisor
	// onTerminal says that someone watches stderr.
	onTerminal bool

	diags    diag.List
	played   *replay.Recording // nil without --replay
	replaced map[*spec.Instance]bool
	chosen   func(*spec.Port) bool // of --record-ports
}

// run checks everything, and only then runs the program in the way that the flags ask for.
func (l *launch) run(ctx context.Context) error {
	if len(l.replay.paths) > 0 {
		closeFile, err := l.openRecording(ctx)
		if err != nil {
			return err
		}
		defer closeFile()
	}
	if err := l.build(); err != nil {
		return err
	}
	switch {
	case l.printConfig:
		_, err := fmt.Fprint(l.stdout, l.Config.Effective(l.System))
		return err
	case l.replay.verify:
		return l.verify(ctx)
	case l.played != nil:
		return l.play(ctx)
	case l.virtual: // one goroutine, and so one process
	case l.Config.Processes != nil && l.process == "":
		return l.supervise(ctx)
	case l.transport != nil && l.transport.HasServer():
		return l.join(ctx)
	}
	l.Program.Assemble(l.System, l.engineOptions())
	return l.execute(ctx, nil)
}

func (l *launch) build() error {
	c := config.New(&l.diags)
	c.ROS.Linked = l.ros.bridge != nil
	if l.replay.verify && l.played.Run != nil {
		c.UseRecorded(l.played.Run.Params)
		c.UseRecordedGeometry(l.played.Run.Geometry)
	}
	for _, path := range l.configs {
		c.Load(path)
	}
	for _, argument := range l.sets {
		c.Set(argument)
	}
	l.Assembly = assembly.Build(func(s *assembly.Scope) { l.system.Wire((*wire.Scope)(s)) }, c)
	if flag := (&rules.Node{Kind: rules.Scalar, Text: l.namespace}); l.namespace != "" && c.CheckToken(flag, "namespace") {
		c.Namespace = l.namespace
	}
	if !l.diags.Failed() {
		l.check()
	}
	if l.child == nil || l.diags.Failed() { // the supervisor has shown the warnings
		fmt.Fprint(l.stderr, l.secrets.hide(l.diags.String()))
	}
	if !l.diags.Failed() {
		return nil
	}
	// A mistake in a file is a failure, as it is in a model. One on the command line is wrong usage.
	if slices.ContainsFunc(l.diags.All(), func(d *diag.Diagnostic) bool {
		return d.Severity == diag.Error && d.Pos.Known() && !strings.HasPrefix(d.Pos.FileName(), "--")
	}) {
		return exit(statusFailed)
	}
	return exit(statusUsage)
}

func (l *launch) check() {
	l.chosen = l.record.choose(l.System, &l.diags)
	l.checkROS()
	hardware := l.Hardware(l.allowedHardware, &l.diags)
	switch {
	case l.printConfig:
	case l.played != nil:
		l.replaced = l.played.Replaced(l.System, l.replay.replace, l.replay.mappings, l.replay.verify, &l.diags)
	case l.virtual && len(hardware) > 0:
		l.diags.Errorf(diag.Pos{}, "virtual time would drive hardware at full speed: %s", strings.Join(hardware, ", ")).
			Hintf("if that is safe, add --allow-hardware %s", strings.Join(hardware, ","))
	case !l.virtual:
		l.checkDeployment()
	}
}

func (l *launch) engineOptions() engine.Options {
	return engine.Options{
		Virtual: l.virtual, Speed: l.speed, For: l.limit, StopTimeout: l.stopTimeout, Log: l.stderr,
		Open: l.inspect.on() || l.ros.on(), Bridge: l.ros.member,
	}
}

// execute runs an assembled program, with its recorder and its inspector. member is nil in a single process.
func (l *launch) execute(ctx context.Context, member split.Member) (err error) {
	leaveROS, err := l.joinROS()
	if err != nil {
		return err
	}
	defer leaveROS()
	if l.inspect.on() {
		address, stop, err := l.serveInspection()
		if err != nil {
			return err
		}
		defer stop()
		if l.child != nil {
			l.child.TellAddress(address)
		}
	}
	if l.record.path != "" {
		finish, failure := l.startRecording()
		if failure != nil {
			return failure
		}
		defer func() { err = cmp.Or(finish(), err) }()
	}
	if l.inRealTime() {
		l.stderr.Hurry()
	}
	if member != nil {
		if err := member.Join(ctx, l.Program); err != nil {
			return err
		}
	}
	failure := l.Program.Run(ctx)
	leaveROS()
	var stats observe.Stats
	if member != nil {
		member.Leave()
		stats.Connections = member.Stats()
	}
	if l.stats {
		sent := stats.Connections
		stats = l.Program.Stats()
		stats.Connections = append(stats.Connections, sent...)
		l.stderr.Insist(formatStats(stats) + formatROS(stats.ROS) + formatLostLines(l.stderr.Lost()))
	}
	if failure != nil {
		return exit(statusFailed)
	}
	return nil
}

// newMeter returns nil where nobody watches.
func (l *launch) newMeter() *progress.Meter {
	if !l.onTerminal {
		return nil
	}
	return progress.Scrolling(l.stderr) // components write to that terminal too
}

// inRealTime reports whether a leaf that waits falls behind. Virtual time waits with it, unless that is paced.
func (l *launch) inRealTime() bool { return l.speed > 0 || !l.virtual && l.played == nil }

func (l *launch) serveInspection() (address string, stop func(), err error) {
	if l.child != nil { // only the supervisor's address is of use to anyone
		return l.inspect.serve(l.system.Name, l.Assembly, io.Discard)
	}
	return l.inspect.serve(l.system.Name, l.Assembly, l.stderr)
}
