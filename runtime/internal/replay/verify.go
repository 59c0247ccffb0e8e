package replay

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"runtime"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/bag"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/internal/wiring"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Verifier drives each leaf exactly as a recording says that it was, and compares what it writes.
type Verifier struct {
	*Recording
	// Assembly is assembled with every leaf absent, in stepped time.
	Assembly  *assembly.Assembly
	Replaced  map[*spec.Instance]bool
	Tolerance float64
	// Accepted names the differences in wiring and settings that are meant.
	Accepted []string

	samples  samples
	counts   map[string]uint64         // of the samples of each recorded port
	journals map[string]bool           // the recorded leaves
	leaves   map[string]*spec.Instance // by recorded path
	actors   map[string]*actor         // by recorded path
	notes    []string
	gaps     []string

	activations, compared uint64
}

// Verify prints its findings, and reports whether the wiring and every output are the same.
func (v *Verifier) Verify(ctx context.Context, out io.Writer) (same bool, err error) {
	if v.Run == nil || v.byTopic[record.JournalTopic] == nil {
		return false, errors.New("it holds no activations; only robogen's recording of all outputs can be verified")
	}
	if v.Only() == nil {
		return false, errors.New("--verify takes the one file of a run; verify each on its own")
	}
	v.index()
	v.leaves = pair(v.Recording, "part", v.ownLeaves(), (*spec.Instance).Paths, func(path string) bool { return v.journals[path] })
	// They come first, since they may be why the recording cannot be played.
	refused := judge(out, v.differences(), v.Accepted)
	if err := v.cast(); err != nil {
		return false, err
	}
	var difference string
	program := v.Assembly.Program
	program.Start(ctx)
	program.Do(func() { difference, err = v.play() })
	interrupted := program.Ending()
	program.Shutdown()
	if err = errors.Join(err, program.Wait()); err != nil || interrupted {
		return false, cmp.Or(err, errors.New("interrupted"))
	}
	return v.report(out, difference, refused), nil
}

// ownLeaves leaves out those that stand for other robots.
func (v *Verifier) ownLeaves() []*spec.Instance {
	return slices.DeleteFunc(slices.Clone(v.Assembly.System.Leaves), config.IsForeign)
}

func (v *Verifier) index() {
	v.samples = samples{reader: v.Only(), spans: map[string][]span{}}
	v.counts, v.journals = map[string]uint64{}, map[string]bool{}
	dropped := map[string]uint64{}
	for m := range v.Unordered(bag.Selection{Task: "indexing"}) {
		switch port := m.Channel.Metadata[record.PortKey]; {
		case port != "":
			v.samples.note(m)
			v.counts[port]++
		case m.Channel.Topic == record.DropsTopic:
			topic, count := record.ReadDrops(m.Data)
			dropped[topic] += count
		case m.Channel.Topic == record.JournalTopic:
			if instance, _, err := record.ReadEntry(m.Data); err == nil {
				v.journals[instance] = true
			}
		}
	}
	for _, topic := range slices.Sorted(maps.Keys(dropped)) {
		v.gaps = append(v.gaps, fmt.Sprintf("the recorder dropped %s of %s", diag.Plural(dropped[topic], "message"), topic))
	}
}

