package logfile

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/internal/mcaptest"
)

type (
	channel = mcaptest.Channel
	message = mcaptest.Message
)

func open(t *testing.T, terminal Terminal, file mcaptest.File, messages ...message) *File {
	path := filepath.Join(t.TempDir(), "run.mcap")
	require.NoError(t, file.Write(path, slices.Values(messages)))
	f, err := Open([]string{path}, terminal)
	require.NoError(t, err)
	t.Cleanup(f.Close)
	return f
}

func printed(t *testing.T, show func(io.Writer, Filter) error, filter Filter) string {
	var out strings.Builder
	require.NoError(t, show(&out, filter))
	return out.String()
}

func info(t *testing.T, f *File) string {
	return printed(t, func(w io.Writer, _ Filter) error { return f.Info(w) }, Filter{})
}

func TestFromAndToCountFromTheEarliestMessage(t *testing.T) {
	var messages []message
	for _, n := range []int32{13, 14, 10, 12, 11} {
		messages = append(messages, message{Time: int64(n), Data: mcaptest.CDR(n)})
	}
	f := open(t, Terminal{}, mcaptest.File{Channels: []channel{{Topic: "/a", Type: "demo/A", Schema: "int32 n"}}, ChunkSize: 1}, messages...)
	assert.Equal(t, "_log_time,_stamp,_seq,n\n11,11,0,11\n12,12,0,12\n13,13,0,13\n", printed(t, f.Export, Filter{From: 1, To: 4}))
	assert.Empty(t, printed(t, f.Cat, Filter{From: 1<<63 - 1}))
}

func TestABanksNameStandsForItsMembers(t *testing.T) {
	port := func(path, bank string) channel {
		return channel{Topic: "/" + path, Type: "demo/A", Schema: "int32 n", Metadata: map[string]string{"robogen.port": path, "robogen.bank": bank}}
	}
	f := open(t, Terminal{}, mcaptest.File{Channels: []channel{
		port("arm_0.joint_a.machine.transitions", "arm.joint.machine.transitions"),
		port("arm_1.joint_a.machine.transitions", "arm.joint.machine.transitions"),
		port("arm_1.joint_b.machine.transitions", "arm.joint.machine.transitions"),
		port("arm_1.joint_guard.machine.transitions", "arm.joint_guard.machine.transitions"),
		port("arm_base.joint_a.machine.transitions", ""),
	}}, message{Channel: 0}, message{Channel: 1}, message{Channel: 2}, message{Channel: 3}, message{Channel: 4})
	for path, want := range map[string][]string{
		"arm.joint":   {"arm_0.joint_a", "arm_1.joint_a", "arm_1.joint_b"},
		"arm_1.joint": {"arm_1.joint_a", "arm_1.joint_b"},
		"arm.joint_a": {"arm_0.joint_a", "arm_1.joint_a"},
	} {
		leaves, err := f.chooseMachines([]string{path})
		require.NoError(t, err)
		assert.Equal(t, want, leaves)
		assert.Len(t, f.names(Filter{Ports: []string{path + ".machine.transitions"}}.chooses), len(want))
	}
}

func TestATopicOnSeveralChannelsIsOneTopic(t *testing.T) {
	f := open(t, Terminal{}, mcaptest.File{ChunkSize: 100, NoSchemasInSummary: true, Channels: []channel{
		{Topic: "/a", Type: "demo/Old", Schema: "int32 x\nint32 y"},
		{Topic: "/a", Type: "demo/New", Schema: "int32 z\nint32 x"},
		{Topic: "/a", Type: "demo/Old", Schema: "int32 x\nint32 y"},
		{Topic: "/a", Type: "demo/Old", Schema: "Unknown x"},
	}},
		message{Channel: 3, Time: 0},
		message{Channel: 0, Time: 1e9, Data: mcaptest.CDR(int32(1), int32(2))},
		message{Channel: 2, Time: 3e9, Data: mcaptest.CDR(int32(5), int32(6))},
		message{Channel: 1, Time: 2e9, Data: mcaptest.CDR(int32(3), int32(4))},
	)
	assert.Regexp(t, `type\n/a +4 +1.0 Hz +demo/Old, demo/New +unreadable: .*Unknown\n$`, info(t, f))
	assert.Equal(t, `_log_time,_stamp,_seq,x,y,z
1000000000,1000000000,0,1,2,
2000000000,2000000000,0,4,,3
3000000000,3000000000,0,5,6,
`, printed(t, f.Export, Filter{Ports: []string{"/a"}}))
	assert.Equal(t, []string{"left out 1 message of /a: its schema does not define demo/Unknown"}, f.Warnings())
}

