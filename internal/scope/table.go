package scope

import (
	"fmt"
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
type Table struct{ rows []row }

type row struct{ port, typ, rate, age, drops, source, value string }

const none = "-"

func newTable(graph *inspection.Graph, reading meter.Reading, samples map[string]inspection.Sample) (t Table) {
	into := map[string][]meter.Connection{}
	for _, c := range reading.Connections {
		into[c.To] = append(into[c.To], c)
	}
	add := func(path string, port inspection.Port, writer string, rate float64, drops, source string) {
		t.rows = append(t.rows, row{
			path, port.Type[strings.LastIndex(port.Type, "/")+1:], formatRate(rate), formatAge(reading.Outputs[writer].Age),
			drops, source, preview(samples[writer]),
		})
	}
	for _, leaf := range graph.Instances {
		if leaf.Composite {
			continue
		}
		for _, port := range leaf.Inputs {
			path := spec.JoinPath(leaf.Path, port.Name)
			for _, c := range into[path] {
				add(path, port, c.From, c.Rate, formatDrops(c), c.From)
			}
			if len(into[path]) == 0 && !port.Service {
				add(path, port, "", 0, none, "(unconnected)")
			}
		}
		for _, port := range leaf.Outputs {
			if path := spec.JoinPath(leaf.Path, port.Name); !port.Service {
				add(path, port, path, reading.Outputs[path].Rate, none, "(output)")
			}
		}
	}
	return t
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
		return strconv.FormatUint(c.Dropped, 10)
	}
	return fmt.Sprint(c.Dropped, " ", c.Health)
}

// Lines returns the table, cut to a number of columns and of lines.
func (t Table) Lines(columns, height int) []string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, r := range append([]row{{"PORT", "TYPE", "RATE", "AGE", "DROPS", "SOURCE", "VALUE"}}, t.rows...) {
		for _, cell := range []string{r.port, r.typ, fmt.Sprintf("%7s", r.rate), fmt.Sprintf("%5s", r.age), r.drops, r.source} {
			_, _ = fmt.Fprint(table, diag.Printable(cell), "\t")
		}
		_, _ = fmt.Fprintln(table, diag.Printable(r.value))
	}
	_ = table.Flush() // into memory
	lines := strings.Split(strings.TrimSuffix(text.String(), "\n"), "\n")
	if height = max(height, 2); len(lines) > height {
		lines = append(lines[:height-1], fmt.Sprintf("and %d more; robogen scope | less shows all", len(lines)-height+1))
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
