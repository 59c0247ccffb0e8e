package app

import (
	"cmp"
	"fmt"
	"io"

	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/rules/diag"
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

// framesTopic is record.Options.FramesTopic. Of a split run's processes, the first records them.
func (l *launch) framesTopic() string {
	if len(l.System.Root.Geometry.Frames) == 0 || l.process != "" && l.process != l.Config.Processes.Names[0] {
		return ""
	}
	return record.FramesTopic(l.System)
}

// warnOfOtherFrames names the recorded fixed frames that a replay, which takes today's, lacks or places differently.
func (l *launch) warnOfOtherFrames() {
	if l.played.Run == nil {
		return
	}
	today := map[string]string{}
	for _, frame := range l.System.Root.Geometry.Frames {
		today[frame.Name] = config.Placement(frame)
	}
	for _, frame := range l.played.Run.Geometry.Frames {
		then, now := config.Placement(frame), cmp.Or(today[frame.Name], "none")
		if then != now {
			l.Program.Log().Warn("a frame differs from the recording's", "frame", diag.Printable(frame.Name),
				"recorded", diag.Printable(then), "now", now)
		}
	}
}
