package roslist

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
)

// Print writes the system for people. A section that would be empty is left out.
func (s *System) Print(out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	gap := ""
	section := func(title string, rows int) {
		if rows > 0 {
			fmt.Fprintf(table, "%s%s\n", gap, title)
			gap = "\n"
		}
	}
	section("nodes", len(s.Nodes))
	for _, n := range s.Nodes {
		fmt.Fprintf(table, "  %s\t%s\t%s\t%s\n", n.Name, n.Address, n.Middleware, n.Distro)
	}
	section("topics", len(s.Topics))
	printNames(table, s.Topics)
	section("services", len(s.Services))
	printNames(table, s.Services)
	section("actions", len(s.Actions))
	printNames(table, s.Actions)
	section("mismatches", len(s.Mismatches))
	for _, m := range s.Mismatches {
		fmt.Fprintf(table, "  %s\n    %s\n", m.Problem, m.Cure)
	}
	return table.Flush()
}

func printNames(table io.Writer, names []Name) {
	for _, name := range names {
		label := name.Name
		for _, e := range name.Endpoints {
			role := e.Role[strings.LastIndex(string(e.Role), " ")+1:] // the section says of what
			fmt.Fprintf(table, "  %s\t%s\t%s\t%s\t%s\n", label, role, cmp.Or(e.Node, "unnamed at "+e.Address), e.Type, e.QoS)
			label = ""
		}
	}
}

func (q QoS) String() string {
	text := fmt.Sprintf("%s, %s", q.Reliability, q.Durability)
	if q.Deadline > 0 {
		text += ", deadline " + q.Deadline.String()
	}
	if q.Liveliness != "" {
		text += ", liveliness " + string(q.Liveliness)
	}
	if q.Lease > 0 {
		text += ", lease " + q.Lease.String()
	}
	return text
}
