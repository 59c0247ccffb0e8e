package diagram

import (
	"cmp"
	"fmt"
	"html"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

const (
	ink           = "#1f2937"
	feedbackColor = "#7c3aed"
	muted         = "#64748b"
	// ratePlaceholder keeps room for what the monitor writes.
	ratePlaceholder = "00.0 Hz"
)

var (
	policyColors = map[spec.Policy]string{spec.FIFO: "#e2e8f0", spec.Periodic: "#d3e5fd", spec.Triggered: "#fde9c0", spec.Synchronized: "#d2f2df"}
	frameColors  = []string{"#f6f8fb", "#ebeff5"}
)

const compositeColor = "#e6dffb"

type dotWriter struct {
	strings.Builder
	Options
	looped map[pin]bool
}

// DOT returns the diagram in Graphviz's language.
func (d *Diagram) DOT() string {
	w := &dotWriter{Options: d.options, looped: d.looped}
	w.line(0, "digraph %s {", quote(d.title))
	w.line(1, `graph [rankdir=LR, nodesep=0.25, ranksep=0.45, pad=0.15, fontname=Arial, fontsize=12, fontcolor=%q, labeljust=l]`, ink)
	w.line(1, `node [shape=plain, fontname=Arial, fontsize=11, fontcolor=%q]`, ink)
	w.line(1, `edge [color=%q, arrowsize=0.7, fontname=Arial, fontsize=10, fontcolor=%q]`, muted, ink)
	w.contents(d.top, 1)
	for _, e := range d.edges {
		w.edge(e)
	}
	w.line(0, "}")
	return w.String()
}

func (w *dotWriter) line(indent int, format string, args ...any) {
	_, _ = fmt.Fprintf(w, strings.Repeat("  ", indent)+format+"\n", args...)
}

// beginPlain opens a graph of rounded boxes.
func (w *dotWriter) beginPlain(title string) {
	w.line(0, "digraph %s {", quote(title))
	w.line(1, `graph [compound=true, rankdir=LR, nodesep=0.3, ranksep=0.35, pad=0.15, fontname=Arial, fontsize=12, fontcolor=%q]`, ink)
	w.line(1, `node [shape=box, style="rounded,filled", color=%q, fillcolor=white, fontname=Arial, fontsize=12, fontcolor=%q]`, muted, ink)
	w.line(1, `edge [color=%q, arrowsize=0.7, fontname=Arial, fontsize=10, fontcolor=%q]`, muted, ink)
}

func (w *dotWriter) contents(f *frame, level int) {
	for _, inner := range f.frames {
		w.line(level, "subgraph cluster_%s {", inner.id)
		border := `color="#c3ccd9"`
		if inner.keys.isBank() {
			border += ", penwidth=5"
		}
		w.line(level+1, `graph [id=%s, style="rounded,filled", %s, fillcolor=%q, margin=12, tooltip=%s, label=<<b>%s</b>  %s>]`,
			inner.id, border, frameColors[(level-1)%len(frameColors)], w.tooltip(inner.Instance), markup(inner.keys.titled(inner.title)), small(inner.caption()))
		w.contents(inner, level+1)
		w.line(level, "}")
	}
	sides := map[string][]string{}
	for _, b := range f.boxes {
		if b.boundary == "" {
			w.line(level, "%s [id=%[1]s, tooltip=%s, label=<%s>]", b.id, w.tooltip(b.Instance), stacked(b, w.table(b)))
			continue
		}
		w.line(level, `%s [shape=cds, style=filled, color=%q, fillcolor=white, height=0.32, tooltip=%q, label=<%s>]`, b.id, muted, b.boundary, markup(b.title))
		sides[b.boundary] = append(sides[b.boundary], b.id)
	}
	for _, side := range [][2]string{{"input", "min"}, {"output", "max"}} {
		if ids := sides[side[0]]; len(ids) > 0 {
			w.line(level, "{rank=%s; %s}", side[1], strings.Join(ids, "; "))
		}
	}
}

func (w *dotWriter) tooltip(instance inspection.Instance) string {
	return quote(strings.TrimSuffix(instance.Component+": "+w.Docs[instance.Component], ": "))
}

// table has the inputs down its left side, and the outputs down its right.
func (w *dotWriter) table(b *box) string {
	color, border := cmp.Or(policyColors[b.Policy], compositeColor), 1
	if b.Hardware {
		border = 2
	}
	var t strings.Builder
	fmt.Fprintf(&t, `<table border="%d" color=%q bgcolor="white" cellborder="0" cellspacing="0" cellpadding="4">`, border, muted)
	fmt.Fprintf(&t, `<tr><td colspan="2" bgcolor=%q><font point-size="13"><b>%s</b></font></td></tr>`, color, markup(b.keys.titled(b.title)))
	fmt.Fprintf(&t, `<tr><td colspan="2" bgcolor=%q>%s<br/>%s</td></tr>`, color, small(b.caption()), small(b.behaviour()))
	loopedInputs, inputs := w.cells(b.inputs, "left", "right")
	loopedOutputs, outputs := w.cells(b.outputs, "right", "left")
	for _, cell := range slices.Concat(loopedInputs, loopedOutputs) {
		fmt.Fprintf(&t, "<tr>%s</tr>", cell)
	}
	for row := range max(len(inputs), len(outputs)) {
		fmt.Fprintf(&t, "<tr>%s%s</tr>", cellAt(inputs, row), cellAt(outputs, row))
	}
	return t.String() + "</table>"
}

// stacked puts the edges of two more boxes behind that of a bank.
func stacked(b *box, table string) string {
	if !b.keys.isBank() {
		return table
	}
	const behind = `<table border="0" cellborder="0" cellspacing="0" cellpadding="0">` +
		`<tr><td>%[2]s</td><td border="1" color=%[1]q sides="TR" width="4"></td></tr>` +
		`<tr><td border="1" color=%[1]q sides="LB" height="4"></td><td border="1" color=%[1]q sides="RB"></td></tr></table>`
	return fmt.Sprintf(behind, muted, fmt.Sprintf(behind, muted, table))
}

// cells gives an end of feedback a whole row, so that the arrow can use the far side and need not curl round the box.
func (w *dotWriter) cells(pins []pin, side, farSide string) (looped, plain []string) {
	for _, p := range pins {
		b, port := p.box, p.Port
		name, attributes := portName(port), fmt.Sprintf("port=%q", p.id)
		if b.leads(port) {
			name = "<b>" + name + "</b>"
		}
		if text := conditions(port); text != "" {
			name += " " + small(text)
		}
		if w.Live {
			attributes += fmt.Sprintf(` id="%s%s" href="#" tooltip="Show its value" bgcolor="white"`, b.id, p.id)
		}
		if w.looped[p] {
			looped = append(looped, fmt.Sprintf(`<td %s colspan="2" align=%q><font color=%q>%s</font></td>`, attributes, farSide, feedbackColor, name))
		} else {
			plain = append(plain, fmt.Sprintf(`<td %s align=%q>%s</td>`, attributes, side, name))
		}
	}
	return looped, plain
}

func cellAt(cells []string, row int) string {
	if row < len(cells) {
		return cells[row]
	}
	return "<td></td>"
}

func portName(port inspection.Port) string {
	if port.Service {
		mark := "()"
		if port.Action {
			mark = " »"
		}
		if members, stacked := strings.CutPrefix(port.Name, port.Bank+" "); stacked && port.Bank != "" {
			return "<i>" + markup(port.Bank+mark+" "+members) + "</i>"
		}
		return "<i>" + markup(port.Name) + mark + "</i>"
	}
	return markup(port.Name)
}

func (w *dotWriter) edge(e edge) {
	label, style := markup(e.carries()), "solid"
	if settings := e.settings(); settings != "" {
		for setting := range strings.SplitSeq(settings, separator) {
			label += "<br/>" + small(setting)
		}
	}
	if e.from.Service {
		style = "dashed"
		if e.from.Action {
			style = `"dashed,bold"`
		}
	} else if w.Live && e.route != nil {
		label = ratePlaceholder
	}
	ends := fmt.Sprintf("%s:e -> %s:w [", e.from.anchor(), e.to.anchor())
	if e.feedback {
		ends = fmt.Sprintf("%s:e -> %s:w [dir=back, color=%q, ", e.to.anchor(), e.from.anchor(), feedbackColor)
	}
	if e.to.box.boundary == "input" {
		ends += "minlen=2, " // many arrows end here side by side, and need room to stay apart
	}
	w.line(1, "%sid=%s, style=%s, tooltip=%s, label=<%s>]", ends, e.id, style, quote(strings.TrimSuffix(e.from.Type+separator+e.settings(), separator)), label)
}

func (p pin) anchor() string { return strings.TrimSuffix(p.box.id+":"+p.id, ":") }

func small(text string) string {
	return fmt.Sprintf(`<font point-size="9" color="#475569">%s</font>`, markup(text))
}

// Graphviz reads a tooltip's entities and escapes, such as \N, twice, so a space without width has to break them up.
var quoteEscapes = strings.NewReplacer(`\`, "\\\\\u200b", `"`, `\"`, "&", "&amp;\u200b")

// markup returns text for an HTML-like label, in which Graphviz allows no empty element.
func markup(text string) string {
	if text == "" {
		return " "
	}
	return strings.ReplaceAll(html.EscapeString(diag.Printable(text)), `\`, `\\`)
}

func quote(text string) string {
	return `"` + quoteEscapes.Replace(diag.Printable(strings.Join(strings.Fields(text), " "))) + `"`
}
