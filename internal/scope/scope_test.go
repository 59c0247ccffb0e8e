package scope

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/internal/meter"
	"github.com/robogen/robogen/internal/testrobot"
	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/rules/diag"
)

func TestTheTableFollowsARestartAndKeepsTextHarmless(t *testing.T) {
	program, stop := testrobot.Start(t, testrobot.System)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var text string
	var gone error
	require.NoError(t, Watch(ctx, program, 50*time.Millisecond, func(table Table, err error) bool {
		switch text = strings.Join(table.Lines(200, 100), "\n"); {
		case strings.Contains(text, `"hello"`):
			stop()
		case err != nil && gone == nil:
			gone = err
			testrobot.Start(t, testrobot.System, "--inspect", program.Address, "--set", "beacon.note=\x1b[2J\u202e")
		}
		return !strings.Contains(text, `"\x1b[2J\u202e"`) || !strings.Contains(text, "dropping")
	}))
	require.ErrorContains(t, gone, "no program answers")
	assert.NotContains(t, text, "\x1b")
	assert.Regexp(t, `(?m)^gauge.level +float64 +[\d.]+ Hz +[\d.]+m?s +\d+ +0 +beacon.level +1.5$`, text)
	assert.Regexp(t, `(?m)^camera.image +Image +- +- +- +- +\(output\) +-$`, text, "the table starts no leaf")
	assert.Regexp(t, `(?m)^clog.never .*\(unconnected\)`, text)
}

func TestLinesFitTheTerminal(t *testing.T) {
	table := Table{rows: []row{{port: "a", value: "日本語日本語"}, {port: "b"}, {port: "c"}}}
	assert.Equal(t, []string{
		"PORT  TYPE     RATE    AGE  DROPS  SKIPPED  SOURCE  VALUE",
		"a" + strings.Repeat(" ", 51) + "日本…",
		"and 2 more; robogen scope | less shows all",
	}, table.Lines(58, 3))
}

func TestTheTableTellsLossesFromWhatWasAskedForAndAlertsOfDeadlines(t *testing.T) {
	graph := &inspection.Graph{
		Instances:   []inspection.Instance{{Path: "b", Inputs: []inspection.Port{{Name: "pose"}, {Name: "command", Deadline: time.Second}}}},
		Connections: []inspection.Connection{{From: "a.pose", To: "b.pose", Latest: true}, {From: "a.command", To: "b.command"}},
	}
	table := newTable(graph, meter.New(graph).Read(inspection.Stats{
		Instances: []inspection.InstanceStats{{Path: "b", MissedDeadlines: 2, Overdue: []string{"command"}}},
		Connections: []inspection.ConnectionStats{
			{From: "a.pose", To: "b.pose", Dropped: 503, Reasons: map[string]uint64{"overflow": 400, "max_rate": 100, "max_age": 3}},
		},
	}), nil)
	text := strings.Join(table.Lines(200, 100), "\n")
	assert.Regexp(t, `(?m)^b.pose +- +- +3 +500 +a.pose`, text)
	assert.Regexp(t, `(?m)^b.command +- +- +0 overdue +0 +a.command`, text)
	assert.Equal(t, []string{
		"and 2 more; robogen scope | less shows all",
		"OVERDUE: b.command has had no sample within its deadline of 1s",
		"missed deadlines: b 2",
	}, table.Lines(200, 4)[1:], "a small terminal still shows them")
}

func TestTheTableNamesTheCommonestRefusedTransform(t *testing.T) {
	graph := &inspection.Graph{Instances: []inspection.Instance{{Path: "a"}, {Path: "b"}}}
	refused := []inspection.TransformRefusal{{Frame: "tag", Reason: "it is bent", Count: 2}, {Frame: "base\x1b", Reason: "it is NaN", Count: 5}}
	stats := inspection.Stats{Instances: []inspection.InstanceStats{{Path: "a"}, {Path: "b", RefusedTransforms: refused}}}
	lines := newTable(graph, meter.New(graph).Read(stats), nil).Lines(200, 100)
	assert.Equal(t, []string{`refused transforms: b 7, 5 of them for "base\x1b": it is NaN`}, lines[1:])
}

