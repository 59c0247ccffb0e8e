package scope

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/robogen/robogen/internal/meter"
)

// rosAlerts tells why connections to ROS are not made. The cure has a line of its own, since a line is cut to fit.
func rosAlerts(reading meter.Reading) (alerts []string) {
	for _, node := range reading.ROS {
		for _, c := range node.Connections {
			for _, f := range c.Findings {
				alerts = append(alerts, fmt.Sprintf("ROS WARNING: %s: %s", c.Name, f.Problem), "  "+f.Cure)
			}
		}
	}
	return alerts
}

// rosLines has a line for each node, and for each of its connections.
func rosLines(reading meter.Reading) (lines []string) {
	for _, node := range reading.ROS {
		lines = append(lines, fmt.Sprintf("ROS 2 node %s in domain %d; malformed packets: %d", node.Name, node.Domain, node.Malformed))
		for _, c := range node.Connections {
			counts := []string{fmt.Sprint(c.Passed, " passed")}
			for _, reason := range slices.Sorted(maps.Keys(c.Dropped)) {
				counts = append(counts, fmt.Sprint(c.Dropped[reason], " ", reason))
			}
			peers := cmp.Or(strings.Join(c.Peers, ", "), "none")
			lines = append(lines, fmt.Sprintf("  %s %s: %s; peers: %s", c.Role, c.Name, strings.Join(counts, ", "), peers))
		}
	}
	return lines
}