func TestServiceEventsAndActionsDecode(t *testing.T) {
	const separator = "================================================================================\n"
	const number = separator + "MSG: demo/Number\nint32 n\n"
	const service = "Number asked # --- in a comment\n---\nint32 answer\n" + number
	const action = separator + "ACTION: demo/action/Count\nNumber until\n---\nint32 reached\n---\nint32 at\n" + number
	id := make([]byte, 16)
	event := func(fields ...any) []byte {
		return mcaptest.CDR(append([]any{uint32(2), int32(7), uint32(8), id, uint32(0), int64(9)}, fields...)...)
	}
	const none, one = uint32(0), uint32(1)
	for _, c := range []struct {
		name, schema string
		payload      []byte
		want         string
	}{
		{"demo/srv/Ask_Event", service, event(one, int32(5), none), `"event_type":2,"stamp":{"sec":7,"nanosec":8},`},
		{"demo/srv/Ask_Event", service, event(one, int32(5), none), `"sequence_number":9},"request":[{"asked":{"n":5}}],"response":[]}`},
		{"demo/srv/Ask_Event", separator + "SRV: demo/srv/Ask\n" + service, event(none, one, int32(6)), `"request":[],"response":[{"answer":6}]}`},
		{"demo/srv/Ask_Event", service, event(none, none), `"request":[],"response":[]}`},
		{"std_srvs/srv/Empty_Event", "---\r\n", event(one, uint32(0), none), `"request":[{}],"response":[]}`},
		{"demo/action/Count_SendGoal_Event", action, event(one, id, int32(5), none), `"goal":{"until":{"n":5}}}],"response":[]}`},
		{"demo/action/Count_GetResult_Event", action, event(none, one, int32(4), int32(5)), `"response":[{"status":4,"result":{"reached":5}}]}`},
		{"demo/action/Count_FeedbackMessage", action, mcaptest.CDR(id, int32(3)), `"feedback":{"at":3}}`},
		{"action_msgs/srv/CancelGoal_Event", action, event(none, one, int32(1), none), `"response":[{"return_code":1,"goals_canceling":[]}]}`},
		{"action_msgs/msg/GoalStatusArray", action, mcaptest.CDR(one, id, int64(0), int8(4)), `"status":4}]}`},
	} {
		f := open(t, Terminal{}, mcaptest.File{Channels: []channel{{Topic: "/e", Type: c.name, Schema: c.schema}}}, message{Data: c.payload})
		assert.Contains(t, printed(t, f.Cat, Filter{}), c.want, c.name)
		assert.Empty(t, f.Warnings(), c.name)
	}
}

// controls are of C0, of C1 and of the direction of text.
const controls = "\x1b[31m\a\r\n\t\x7f\u009b\u202e\u2066"

func assertHarmless(t *testing.T, text string, lines int) {
	t.Helper()
	assert.True(t, utf8.ValidString(text), "%q", text)
	assert.False(t, strings.ContainsAny(text, "\x1b\a\r\t\x7f\u009b\u202e\u2066"), "%q", text)
	assert.Equal(t, lines, strings.Count(text, "\n"), "%q", text)
}

func TestNoTextOfAFileSteersATerminal(t *testing.T) {
	const evil = controls + "\x9b"
	f := open(t, Terminal{Output: true}, mcaptest.File{Library: evil, Channels: []channel{
		{Topic: "/a" + evil, Type: "demo/A" + evil, Schema: "string text\x1b\u202e"},
		{Topic: "/b", Type: "demo/B", Schema: "Un\x1bknown b", Metadata: map[string]string{"robogen.port": evil}},
	}}, message{Data: mcaptest.CDR(evil)}, message{Channel: 1}, message{Data: []byte(evil)})
	assertHarmless(t, info(t, f), 9)
	assertHarmless(t, printed(t, f.Cat, Filter{}), 1)
	table := printed(t, f.Export, Filter{Ports: []string{"/a" + evil}})
	assertHarmless(t, table, 2)
	assert.Contains(t, table, `,\x1b[31m\a\r\n\t\x7f\u009b\u202e\u2066\x9b`)
	require.Len(t, f.Warnings(), 2)
	assertHarmless(t, fmt.Sprint(f.Warnings()), 0)
	for _, ports := range [][]string{nil, {"/b"}, {"/c"}} {
		err := f.Export(io.Discard, Filter{Ports: ports})
		require.Error(t, err)
		assertHarmless(t, err.Error(), 0)
	}
}

func TestAFileOrAPipeGetsTheTextItself(t *testing.T) {
	f := open(t, Terminal{}, mcaptest.File{Channels: []channel{{Topic: "/a", Type: "demo/A", Schema: "string text"}}},
		message{Data: mcaptest.CDR(controls)}, message{Data: mcaptest.CDR("=cmd()\x9b")})
	table := printed(t, f.Export, Filter{})
	assert.Equal(t, "_log_time,_stamp,_seq,text\n0,0,0,\""+controls+"\"\n0,0,0,'=cmd()\x9b\n", table)
	_, err := csv.NewReader(strings.NewReader(table)).ReadAll()
	require.NoError(t, err)
	var line struct{ Data struct{ Text string } }
	require.NoError(t, json.NewDecoder(strings.NewReader(printed(t, f.Cat, Filter{}))).Decode(&line))
	assert.Equal(t, controls, line.Data.Text)
}

// slow is a disk that takes its time.
type slow struct{}

func (slow) Write(data []byte) (int, error) {
	time.Sleep(time.Second)
	return len(data), nil
}

func TestLongWorkShowsItsProgressAndLeavesNoTrace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var terminal strings.Builder
		f := open(t, Terminal{Progress: &terminal}, mcaptest.File{Channels: []channel{{Topic: "/a", Type: "demo/A", Schema: "string text"}}},
			slices.Repeat([]message{{Data: mcaptest.CDR(strings.Repeat("x", 1000))}}, 200)...)
		require.NoError(t, f.Cat(io.Discard, Filter{}))
		assert.Empty(t, terminal.String())
		require.NoError(t, f.Cat(slow{}, Filter{}))
		assert.Regexp(t, `^\rreading: 3\d%\rreading: 6\d%\rreading: 9\d%\r +\r$`, terminal.String())
	})
}
