// Package logfile reads any MCAP recording of CDR messages by its embedded schemas, for the command robogen log.
// It streams, in memory that does not grow with the file.
package logfile

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// File is an open recording.
type File struct {
	reader    *mcap.Reader
	closeFile func()
	types     map[*mcap.Channel]*spec.Type
	problems  map[*mcap.Channel]*problem
}

// problem is why messages of a channel were left out.
type problem struct {
	first error
	count uint64
}

// Open opens a recording. progress, if given, is told which share of a pass over it is done.
func Open(path string, progress func(share float64)) (*File, error) {
	r, closeFile, err := mcap.OpenFile(path)
	if err != nil {
		return nil, err
	}
	if progress != nil {
		r.Progress = func(offset int64) { progress(float64(offset) / float64(r.Size)) }
	}
	return &File{r, closeFile, map[*mcap.Channel]*spec.Type{}, map[*mcap.Channel]*problem{}}, nil
}

// Close closes the file.
func (f *File) Close() { f.closeFile() }

// Warnings says what could not be read so far.
func (f *File) Warnings() []string {
	warnings := slices.Clone(f.reader.Warnings())
	for _, c := range f.reader.Channels() {
		if p := f.problems[c]; p != nil {
			warnings = append(warnings, fmt.Sprintf("left out %s of %s: %v", diag.Plural(p.count, "message"), c.Topic, p.first))
		}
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
	// Ports are ports or topics. With none, all but robogen's own are chosen.
	Ports []string
	// From and To count from the first message. To is not included, and 0 is the end.
	From, To time.Duration
}

func (filter Filter) chooses(c *mcap.Channel) bool {
	if len(filter.Ports) == 0 {
		return !strings.HasPrefix(c.Topic, record.OwnTopics)
	}
	return slices.Contains(filter.Ports, name(c)) || slices.Contains(filter.Ports, c.Topic)
}

// check reports a port that the recording does not have.
func (f *File) check(filter Filter) error {
	if len(filter.Ports) > 0 && !f.reader.Indexed() {
		f.reader.Survey()
	}
	for _, port := range filter.Ports {
		if !slices.ContainsFunc(f.reader.Channels(), Filter{Ports: []string{port}}.chooses) {
			d := new(diag.Diagnostic).Suggest(port, "ports", f.names())
			return fmt.Errorf("the recording has no port %q; %s", port, cmp.Or(d.Hint, `"robogen log info" lists them`))
		}
	}
	return nil
}

func (f *File) names() (names []string) {
	for _, c := range f.reader.Channels() {
		if (Filter{}).chooses(c) && !slices.Contains(names, name(c)) {
			names = append(names, name(c))
		}
	}
	return names
}

func (f *File) messages(filter Filter) iter.Seq[*mcap.Message] {
	return func(yield func(*mcap.Message) bool) {
		from, to, started := int64(math.MinInt64), int64(math.MaxInt64), false
		for m := range f.reader.Messages(func(first, last int64) bool { return last >= from && first < to }) {
			if !started && filter.From > 0 {
				from = m.LogTime + int64(filter.From)
			}
			if !started && filter.To > 0 {
				to = m.LogTime + int64(filter.To)
			}
			if started = true; m.LogTime >= from && m.LogTime < to && filter.chooses(m.Channel) && !yield(m) {
				return
			}
		}
	}
}
