package app

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"regexp"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
)

type options struct {
	flags *flag.FlagSet

	limit           *time.Duration
	virtual         bool
	allowedHardware []string
	sets            []string
	stats           bool
	stopTimeout     time.Duration
	inspect         inspection
}

func newOptions(name string) *options {
	f := flag.NewFlagSet(name, flag.ContinueOnError)
	f.SetOutput(io.Discard)
	o := &options{flags: f}
	f.Func("for", "end the run after `DURATION`, such as 10s", durationFlag(func(d time.Duration) { o.limit = &d }))
	f.BoolVar(&o.virtual, "virtual-time", false, "start the clock at 0, and jump from tick to tick as fast as the code runs")
	f.Func("allow-hardware", "let virtual time start the hardware instances at `PATHS`", listFlag(&o.allowedHardware))
	f.Func("set", "set a parameter, as `PATH=VALUE`; may be repeated", repeatedFlag(&o.sets))
	f.BoolVar(&o.stats, "stats", false, "print the counters of every instance and connection at the end")
	f.Func("stop-timeout", fmt.Sprintf("at the end, give up on a callback after `DURATION` (default %s)", engine.DefaultStopTimeout),
		durationFlag(func(d time.Duration) { o.stopTimeout = max(d, 1) }))
	o.inspect.register(f)
	return o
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

func repeatedFlag(values *[]string) func(string) error {
	return func(text string) error {
		*values = append(*values, text)
		return nil
	}
}

// listFlag takes several values, with commas between them or in repeated flags.
func listFlag(values *[]string) func(string) error {
	return func(text string) error {
		for value := range strings.SplitSeq(text, ",") {
			*values = append(*values, strings.TrimSpace(value))
		}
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
	return nil
}

// explain adds the flag that was likely meant to the message for an unknown one.
func (o *options) explain(message string) string {
	wrong, unknown := strings.CutPrefix(message, "flag provided but not defined: --")
	if !unknown {
		return message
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
