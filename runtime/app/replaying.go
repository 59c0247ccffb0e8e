package app

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/bag"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/replay"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// replaying is the flag --replay, with those that go with it.
type replaying struct {
	paths             []string
	replace, mappings []string
	verify            bool
	tolerance         float64
	accepted          []string
}

func (r *replaying) register(f *flag.FlagSet) {
	f.Var(repeatedFlag(&r.paths), "replay", "have the MCAP file or ROS 2 bag at `PATH` stand in for sources and hardware, and run the rest in virtual time; may be repeated")
	f.Var(listFlag(&r.replace), "replace", "in a replay, also replace the instances at `PATHS`")
	f.Var(repeatedFlag(&r.mappings), "map", "in a replay, play a topic as an output: `TOPIC=OUTPUT`; may be repeated")
	f.BoolVar(&r.verify, "verify", false, "replay each activation exactly, and fail at the first output that differs")
	f.Func("tolerance", "let --verify accept floats that differ by `EPSILON`, relative to their size above 1", positiveFlag(&r.tolerance))
	f.Var(listFlag(&r.accepted), "accept", "let --verify accept the differences in wiring and settings that have these `NAMES`")
}

func (l *launch) inRecording(err error) error {
	if err != nil {
		err = fmt.Errorf("%s: %w", strings.Join(l.replay.paths, ", "), err)
	}
	return err
}

func (l *launch) openRecording(ctx context.Context) (closeFiles func(), err error) {
	b, err := bag.Open(ctx, l.replay.paths, l.newMeter())
	if err != nil {
		return nil, err
	}
	if l.played, err = replay.Open(b); err != nil {
		b.Close()
	}
	return b.Close, l.inRecording(err)
}

func (l *launch) play(ctx context.Context) error {
	feed := replay.NewFeed(l.played)
	defer feed.Close()
	options := l.engineOptions()
	options.Virtual, options.Feed, options.Epoch, options.Open = true, feed, feed.Epoch(), false
	options.Absent = func(leaf *spec.Instance) bool { return l.replaced[leaf] }
	l.Program.Assemble(l.System, options)
	// What is missing is told at once, since it may be why the replay fails, or is not worth waiting for.
	told := l.warnOfDamage(nil)
	if err := feed.Connect(l.Assembly, l.replaced); err != nil {
		return l.inRecording(err)
	}
	l.warnOfOtherParams()
	l.warnOfOtherFrames()
	defer l.warnOfDamage(told)
	return l.execute(ctx, nil)
}

// warnOfDamage logs the recording's warnings that have not been told, and returns all of them.
func (l *launch) warnOfDamage(told []string) []string {
	warnings := l.played.Warnings()
	for _, warning := range warnings {
		if !slices.Contains(told, warning) {
			l.Program.Log().Warn(diag.Printable(warning), "file", strings.Join(l.replay.paths, ", "))
		}
	}
	return warnings
}

// warnOfOtherParams names what a replay, which takes today's parameters, runs differently from its recording.
func (l *launch) warnOfOtherParams() {
	if l.played.Run == nil {
		return
	}
	now := l.Config.Values()
	for _, path := range slices.Sorted(maps.Keys(now)) {
		if then, recorded := l.played.Run.Params[path]; recorded && then != now[path] {
			l.Program.Log().Warn("a parameter differs from the recording's", "param", path, "recorded", diag.Printable(then), "now", now[path])
		}
	}
}

// reapplyConfiguration stands in for --config, with what the recorded run's files had changed.
func (l *launch) reapplyConfiguration() error {
	recorded := l.played.Wiring(l.System)
	if recorded == nil || len(l.configs) > 0 {
		return nil
	}
	system := l.Config.Reapply(l.System, recorded)
	if system == nil {
		return nil
	}
	for _, d := range l.diags.All() {
		if d.Severity == diag.Error {
			return fmt.Errorf("its run's configuration no longer fits the model: %s; give today's with --config", d.Message)
		}
	}
	l.System = system
	l.replaced = l.played.Replaced(system, l.replay.replace, nil, true, &l.diags)
	fmt.Fprintln(l.stdout, "note: the recorded run's configuration is applied again; give --config to check today's files instead")
	return nil
}

func (l *launch) verify(ctx context.Context) error {
	if err := l.reapplyConfiguration(); err != nil {
		return l.inRecording(err)
	}
	l.Program.Assemble(l.System, engine.Options{Stepped: true, Absent: replay.Absent, StopTimeout: l.stopTimeout, Log: l.stderr})
	verifier := replay.Verifier{Recording: l.played, Assembly: l.Assembly, Replaced: l.replaced, Tolerance: l.replay.tolerance, Accepted: l.replay.accepted}
	same, err := verifier.Verify(ctx, l.stdout)
	if err == nil && !same {
		return exit(statusFailed)
	}
	return l.inRecording(err)
}
