package scope

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/robogen/robogen/internal/meter"
	"github.com/robogen/robogen/runtime/inspection"
)

// rosAlerts tells why connections to ROS are not made. The cure has a line of its own, since a line is cut to fit.
// A finding that several share, such as that no other node is seen, is told once.
func rosAlerts(reading meter.Reading) (alerts []string) {
	var findings []inspection.ROSFinding
	names := map[inspection.ROSFinding][]string{}
	for _, node := range reading.ROS {
		for _, c := range node.Connections {
			for _, f := range c.Findings {
				if names[f] == nil {
					findings = append(findings, f)
				}
				names[f] = append(names[f], c.Name)
			}
		}
	}
	for _, f := range findings {
		subject := names[f][0]
		if others := len(names[f]) - 1; others > 0 {
			subject += fmt.Sprintf(" and %d more", others)
		}
		alerts = append(alerts, fmt.Sprintf("ROS WARNING: %s: %s", subject, f.Problem), "  "+f.Cure)
	}
	return alerts
}

// rosLines has a line for each node, and for each of its connections.
func rosLines(reading meter.Reading) (lines []string) {
	for _, node := range reading.ROS {
		lines = append(lines, fmt.Sprintf("ROS 2 node %s in domain %d; malformed packets: %d; refused for lack of room: %d",
			node.Name, node.Domain, node.Malformed, node.Refused))
		for _, c := range node.Connections {
			counts := []string{fmt.Sprint(c.Passed, " passed")}
			for _, reason := range slices.Sorted(maps.Keys(c.Dropped)) {
				counts = append(counts, fmt.Sprint(c.Dropped[reason], " ", reason))
			}
			peers := cmp.Or(strings.Join(c.Peers, ", "), "none")
			role := strings.ReplaceAll(c.Role, "_", " ")
			lines = append(lines, fmt.Sprintf("  %s %s: %s; peers: %s", role, c.Name, strings.Join(counts, ", "), peers))
		}
	}
	return lines
}
