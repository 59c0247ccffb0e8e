package scope

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/robogen/robogen/internal/meter"
	"github.com/robogen/robogen/runtime/inspection"
)

// refusalAlerts has one line for each leaf that has refused transforms, since the frames may be many.
func refusalAlerts(reading meter.Reading) (alerts []string) {
	for _, leaf := range reading.Instances {
		if len(leaf.RefusedTransforms) == 0 {
			continue
		}
		var total uint64
		for _, r := range leaf.RefusedTransforms {
			total += r.Count
		}
		most := slices.MaxFunc(leaf.RefusedTransforms, func(a, b inspection.TransformRefusal) int { return cmp.Compare(a.Count, b.Count) })
		alerts = append(alerts, fmt.Sprintf("refused transforms: %s %d, %d of them for %q: %s", leaf.Path, total, most.Count, most.Frame, most.Reason))
	}
	return alerts
}