func TestPreview(t *testing.T) {
	data := `{"header": {"stamp": {"sec": 1}}, "id": 18446744073709551615, "ranges": [0.123456, 2, 3, 4, 5, 6], "ok": true}`
	assert.Equal(t, "{id: 18446744073709551615, ranges: [0.1235, 2, 3, 4, 2 more], ok: true}", preview(inspection.Sample{Port: "p", Data: []byte(data)}))
	assert.Equal(t, "(70000 bytes)", preview(inspection.Sample{Port: "p", Size: 70000}))
}

// stopper ends the program at the first line.
type stopper func()

func (s stopper) Write(line []byte) (int, error) {
	s()
	return len(line), nil
}

func TestAStreamSaysWhenItsCountIsNotReached(t *testing.T) {
	program, stop := testrobot.Start(t, testrobot.System)
	err := Stream(t.Context(), program, inspection.Query{Ports: []string{"beacon.level"}, Count: 1e6}, stopper(stop))
	require.ErrorContains(t, err, "the program ended after")
}

func TestTheTableCountsGoals(t *testing.T) {
	goals := []inspection.GoalStats{{Port: "go_to", Provided: true, Goals: 4, Open: 1, Ended: map[string]uint64{"succeeded": 2, "lost": 1}}}
	reading := meter.Reading{Instances: []meter.Instance{{InstanceStats: inspection.InstanceStats{Path: "base", Goals: goals}}}}
	assert.Contains(t, newTable(new(inspection.Graph), reading, nil).Lines(80, 10), "goals at base.go_to: 1 open, 1 lost, 2 succeeded")
}

func TestTheTableShowsROSWithItsFindings(t *testing.T) {
	graph := &inspection.Graph{Connections: []inspection.Connection{{From: "laser.scan", To: "/scan"}}}
	reading := meter.New(graph).Read(inspection.Stats{ROS: []inspection.ROSNode{{Name: "/rover", Domain: 3, Malformed: 2, Refused: 5, Connections: []inspection.ROSConnection{
		{Role: "publisher", Name: "/scan", Peers: []string{"/rviz\x1b"}, Passed: 5, Dropped: map[string]uint64{"max_rate": 4}},
		{Role: "subscriber", Name: "/cmd_vel", Findings: []inspection.ROSFinding{{Problem: "/teleop is best effort", Cure: "add qos: sensor"}}},
	}}}})
	assert.Empty(t, reading.Connections)
	assert.Equal(t, []string{
		"ROS 2 node /rover in domain 3; malformed packets: 2; refused for lack of room: 5",
		"  publisher /scan: 5 passed, 4 max_rate; peers: " + diag.Printable("/rviz\x1b"),
		"  subscriber /cmd_vel: 0 passed; peers: none",
		"ROS WARNING: /cmd_vel: /teleop is best effort",
		"  add qos: sensor",
	}, newTable(graph, reading, nil).Lines(80, 10)[1:])
}

func TestManyROSConnectionsLeaveRoomForThePorts(t *testing.T) {
	graph := &inspection.Graph{Instances: []inspection.Instance{{Path: "laser", Outputs: []inspection.Port{{Name: "scan"}}}}}
	alone := inspection.ROSConnection{Name: "/scan", Findings: []inspection.ROSFinding{{Problem: "no node is seen", Cure: "check the domain"}}}
	stats := inspection.Stats{ROS: []inspection.ROSNode{{Connections: slices.Repeat([]inspection.ROSConnection{alone}, 30)}}}
	lines := newTable(graph, meter.New(graph).Read(stats), nil).Lines(200, 5)
	assert.Contains(t, lines[1], "laser.scan")
	assert.Equal(t, []string{"and 31 more; robogen scope | less shows all", "ROS WARNING: /scan and 29 more: no node is seen", "  check the domain"}, lines[2:])
}
