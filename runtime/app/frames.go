package app

import (
	"fmt"
	"io"

	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func formatRefusals(table io.Writer, instances []observe.InstanceStats) {
	heading := "\nrefused transforms\tframe\treason\tcount\n"
	for _, s := range instances {
		for _, r := range s.RefusedTransforms {
			fmt.Fprintf(table, "%s%s\t%q\t%s\t%d\n", heading, s.Path, r.Frame, r.Reason, r.Count)
			heading = ""
		}
	}
}

// warnOfOtherFrames names the fixed frames that a replay, which takes today's, places differently from its recording.
func (l *launch) warnOfOtherFrames() {
	if l.played.Run == nil {
		return
	}
	recorded := map[string]spec.Frame{}
	for _, frame := range l.played.Run.Geometry.Frames {
		recorded[frame.Name] = frame
	}
	for _, now := range l.System.Root.Geometry.Frames {
		if then, known := recorded[now.Name]; known && config.Placement(then) != config.Placement(now) {
			l.Program.Log().Warn("a frame differs from the recording's", "frame", now.Name,
				"recorded", diag.Printable(config.Placement(then)), "now", config.Placement(now))
		}
	}
}
