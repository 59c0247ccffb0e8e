package app

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/robogen/robogen/runtime/internal/engine/observe"
)

func formatStats(stats observe.Stats) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "instance\tactivations\tmissed ticks\terrors")
	for _, s := range stats.Instances {
		fmt.Fprintf(table, "%s\t%d\t%d\t%d%s\n", s.Path, s.Activations, s.MissedTicks, s.Errors,
			details(map[string]uint64{"restarts": s.Restarts, "missed_deadlines": s.MissedDeadlines, "late_posts": s.LatePosts}))
	}
	if len(stats.Connections) > 0 {
		fmt.Fprintln(table, "\nconnection\twritten\ttaken\tqueued\tdropped")
	}
	for _, s := range stats.Connections {
		fmt.Fprintf(table, "%s -> %s\t%d\t%d\t%d\t%d%s\n", s.From, s.To, s.Written, s.Taken, s.Queued, s.Dropped, details(s.Reasons))
	}
	formatGoals(table, stats.Instances)
	formatRefusals(table, stats.Instances)
	_ = table.Flush()
	return text.String()
}

func formatGoals(table io.Writer, instances []observe.InstanceStats) {
	heading := "\naction port\tgoals\topen\tended\n"
	for _, s := range instances {
		for _, g := range s.Goals {
			counts := map[string]uint64{"dropped_feedback": g.DroppedFeedback, "unsent": g.Unsent}
			maps.Copy(counts, g.Ended)
			fmt.Fprintf(table, "%s%s.%s\t%d\t%d\t%d%s\n", heading, s.Path, g.Port, g.Goals, g.Open, g.Goals-g.Open, details(counts))
			heading = ""
		}
	}
}

func formatLostLines(lost int) string {
	if lost == 0 {
		return ""
	}
	return fmt.Sprintf("\nlog lines lost: %d\n", lost)
}

// details lists the counts that are not zero.
func details(counts map[string]uint64) string {
	var listed []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		if counts[name] > 0 {
			listed = append(listed, fmt.Sprintf("%s %d", name, counts[name]))
		}
	}
	if len(listed) == 0 {
		return ""
	}
	return " (" + strings.Join(listed, ", ") + ")"
}
