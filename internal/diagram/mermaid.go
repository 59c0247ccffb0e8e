package diagram

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// Mermaid returns the diagram as a flowchart. Mermaid has no ports, so each arrow names the two that it joins.
func (d *Diagram) Mermaid() string {
	var out strings.Builder
	out.WriteString("flowchart LR\n")
	writeMermaid(&out, d.top, "  ")
	for _, e := range d.edges {
		arrow := "-->"
		if e.from.Service {
			arrow = "-.->"
		}
		fmt.Fprintf(&out, "  %s %s|%s| %s\n", e.from.box.id, arrow, mermaidLabel(e.from.Name+" → "+e.to.Name, e.carries(), e.settings()), e.to.box.id)
	}
	return out.String()
}

func writeMermaid(out *strings.Builder, f *frame, indent string) {
	for _, b := range f.boxes {
		if b.boundary != "" {
			fmt.Fprintf(out, "%s%s([%s])\n", indent, b.id, mermaidLabel(b.title))
		} else {
			fmt.Fprintf(out, "%s%s[%s]\n", indent, b.id, mermaidLabel(b.keys.titled(b.title)+": "+b.caption(), b.behaviour(), portList("in", b.inputs), portList("out", b.outputs)))
		}
		if b.keys.isBank() {
			fmt.Fprintf(out, "%s%s@{ shape: st-rect }\n", indent, b.id)
		}
	}
	for _, inner := range f.frames {
		fmt.Fprintf(out, "%ssubgraph %s[%s]\n", indent, inner.id, mermaidLabel(inner.keys.titled(inner.title)+": "+inner.caption()))
		writeMermaid(out, inner, indent+"  ")
		fmt.Fprintf(out, "%send\n", indent)
	}
}

func portList(title string, ports []pin) string {
	if len(ports) == 0 {
		return ""
	}
	names := make([]string, len(ports))
	for i, port := range ports {
		names[i] = port.Name
		if text := conditions(port.Port); text != "" {
			names[i] += " (" + text + ")"
		}
	}
	return title + ": " + strings.Join(names, ", ")
}

// mermaidLabel spells as an entity whatever Mermaid could take for its own syntax, for HTML or for Markdown.
func mermaidLabel(lines ...string) string {
	var escaped []string
	for _, line := range lines {
		var out strings.Builder
		runes := []rune(diag.Printable(line))
		for i, r := range runes {
			withinWord := r == '_' && i > 0 && i < len(runes)-1 && isWordly(runes[i-1]) && isWordly(runes[i+1])
			if isWordly(r) || withinWord || r > unicode.MaxASCII || strings.ContainsRune(" .,:/-", r) {
				out.WriteRune(r)
			} else {
				fmt.Fprintf(&out, "#%d;", r)
			}
		}
		if line != "" {
			escaped = append(escaped, out.String())
		}
	}
	return `"` + strings.Join(escaped, "<br>") + `"`
}

func isWordly(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
