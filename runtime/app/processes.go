package app

import (
	"cmp"
	"context"
	"log/slog"
	"slices"
	"strings"
	"time"
	"unicode"

	api "github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/inspect"
	"github.com/robogen/robogen/runtime/internal/split"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// onlyProcess names the process of a program that uses a server without being split.
const onlyProcess = "main"

const needsTransport = `give the model "transport: nats", generate, and build again`

func (l *launch) checkDeployment() {
	processes, foreign := l.Config.Processes, slices.ContainsFunc(l.System.Leaves, config.IsOtherRobot)
	switch {
	case l.transport == nil && processes != nil:
		l.diags.Errorf(processes.Pos, "this program cannot be split, since it has no transport").Hintf(needsTransport)
	case l.transport == nil && foreign:
		l.diags.Errorf(diag.Pos{}, "this program cannot read another namespace, since it has no transport").Hintf("%s%s", needsTransport, l.orROSName())
	case l.process != "" && processes == nil:
		l.diags.Errorf(diag.Pos{}, `--process needs a --config with "processes"`)
	case l.process != "" && !slices.Contains(processes.Names, l.process):
		l.diags.Errorf(diag.Pos{}, "there is no process %q with anything to run", l.process).Suggest(l.process, "processes", processes.Names)
	case (l.process != "" || foreign) && !l.transport.HasServer():
		l.diags.Errorf(diag.Pos{}, "to reach other processes or robots, name their server with --nats URL%s", l.orROSName())
	default:
		l.Config.CheckCrossings(l.System)
	}
}

// join runs this process's part.
func (l *launch) join(ctx context.Context) error {
	plan := split.Plan{Namespace: l.Config.Namespace, Process: l.process, System: withoutROS(l.System), Wait: l.wait}
	if plan.Namespace == "" { // a model without a name is called after its file
		plan.Namespace = strings.Join(strings.FieldsFunc(l.system.Name, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(".*>/", r) }), "_")
	}
	if processes := l.Config.Processes; processes != nil {
		plan.Processes, plan.Of = processes.Names, processes.Of
	} else {
		plan.Process, plan.Of = onlyProcess, map[*spec.Instance]string{}
		for _, leaf := range l.System.Leaves {
			if !config.IsForeign(leaf) {
				plan.Of[leaf] = onlyProcess
			}
		}
	}
	if l.child != nil {
		plan.Wait = l.child.Shorten(plan.Wait)
	}
	member, options := l.transport.Member(plan), l.engineOptions()
	options.Peers, options.Open = member, true
	options.Absent = func(leaf *spec.Instance) bool { return plan.Of[leaf] != plan.Process }
	l.Program.Assemble(l.System, options)
	if l.child != nil {
		l.child.Follow(l.Program)
	}
	return l.execute(ctx, member)
}

// supervise runs a child for each process. Their later flags override those that this process was given.
func (l *launch) supervise(ctx context.Context) (err error) {
	log := slog.New(slog.NewTextHandler(l.stderr, nil))
	args, servers := withoutServers(l.flags, l.args)
	if !l.transport.HasServer() {
		server, stop, err := l.transport.Serve(log)
		if err != nil {
			return err
		}
		defer stop()
		args, servers = withoutServers(l.flags, append(args, server...))
	}
	var parts recordedParts
	s := &split.Supervisor{
		Processes: l.Config.Processes.Names, Stdout: l.stdout, Stderr: l.stderr, Log: log, Servers: servers, For: l.limit,
		KillAfter: 6*cmp.Or(l.stopTimeout, engine.DefaultStopTimeout) + 5*time.Second,
		Args: func(process string, start int) []string {
			own := append(slices.Clone(args), "--process", process)
			if l.record.path != "" {
				own = append(own, "--record", parts.add(l.record.path, process, start))
			}
			if l.inspect.on() {
				own = append(own, "--inspect", "127.0.0.1:0")
			}
			return own
		},
	}
	if l.inspect.on() {
		_, stop, err := l.inspect.start(l.stderr, func(access api.Access) (*inspect.Server, error) {
			return l.transport.Inspector()(access, l.system.Name, l.Assembly, s.Addresses)
		})
		if err != nil {
			return err
		}
		defer stop()
	}
	if l.record.path != "" {
		file, failure := l.createRecording()
		if failure != nil {
			return failure
		}
		defer func() { err = cmp.Or(parts.merge(file, l.newMeter()), err) }()
	}
	l.stderr.Hurry()
	ok := s.Run(ctx)
	if l.stats {
		l.stderr.Insist(formatLostLines(l.stderr.Lost()))
	}
	if !ok {
		return exit(statusFailed)
	}
	return nil
}