// cast finds the recorded counterpart of each leaf.
func (v *Verifier) cast() error {
	v.actors = map[string]*actor{}
	var replaced, absent []string
	gone := maps.Clone(v.journals)
	paths := map[*spec.Instance]string{}
	for path, leaf := range v.leaves {
		paths[leaf] = path
		delete(gone, path)
	}
	for _, leaf := range v.Assembly.System.Leaves {
		path, recorded := paths[leaf]
		switch {
		case leaf.IsROS():
		case v.Replaced[leaf]:
			replaced = append(replaced, leaf.Name())
		case !recorded:
			absent = append(absent, leaf.Name())
		default:
			a, err := newActor(v, leaf, path)
			if err != nil {
				return err
			}
			v.actors[path] = a
		}
	}
	if len(replaced) > 0 {
		v.notes = append(v.notes, "replaced, and so not run: "+strings.Join(replaced, ", "))
	}
	if len(absent) > 0 {
		v.notes = append(v.notes, "not in the recording: "+strings.Join(absent, ", "))
	}
	switch missing := "recorded, but not in this program: " + strings.Join(slices.Sorted(maps.Keys(gone)), ", "); {
	case len(gone) > 0 && len(absent) > 0: // likely the same code under another path, which would pass unchecked
		v.gaps = append(v.gaps, missing+"; give a part that was renamed its renamed_from, "+
			"which for one that moved is a path such as ../enc or base.enc, or leave new ones out with --replace")
	case len(gone) > 0:
		v.notes = append(v.notes, missing)
	}
	if unmatched := v.Assembly.Config.UnmatchedRecorded(); len(unmatched) > 0 {
		v.notes = append(v.notes, "recorded parameters that this program lacks: "+strings.Join(unmatched, ", "))
	}
	if len(v.actors) == 0 {
		return errors.New("it holds no leaf that can be run: " + strings.Join(v.notes, "; "))
	}
	return nil
}

func (v *Verifier) play() (difference string, err error) {
	isJournal := func(c *mcap.Channel) bool { return c.Topic == record.JournalTopic }
	for m := range v.Messages(bag.Selection{Task: "verifying", Channels: isJournal}) {
		instance, entry, err := record.ReadEntry(m.Data)
		if err != nil {
			return "", fmt.Errorf("an activation is damaged: %w", err)
		}
		if a := v.actors[instance]; a != nil {
			difference, err = a.play(entry, m)
		}
		if difference != "" || err != nil || v.Assembly.Program.Ending() {
			return difference, err
		}
	}
	return "", nil
}

func (v *Verifier) report(out io.Writer, difference string, refused []wiring.Difference) (same bool) {
	if v.Run.Arch != runtime.GOARCH || v.Run.Go != runtime.Version() {
		v.notes = append(v.notes, fmt.Sprintf("it was recorded on %s with %s, and this is %s with %s, so floats may differ in their last bits; see --tolerance",
			v.Run.Arch, v.Run.Go, runtime.GOARCH, runtime.Version()))
	}
	for _, path := range slices.Sorted(maps.Keys(v.actors)) {
		if difference == "" {
			v.notes = append(v.notes, v.actors[path].notes()...)
		}
	}
	for _, warning := range v.Warnings() {
		if strings.Contains(warning, "cut short") {
			v.notes = append(v.notes, warning)
		} else {
			v.gaps = append(v.gaps, warning)
		}
	}
	show(out, "note: ", v.notes...)
	show(out, "gap: ", v.gaps...)
	done := fmt.Sprintf("%s of %s: %s", diag.Plural(v.activations, "activation"), diag.Plural(len(v.actors), "instance"), v.likeness())
	switch {
	case difference != "":
		show(out, "", strings.Split(difference, "\n")...)
	case len(refused) > 0: // the refusal is the verdict
	case len(v.gaps) > 0:
		fmt.Fprintf(out, "not verified: the recording has gaps. Apart from them it holds %s\n", done)
	default:
		fmt.Fprintf(out, "verified %s\n", done)
	}
	if len(refused) > 0 {
		show(out, "", refusal(refused))
	}
	return difference == "" && len(v.gaps) == 0 && len(refused) == 0
}

// likeness says what is known of the samples, where none differs.
func (v *Verifier) likeness() string {
	switch {
	case v.compared == 0:
		return "no samples to compare"
	case v.Tolerance > 0:
		return diag.Plural(v.compared, "sample") + ", within the tolerance"
	}
	return diag.Plural(v.compared, "sample") + ", bit-identical"
}

// Absent is engine.Options.Absent for a verification, in which nothing runs by itself.
func Absent(*spec.Instance) bool { return true }
