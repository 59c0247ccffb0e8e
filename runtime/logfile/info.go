package logfile

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// Info prints what the recording holds. It reads all of it, so its counts are of what is really there.
func (f *File) Info(w io.Writer) error {
	r := f.reader
	spans, dropped := map[*mcap.Channel]mcap.Span{}, map[string]uint64{}
	var all mcap.Span
	for m := range r.Messages(nil) {
		span := spans[m.Channel]
		span.Add(m.LogTime)
		all.Add(m.LogTime)
		if spans[m.Channel] = span; m.Channel.Topic == record.DropsTopic {
			topic, count := record.ReadDrops(m.Data)
			dropped[topic] += count
		}
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	row := func(cells ...string) {
		for i, cell := range cells {
			cells[i] = diag.Printable(cell)
		}
		fmt.Fprintln(table, strings.TrimRight(strings.Join(cells, "\t"), "\t"))
	}
	row("written by", r.Library)
	row("profile", r.Profile)
	if run, _ := record.ReadRun(r); run != nil {
		row("model", fmt.Sprintf("%s, on %s with %s", run.Model, run.Arch, run.Go))
	}
	compressions := r.Compressions()
	for i := range compressions {
		compressions[i] = cmp.Or(compressions[i], "plain")
	}
	row("chunks", cmp.Or(strings.Join(compressions, ", "), "none"))
	if all.Count > 0 {
		row("start", time.Unix(0, all.First).UTC().Format(time.RFC3339Nano))
		row("length", time.Duration(all.Last-all.First).String())
	}
	row()
	row("port", "messages", "rate", "type", "")
	for _, c := range r.Channels() {
		span := spans[c]
		if c.Topic == record.DropsTopic && span.Count == 0 {
			continue
		}
		rate, schema, remark := "-", "-", ""
		if span.Last > span.First {
			rate = fmt.Sprintf("%.1f Hz", float64(span.Count-1)/time.Duration(span.Last-span.First).Seconds())
		}
		if c.Schema != nil {
			schema = c.Schema.Name
		}
		if _, err := record.TypeOf(c); err != nil {
			remark = "unreadable: " + err.Error()
		} else if dropped[c.Topic] > 0 {
			remark = fmt.Sprintf("%d more were dropped", dropped[c.Topic])
		}
		row(name(c), fmt.Sprint(span.Count), rate, schema, remark)
	}
	return table.Flush()
}
