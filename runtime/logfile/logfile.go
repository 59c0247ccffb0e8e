// Package logfile reads any MCAP recording of CDR messages by its embedded schemas, for the command robogen log.
// It streams, in memory that does not grow with the recording. Its errors and warnings are safe to print.
//
// It is for robogen's own use, and may change in any release.
package logfile

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/internal/bag"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/progress"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// File is an open recording.
type File struct {
	bag        *bag.Bag
	meter      *progress.Meter // nil without a terminal
	toTerminal bool
	types      map[*mcap.Channel]*spec.Type
	problems   map[*mcap.Channel]*problem
}

// problem is why messages of a channel were left out.
type problem struct {
	first error
	count uint64
}

// Open opens files and bags as one recording.
func Open(paths []string, terminal Terminal) (f *File, err error) {
	f = &File{toTerminal: terminal.Output, types: map[*mcap.Channel]*spec.Type{}, problems: map[*mcap.Channel]*problem{}}
	if terminal.Progress != nil {
		f.meter = progress.InPlace(terminal.Progress)
	}
	if f.bag, err = bag.Open(context.Background(), paths, f.meter); err != nil {
		f.meter.Clear()
		return nil, printableErrorf("%v", err)
	}
	return f, nil
}

// Close closes the files.
func (f *File) Close() { f.bag.Close() }

// Warnings says what could not be read so far.
func (f *File) Warnings() []string {
	warnings := f.bag.Warnings()
	for _, c := range f.bag.Channels() {
		if p := f.problems[c]; p != nil {
			warnings = append(warnings, fmt.Sprintf("left out %s of %s: %v", diag.Plural(p.count, "message"), c.Topic, p.first))
		}
	}
	for i, warning := range warnings {
		warnings[i] = diag.Printable(warning)
	}
	return warnings
}

func (f *File) leaveOut(c *mcap.Channel, why error) {
	if f.problems[c] == nil {
		f.problems[c] = &problem{first: why}
	}
	f.problems[c].count++
}

// typeOf returns a message's type, or nil where it has left the message out.
func (f *File) typeOf(c *mcap.Channel) *spec.Type {
	t, tried := f.types[c]
	var err error
	if !tried {
		t, err = record.TypeOf(c)
		f.types[c] = t
	}
	if t == nil {
		f.leaveOut(c, err)
	}
	return t
}

// name returns a channel's port, or its topic where robogen did not record it.
func name(c *mcap.Channel) string { return cmp.Or(c.Metadata[record.PortKey], c.Topic) }

// Filter chooses messages.
type Filter struct {
	// Ports are ports, banks or topics. With none, all but robogen's own are chosen.
	Ports []string
	// From and To count from the first message. To is not included, and 0 is the end.
	From, To time.Duration
}

func (filter Filter) chooses(c *mcap.Channel) bool {
	if len(filter.Ports) == 0 {
		return !strings.HasPrefix(c.Topic, record.OwnTopics)
	}
	return slices.ContainsFunc(filter.Ports, func(port string) bool { return port == name(c) || port == c.Topic || record.InBank(c, port) })
}

// selection returns what a filter chooses, or reports a port that the recording does not have.
func (f *File) selection(filter Filter) (bag.Selection, error) {
	for _, port := range filter.Ports {
		if !slices.ContainsFunc(f.bag.Channels(), Filter{Ports: []string{port}}.chooses) {
			d := new(diag.Diagnostic).Suggest(port, "ports", f.names(Filter{}.chooses))
			return bag.Selection{}, printableErrorf("the recording has no port %q; %s", port, cmp.Or(d.Hint, `"robogen log info" lists them`))
		}
	}
	selection := bag.Selection{Task: "reading", Channels: filter.chooses}
	if filter.From > 0 || filter.To > 0 {
		start, _ := f.bag.Start()
		selection.During = &bag.Period{First: after(start, filter.From), Last: math.MaxInt64}
		if filter.To > 0 {
			selection.During.Last = after(start, filter.To-1)
		}
	}
	return selection, nil
}

// after adds without overflow.
func after(start int64, d time.Duration) int64 { return min(start, math.MaxInt64-int64(d)) + int64(d) }

func (f *File) names(chosen func(*mcap.Channel) bool) (names []string) {
	for _, c := range f.bag.Channels() {
		if chosen(c) && !slices.Contains(names, name(c)) {
			names = append(names, name(c))
		}
	}
	return names
}
