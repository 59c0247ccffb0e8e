//go:build interop

package rosexport

import (
	"encoding/json"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestInteropRosidlTakesAPackage goes the way of a build: from .msg to .idl, and to the parser of the generators.
func TestInteropRosidlTakesAPackage(t *testing.T) {
	dir, _, packages := workspace(t)
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), "/usr/bin/python3", "testdata/read_package.py", dir, t.TempDir())
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	require.NoError(t, err, complaints.String())
	var read struct {
		Files    int
		Messages map[string]struct {
			Comment   string
			Constants map[string]string
			Fields    []struct{ Name, Default, Unit, Comment string }
		}
	}
	require.NoError(t, json.Unmarshal(out, &read))
	assert.Equal(t, len(packages[0].Interfaces)+len(packages[1].Interfaces), read.Files)

	order := read.Messages["crane_msgs/msg/Order"]
	assert.Equal(t, "What the crane is to do.\n\nIt holds until the next.", order.Comment)
	assert.Subset(t, order.Constants, map[string]string{"TOP_RPM": "900", "MOTTO": " it's heavy ", "FAR": "1e+300", "NEAR": "-1e-09", "MODE_VEER": "-4"})
	defaults := map[string]string{}
	for _, field := range order.Fields {
		if field.Default != "" {
			defaults[field.Name] = field.Default
		}
	}
	assert.Equal(t, map[string]string{
		"mode": "-4", "height": "2.5", "label": "größe", "wide": "ab", "armed": "True", "gains": "(1.0, 0.5, -2.0)",
		"stops": "(-9223372036854775808,)", "names": "('a, b', '', ']')", "modes": "(1, 0)", "octet": "255", "letter": "65",
		"most": "18446744073709551615",
	}, defaults)
	assert.Equal(t, "m", order.Fields[1].Unit)
	assert.Equal(t, "Above the ground.", order.Fields[1].Comment)
	assert.Equal(t, order.Fields, read.Messages["crane_msgs/action/Lift_Goal"].Fields)

	remarks := read.Messages["crane_msgs/msg/Remarks"]
	require.Len(t, remarks.Fields, 1, "no text has become a field")
	assert.Equal(t, "m) int8 g # (∖", remarks.Fields[0].Unit)
	assert.Contains(t, remarks.Comment, "✓ (kg)")
	assert.NotContains(t, remarks.Comment, "*/")
	assert.Len(t, read.Messages["crane_msgs/msg/Inexpressible"].Fields, 10)
	assert.Equal(t, "rad/s", read.Messages["robogen_std/msg/WheelSpeeds"].Fields[0].Unit)
}
