package logfile

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// machineOf returns the leaf whose transitions a channel holds, or "". A root that is a leaf has no path.
func machineOf(c *mcap.Channel) string {
	path, isMachine := strings.CutSuffix("."+c.Metadata[record.PortKey], "."+spec.TransitionsPort)
	if !isMachine {
		return ""
	}
	return cmp.Or(strings.TrimPrefix(path, "."), "(root)")
}

// Transitions prints those of the state machines, with their causes. The filter's ports are the paths of leaves or
// banks, or their components.
func (f *File) Transitions(w io.Writer, filter Filter) error {
	defer f.meter.Clear()
	leaves, err := f.chooseMachines(filter.Ports)
	if err != nil {
		return err
	}
	filter.Ports = nil
	selection, err := f.selection(filter)
	if err != nil {
		return err
	}
	selection.Channels = func(c *mcap.Channel) bool { return slices.Contains(leaves, machineOf(c)) }
	width := len(slices.MaxFunc(leaves, func(a, b string) int { return len(a) - len(b) }))
	start, _ := f.bag.Start()
	out := f.newOutput(w)
	for m := range f.bag.Messages(selection) {
		t, err := observe.ReadTransition(m.Data)
		if err != nil {
			f.leaveOut(m.Channel, err)
			continue
		}
		line := fmt.Sprintf("%9.3fs  %-*s  %s (%s)", time.Duration(m.LogTime-start).Seconds(), width, machineOf(m.Channel), t.Move(), t.Cause)
		if _, err := fmt.Fprintln(out, diag.Printable(line)); err != nil {
			return err
		}
		out.endLine()
	}
	return out.Flush()
}

// chooseMachines returns the named leaves and those of the named components, or else all that have a machine.
func (f *File) chooseMachines(named []string) (chosen []string, err error) {
	var all []string
	byComponent := map[string][]string{}
	for _, c := range f.bag.Channels() {
		leaf := machineOf(c)
		if leaf == "" || slices.Contains(all, leaf) {
			continue
		}
		all = append(all, leaf)
		if component := c.Metadata[record.ComponentKey]; component != "" {
			byComponent[component] = append(byComponent[component], leaf)
		}
	}
	if len(all) == 0 {
		return nil, printableErrorf("the recording holds no state machine")
	}
	if len(named) == 0 {
		return all, nil
	}
	for _, name := range named {
		switch members := f.machinesInBank(name); {
		case slices.Contains(all, name):
			chosen = append(chosen, name)
		case members != nil:
			chosen = append(chosen, members...)
		case byComponent[name] != nil:
			chosen = append(chosen, byComponent[name]...)
		default:
			d := new(diag.Diagnostic).Suggest(name, "machines", slices.Concat(all, slices.Sorted(maps.Keys(byComponent))))
			return nil, printableErrorf("the recording has no machine of %q; %s", name, cmp.Or(d.Hint, `"robogen log info" lists them`))
		}
	}
	return chosen, nil
}

// machinesInBank returns the leaves with a machine for which a path stands as a bank's.
func (f *File) machinesInBank(path string) (leaves []string) {
	for _, c := range f.bag.Channels() {
		if record.InBank(c, spec.JoinPath(path, spec.TransitionsPort)) {
			leaves = append(leaves, machineOf(c))
		}
	}
	return leaves
}
