package logfile

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/robogen/robogen/runtime/internal/bag"
	"github.com/robogen/robogen/runtime/internal/dynamic"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
)

// layout is how the messages of one channel fill a row.
type layout struct {
	*dynamic.Table
	columns []int // for each of the table's cells
}

// Export prints one port's messages as CSV, with a column for each field and each element of an array.
// Where the port has several schemas, fields of the same name share their column.
func (f *File) Export(w io.Writer, filter Filter) error {
	defer f.meter.Clear()
	selection, err := f.selection(filter)
	if err != nil {
		return err
	}
	layouts, err := f.measure(selection)
	if err != nil {
		return err
	}
	out := f.newOutput(w)
	table := csv.NewWriter(out.Writer) // it takes that buffer for its own
	write := func(row []string) error {
		for i := 0; f.toTerminal && i < len(row); i++ {
			row[i] = visible(row[i])
		}
		defer out.endLine()
		return table.Write(row)
	}
	row := f.arrange(layouts)
	if err := write(row); err != nil {
		return err
	}
	var cells []string
	for m := range f.bag.Messages(selection) {
		l := layouts[m.Channel]
		if f.typeOf(m.Channel) == nil || l == nil {
			continue
		}
		if cells, err = l.Row(cells[:0], m.Data); err != nil {
			f.leaveOut(m.Channel, err)
			continue
		}
		l.fill(row, m, cells)
		if err := write(row); err != nil {
			return err
		}
	}
	return out.Flush()
}

func (l *layout) fill(row []string, m *mcap.Message, cells []string) {
	clear(row)
	row[0] = strconv.FormatInt(m.LogTime, 10)
	row[1] = strconv.FormatInt(m.PublishTime, 10)
	row[2] = strconv.FormatUint(uint64(m.Sequence), 10)
	for i, column := range l.columns[:min(len(cells), len(l.columns))] {
		row[column] = cells[i]
	}
}

// measure returns a layout with room for every message, for each channel that can be read.
func (f *File) measure(selection bag.Selection) (map[*mcap.Channel]*layout, error) {
	selection.Task = "finding the columns"
	layouts, met := map[*mcap.Channel]*layout{}, map[*mcap.Channel]bool{}
	var first *mcap.Channel
	var unreadable error
	for m := range f.bag.Unordered(selection) {
		c := m.Channel
		if first == nil {
			first = c
		}
		if c.Topic != first.Topic {
			return nil, printableErrorf("a table holds one port; choose with --port among %s", strings.Join(f.names(selection.Channels), ", "))
		}
		if !met[c] {
			met[c] = true
			if t, err := record.TypeOf(c); err == nil {
				layouts[c] = &layout{Table: dynamic.NewTable(t)}
			} else {
				unreadable = printableErrorf("cannot read %s: %v", name(c), err)
			}
		}
		if l := layouts[c]; l != nil {
			l.Measure(m.Data)
		}
	}
	if len(layouts) == 0 {
		return nil, unreadable
	}
	return layouts, nil
}

// arrange gives the layouts their columns, and returns the header.
func (f *File) arrange(layouts map[*mcap.Channel]*layout) (header []string) {
	header = []string{"_log_time", "_stamp", "_seq"} // no field starts so
	columns := map[string][]int{}                    // by name, which a faulty schema may have twice
	for _, c := range f.bag.Channels() {
		l := layouts[c]
		if l == nil {
			continue
		}
		used := map[string]int{}
		for _, name := range l.Header(nil, "") {
			if used[name] == len(columns[name]) {
				columns[name] = append(columns[name], len(header))
				header = append(header, name)
			}
			l.columns = append(l.columns, columns[name][used[name]])
			used[name]++
		}
	}
	return header
}
