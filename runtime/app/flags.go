package app

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/split"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
)

type options struct {
	flags *flag.FlagSet

	limit           *time.Duration
	virtual         bool
	speed           float64
	allowedHardware []string
	sets, configs   []string
	printConfig     bool
	stats           bool
	stopTimeout     time.Duration
	record          recording
	replay          replaying
	inspect         inspection
	ros             rosBridge

	transport          split.Transport // nil unless the model names one
	process, namespace string
	wait               time.Duration
}

func newOptions(system System) *options {
	f := flag.NewFlagSet(system.Name, flag.ContinueOnError)
	f.SetOutput(io.Discard)
	o := &options{flags: f, wait: 10 * time.Second}
	f.Func("for", "end the run after `DURATION`, such as 10s", durationFlag(func(d time.Duration) { o.limit = &d }))
	f.BoolVar(&o.virtual, "virtual-time", false, "start the clock at 0, and jump from tick to tick as fast as the code runs")
	f.Func("speed", "pace virtual time or a replay at `FACTOR` times real time", positiveFlag(&o.speed))
	f.Var(listFlag(&o.allowedHardware), "allow-hardware", "let virtual time start the hardware instances at `PATHS`")
	f.Var(repeatedFlag(&o.sets), "set", "set a parameter, as `PATH=VALUE`; may be repeated")
	f.Var(repeatedFlag(&o.configs), "config", "apply a configuration `FILE`; may be repeated")
	f.BoolVar(&o.printConfig, "print-config", false, "print the effective configuration, and run nothing")
	f.BoolVar(&o.stats, "stats", false, "print the counters of every instance and connection at the end")
	f.Func("stop-timeout", fmt.Sprintf("at the end, give up on a callback after `DURATION` (default %s)", engine.DefaultStopTimeout),
		durationFlag(func(d time.Duration) { o.stopTimeout = max(d, 1) }))
	o.record.register(f)
	o.replay.register(f)
	o.inspect.register(f)
	o.ros.register(f, system)
	if system.Transport != nil {
		o.transport = system.Transport()
		o.transport.Register(f)
		f.StringVar(&o.process, "process", "", "run only the process `NAME` of the configuration")
		f.StringVar(&o.namespace, "namespace", "", "the `NAME` that keeps this robot apart from others on a server (default: the model's)")
		f.Func("wait", fmt.Sprintf("at the start, wait `DURATION` for the server and the other processes (default %s)", o.wait),
			durationFlag(func(d time.Duration) { o.wait = d }))
	}
	return o
}

// checkCombinations refuses a flag that would be ignored.
func (o *options) checkCombinations() error {
	given := map[string]bool{}
	o.flags.Visit(func(f *flag.Flag) { given[f.Name] = f.Value.String() != "false" })
	for _, rule := range [][2]string{
		{"record-ports", "record"}, {"record-wait", "record"}, {"overwrite", "record"},
		{"replace", "replay"}, {"map", "replay"}, {"verify", "replay"}, {"tolerance", "verify"}, {"accept", "verify"},
	} {
		if given[rule[0]] && !given[rule[1]] {
			return fmt.Errorf("--%s needs --%s", rule[0], rule[1])
		}
	}
	for _, rule := range [][2]string{
		{"verify", "record"}, {"verify", "for"}, {"verify", "speed"}, {"verify", "inspect"}, {"verify", "map"}, {"verify", "stats"}, {"verify", allowROSFlag},
		{"replay", "allow-hardware"}, {"replay", "nats"}, {"replay", "process"}, {"virtual-time", "nats"}, {"virtual-time", "process"},
	} {
		if given[rule[0]] && given[rule[1]] {
			return fmt.Errorf("--%s does not go with --%s", rule[1], rule[0])
		}
	}
	if o.replay.verify && len(o.replay.paths) == 0 {
		return errors.New("--verify needs --replay with a path")
	}
	for _, name := range []string{"speed", allowROSFlag} {
		if given[name] && !given["replay"] && !given["virtual-time"] {
			return fmt.Errorf("--%s needs --replay or --virtual-time", name)
		}
	}
	return nil
}

func positiveFlag(value *float64) func(string) error {
	return func(text string) (err error) {
		if *value, err = strconv.ParseFloat(text, 64); err != nil || !(*value > 0) || math.IsInf(*value, 0) {
			return errors.New("it must be a number above 0")
		}
		return nil
	}
}

func durationFlag(store func(time.Duration)) func(string) error {
	return func(text string) error {
		r := rules.Reader{List: new(diag.List)}
		d, ok := r.Duration(&rules.Node{Kind: rules.Scalar, Text: text}, "it")
		switch {
		case !ok:
			return errors.New(r.All()[0].Message)
		case d < 0:
			return errors.New("it cannot be negative")
		}
		store(d)
		return nil
	}
}

var singleDash = regexp.MustCompile(`(flag|defined:|argument:|for) -\b`)

func (o *options) parse(args []string) error {
	err := o.flags.Parse(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return err
	case err != nil:
		return errors.New(o.explain(singleDash.ReplaceAllString(err.Error(), "$1 --")))
	case o.flags.NArg() > 0:
		return fmt.Errorf("unexpected argument %q", o.flags.Arg(0))
	}
	o.replay.paths = slices.DeleteFunc(o.replay.paths, func(path string) bool { return path == "" }) // a script's way to say none
	return o.checkCombinations()
}

// explain adds the flag that was likely meant to the message for an unknown one.
func (o *options) explain(message string) string {
	wrong, unknown := strings.CutPrefix(message, "flag provided but not defined: --")
	if !unknown {
		return message
	}
	if o.transport == nil && (strings.HasPrefix(wrong, "nats") || wrong == "process" || wrong == "namespace") {
		return fmt.Sprintf("--%s needs a transport: %s", wrong, needsTransport)
	}
	if wrong == allowROSFlag {
		return fmt.Sprintf("--%s needs the bridge: %s", wrong, needsBridge)
	}
	var known []string
	o.flags.VisitAll(func(f *flag.Flag) { known = append(known, f.Name) })
	if name, ok := diag.Closest(wrong, known); ok {
		return fmt.Sprintf("unknown flag --%s; did you mean --%s?", wrong, name)
	}
	return "unknown flag --" + wrong
}

func (o *options) printUsage(w io.Writer) {
	fmt.Fprintf(w, "Usage: %s [flags]\n\nFlags:\n", o.flags.Name())
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	o.flags.VisitAll(func(f *flag.Flag) {
		value, usage := flag.UnquoteUsage(f)
		fmt.Fprintf(table, "  --%s %s\t%s\n", f.Name, value, usage)
	})
	_ = table.Flush()
}
