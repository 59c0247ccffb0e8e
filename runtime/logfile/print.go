package logfile

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/robogen/robogen/runtime/internal/dynamic"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
)

// Cat prints messages as JSON lines.
func (f *File) Cat(w io.Writer, filter Filter) error {
	if err := f.check(filter); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	var line []byte
	for m := range f.messages(filter) {
		t := f.typeOf(m.Channel)
		if t == nil {
			continue
		}
		line = dynamic.AppendString(append(line[:0], `{"port":`...), name(m.Channel))
		line = fmt.Appendf(line, `,"seq":%d,"log_time":%d,"stamp":%d,"data":`, m.Sequence, m.LogTime, m.PublishTime)
		var err error
		if line, err = (dynamic.JSON{}).Append(line, t, m.Data); err != nil {
			f.leaveOut(m.Channel, err)
		} else if _, err := out.Write(append(line, '}', '\n')); err != nil {
			return err
		}
	}
	return out.Flush()
}

// Export prints one port's messages as CSV, with a column for each field and each element of an array.
func (f *File) Export(w io.Writer, filter Filter) error {
	if err := f.check(filter); err != nil {
		return err
	}
	var channel *mcap.Channel
	var table *dynamic.Table
	for m := range f.messages(filter) {
		if channel == nil {
			t, err := record.TypeOf(m.Channel)
			if err != nil {
				return fmt.Errorf("cannot read %s: %w", name(m.Channel), err)
			}
			channel, table = m.Channel, dynamic.NewTable(t)
		}
		if m.Channel.Topic != channel.Topic || m.Channel.Schema != channel.Schema {
			return fmt.Errorf("a table holds one port; choose with --port among %s", strings.Join(f.names(), ", "))
		}
		table.Measure(m.Data)
	}
	out, cells := csv.NewWriter(w), []string{"_log_time", "_stamp", "_seq"} // no field starts so
	if table != nil {
		cells = table.Header(cells, "")
	}
	if err := out.Write(cells); err != nil {
		return err
	}
	for m := range f.messages(filter) {
		row, err := table.Row(append(cells[:0], strconv.FormatInt(m.LogTime, 10), strconv.FormatInt(m.PublishTime, 10), fmt.Sprint(m.Sequence)), m.Data)
		if err != nil {
			f.leaveOut(m.Channel, err)
		} else if err := out.Write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
