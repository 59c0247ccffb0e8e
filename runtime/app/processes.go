package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/internal/split"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// onlyProcess names the process of a program that uses a server without being split.
const onlyProcess = "main"

const needsTransport = `give the model "transport: nats", generate, and build again`

func (l *launch) checkDeployment() {
	processes, foreign := l.Config.Processes, slices.ContainsFunc(l.System.Leaves, config.IsForeign)
	switch {
	case l.transport == nil && processes != nil:
		l.diags.Errorf(processes.Pos, "this program cannot be split, since it has no transport").Hintf(needsTransport)
	case l.transport == nil && foreign:
		l.diags.Errorf(diag.Pos{}, "this program cannot read another namespace, since it has no transport").Hintf(needsTransport)
	case l.process != "" && processes == nil:
		l.diags.Errorf(diag.Pos{}, `--process needs a --config with "processes"`)
	case l.process != "" && !slices.Contains(processes.Names, l.process):
		l.diags.Errorf(diag.Pos{}, "there is no process %q with anything to run", l.process).Suggest(l.process, "processes", processes.Names)
	case (l.process != "" || foreign) && !l.transport.HasServer():
		l.diags.Errorf(diag.Pos{}, "to reach other processes or robots, name their server with --nats URL")
	default:
		l.Config.CheckCrossings(l.System)
	}
}

// join runs this process's part.
func (l *launch) join(ctx context.Context) error {
	plan := split.Plan{Namespace: l.Config.Namespace, Process: l.process, System: l.System, Wait: l.wait}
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
	member, options := l.transport.Member(plan), l.engineOptions()
	options.Peers, options.Open = member, true
	options.Absent = func(leaf *spec.Instance) bool { return plan.Of[leaf] != plan.Process }
	l.Program.Assemble(l.System, options)
	return l.execute(ctx, member)
}

// supervise runs a child for each process. Their later flags override those that this process was given.
func (l *launch) supervise(ctx context.Context) (err error) {
	log, args := slog.New(slog.NewTextHandler(l.stderr, nil)), slices.Clone(l.args)
	if !l.transport.HasServer() {
		server, stop, err := l.transport.Serve(log)
		if err != nil {
			return err
		}
		defer stop()
		args = append(args, server...)
	}
	var parts recordedParts
	s := &split.Supervisor{
		Processes: l.Config.Processes.Names, Stdout: l.stdout, Stderr: l.stderr, Log: log,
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
		stop, err := l.inspect.serveAll(l.system.Name, l.Assembly, s.Addresses, l.stderr)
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
		defer func() { err = cmp.Or(parts.merge(file), err) }()
	}
	if !s.Run(ctx) {
		return exit(statusFailed)
	}
	return nil
}

// recordedParts are the files that a split run's processes record to.
type recordedParts struct {
	mu    sync.Mutex
	paths []string
}

func (p *recordedParts) add(whole, process string, start int) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	path := fmt.Sprintf("%s.%s.%d.%d.mcap", strings.TrimSuffix(whole, ".mcap"), process, os.Getpid(), start)
	p.paths = append(p.paths, path)
	return path
}

// merge joins the parts in file, and removes them once that has worked.
func (p *recordedParts) merge(file *os.File) error {
	var readers []*mcap.Reader
	var closers []func()
	for _, path := range p.paths {
		if reader, closeFile, err := mcap.OpenFile(path); err == nil { // a process may have died before it wrote anything
			readers, closers = append(readers, reader), append(closers, closeFile)
		}
	}
	if len(readers) == 0 {
		return errors.Join(errors.New("no process recorded anything"), file.Close(), os.Remove(file.Name()))
	}
	err := cmp.Or(record.Merge(file, readers), file.Sync(), file.Close())
	for _, closeFile := range closers {
		closeFile()
	}
	if err != nil {
		return fmt.Errorf("cannot join the recordings, which stay in %s: %w", strings.Join(p.paths, ", "), err)
	}
	for _, path := range p.paths {
		_ = os.Remove(path) // one that stays does no harm
	}
	return nil
}
