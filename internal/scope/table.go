package scope

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"golang.org/x/text/width"

	"github.com/robogen/robogen/internal/meter"
	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Table has a row for each output of a leaf, and for each connection into an input.
type Table struct {
	rows []row
	// details follow the rows, and are the first to be cut.
	details []string
	// alerts come at the end, and are the last to be cut.
	alerts []string
}

type row struct{ port, typ, rate, age, drops, skipped, source, value string }

const none = "-"

func newTable(graph *inspection.Graph, reading meter.Reading, samples map[string]inspection.Sample) (t Table) {
	into := map[string][]meter.Connection{}
	for _, c := range reading.Connections {
		into[c.To] = append(into[c.To], c)
	}
	newRow := func(path string, port inspection.Port, writer string) row {
		return row{
			port: path, typ: port.Type[strings.LastIndex(port.Type, "/")+1:], rate: none, age: formatAge(reading.Outputs[writer].Age),
			drops: none, skipped: none, source: writer, value: preview(samples[writer]),
		}
	}
	for _, leaf := range graph.Instances {
		if leaf.Composite {
			continue
		}
		if leaf.Disabled {
			t.rows = append(t.rows, disabledRow(leaf))
			continue
		}
		if leaf.Machine != nil {
			t.rows = append(t.rows, machineRow(leaf, reading))
		}
		for _, port := range leaf.Inputs {
			path := spec.JoinPath(leaf.Path, port.Name)
			for _, c := range into[path] {
				r := newRow(path, port, c.From)
				r.rate = formatRate(c.Rate)
				r.drops = formatDrops(c)
				r.skipped = strconv.FormatUint(c.Skipped.Total, 10)
				t.rows = append(t.rows, r)
			}
			if len(into[path]) == 0 && !port.Service {
				r := newRow(path, port, "")
				r.source = "(unconnected)"
				t.rows = append(t.rows, r)
			}
		}
		for _, port := range leaf.Outputs {
			if path := spec.JoinPath(leaf.Path, port.Name); !port.Service {
				r := newRow(path, port, path)
				r.rate = formatRate(reading.Outputs[path].Rate)
				r.source = "(output)"
				t.rows = append(t.rows, r)
			}
		}
	}
	t.alerts = slices.Concat(deadlineAlerts(reading), refusalAlerts(reading), rosAlerts(reading), goalLines(reading))
	t.details = rosLines(reading)
	return t
}

// disabledRow stands for all of a leaf's ports, which would look unconnected.
func disabledRow(leaf inspection.Instance) row {
	return row{port: leaf.Path, typ: none, rate: none, age: none, drops: none, skipped: none, source: "(disabled)", value: none}
}

// deadlineAlerts tells of the deadlines that are being missed, and then of all that have been.
func deadlineAlerts(reading meter.Reading) (alerts []string) {
	for _, path := range slices.Sorted(maps.Keys(reading.Overdue)) {
		alerts = append(alerts, fmt.Sprintf("OVERDUE: %s has had no sample within its deadline of %s", path, reading.Overdue[path]))
	}
	var missed []string
	for _, leaf := range reading.Instances {
		if leaf.MissedDeadlines > 0 {
			missed = append(missed, fmt.Sprint(leaf.Path, " ", leaf.MissedDeadlines))
		}
	}
	if len(missed) > 0 {
		alerts = append(alerts, "missed deadlines: "+strings.Join(missed, ", "))
	}
	return alerts
}

// goalLines has a line for each port of an action.
func goalLines(reading meter.Reading) (lines []string) {
	for _, leaf := range reading.Instances {
		for _, g := range leaf.Goals {
			counts := []string{fmt.Sprint(g.Open, " open")}
			for _, outcome := range slices.Sorted(maps.Keys(g.Ended)) {
				counts = append(counts, fmt.Sprint(g.Ended[outcome], " ", outcome))
			}
			if g.DroppedFeedback > 0 {
				counts = append(counts, fmt.Sprint(g.DroppedFeedback, " feedback dropped"))
			}
			side := "from"
			if g.Provided {
				side = "at"
			}
			lines = append(lines, fmt.Sprintf("goals %s %s.%s: %s", side, leaf.Path, g.Port, strings.Join(counts, ", ")))
		}
	}
	return lines
}

func formatRate(hertz float64) string {
	switch {
	case hertz == 0:
		return none
	case hertz < 99.95:
		return fmt.Sprintf("%.1f Hz", hertz)
	}
	return fmt.Sprintf("%.0f Hz", hertz)
}

func formatAge(age *time.Duration) string {
	switch {
	case age == nil:
		return none
	case age.Abs() < time.Second:
		return fmt.Sprint(age.Milliseconds(), "ms")
	case age.Abs() < time.Minute:
		return age.Round(100 * time.Millisecond).String()
	}
	return age.Round(time.Second).String()
}

func formatDrops(c meter.Connection) string {
	if c.Health == meter.Flowing || c.Health == meter.Idle {
		return strconv.FormatUint(c.Lost.Total, 10)
	}
	return fmt.Sprint(c.Lost.Total, " ", c.Health)
}

// Lines returns the table, cut to a number of columns and of lines.
func (t Table) Lines(columns, height int) []string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, r := range append([]row{{"PORT", "TYPE", "RATE", "AGE", "DROPS", "SKIPPED", "SOURCE", "VALUE"}}, t.rows...) {
		for _, cell := range []string{r.port, r.typ, fmt.Sprintf("%7s", r.rate), fmt.Sprintf("%5s", r.age), r.drops, r.skipped, r.source} {
			_, _ = fmt.Fprint(table, diag.Printable(cell), "\t")
		}
		_, _ = fmt.Fprintln(table, diag.Printable(r.value))
	}
	_ = table.Flush() // into memory
	lines := strings.Split(strings.TrimSuffix(text.String(), "\n"), "\n")
	for _, detail := range t.details {
		lines = append(lines, diag.Printable(detail))
	}
	height = max(height, 2)
	alerts := t.alerts[:min(len(t.alerts), height-2)]
	if room := height - len(alerts); len(lines) > room {
		hidden := len(lines) - room + 1 + len(t.alerts) - len(alerts)
		lines = append(lines[:room-1], fmt.Sprintf("and %d more; robogen scope | less shows all", hidden))
	}
	for _, alert := range alerts {
		lines = append(lines, diag.Printable(alert))
	}
	for i, line := range lines {
		lines[i] = cut(line, columns)
	}
	return lines
}

// cut shortens a line to what fits in a terminal's columns, of which some characters take two.
func cut(line string, columns int) string {
	used, fits := 0, 0
	for at, r := range line {
		if used < columns {
			fits = at
		}
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			used++
		}
		if used++; used > columns {
			return line[:fits] + "…"
		}
	}
	return line
}
