package logfile

import (
	"cmp"
	"fmt"
	"io"
	"math"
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
	counts, dropped := map[*mcap.Channel]uint64{}, map[string]uint64{}
	first, last := int64(math.MaxInt64), int64(math.MinInt64)
	for m := range r.Messages(nil) {
		counts[m.Channel]++
		if first, last = min(first, m.LogTime), max(last, m.LogTime); m.Channel.Topic == record.DropsTopic {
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
	var length time.Duration
	if len(counts) > 0 {
		length = time.Duration(last - first)
		row("start", time.Unix(0, first).UTC().Format(time.RFC3339Nano))
		row("length", length.String())
	}
	row()
	row("port", "messages", "rate", "type", "")
	for _, c := range r.Channels() {
		if c.Topic == record.DropsTopic && counts[c] == 0 {
			continue
		}
		rate, schema, remark := "-", "-", ""
		if counts[c] > 1 && length > 0 {
			rate = fmt.Sprintf("%.1f Hz", float64(counts[c])/length.Seconds())
		}
		if c.Schema != nil {
			schema = c.Schema.Name
		}
		if _, err := record.TypeOf(c); err != nil {
			remark = "unreadable: " + err.Error()
		} else if dropped[c.Topic] > 0 {
			remark = fmt.Sprintf("%d more were dropped", dropped[c.Topic])
		}
		row(name(c), fmt.Sprint(counts[c]), rate, schema, remark)
	}
	return table.Flush()
}
