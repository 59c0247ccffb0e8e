package frames_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/frames"
	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
	"github.com/robogen/robogen/runtime/wire/framewire"
)

const ms = time.Millisecond

// The samples are text, which needs no generated codec. Their stamps are in milliseconds.

// link is a transform along x.
func link(parent, child string, stamp int, x float64) string {
	return fmt.Sprint(parent, " ", child, " ", stamp, " ", x)
}

// odometry has the base move by a metre in each second.
func odometry(stamp int) string { return link("odom", "base", stamp, float64(stamp)/1000) }

func readLink(text *string, add framewire.Add) {
	var parent, child string
	var stamp int
	at := pose.Transform{Rotation: pose.Quaternion{W: 1}}
	_, _ = fmt.Sscan(*text, &parent, &child, &stamp, &at.Translation.X)
	add(parent, child, millis(stamp), at)
}

func scanIn(frame string, stamp int) string { return fmt.Sprint(frame, " ", stamp) }

func readHeader(text *string) (frame string, stamp rt.Time) {
	var n int
	_, _ = fmt.Sscan(*text, &frame, &n)
	return frame, millis(n)
}

func millis(n int) rt.Time { return rt.Time(0).Add(time.Duration(n) * ms) }

// robot is a source and a mapper, which notes where each scan's frame lies in odom.
type robot struct {
	use    spec.FrameUse
	run    spec.Run
	scan   spec.Input
	await  string
	rivals bool
	// drive runs every 10 ms, and stop at the end.
	drive func(s *source, now int)
	stop  func(s *source)
	// step is the mapper's.
	step func(m *mapper) error

	mu     sync.Mutex
	log    strings.Builder
	events []string
	steps  int
	stats  observe.Stats
}

func newRobot(drive func(s *source, now int)) *robot {
	return &robot{use: spec.FrameUse{From: []string{"tf"}, Static: []string{"mounts"}}, await: "odom", drive: drive}
}

type source struct {
	*rt.Instance
	robot                    *robot
	ticks                    int
	tf, mounts, scan, sonars *rt.Output[string]
	// These are second writers into the inputs tf and mounts, if the robot has rivals.
	rivalTF, rivalMounts *rt.Output[string]
}

func (*source) Start() error { return nil }

func (s *source) Step() error {
	s.ticks++
	s.robot.drive(s, 10*s.ticks)
	return nil
}

func (s *source) Stop() error {
	if s.robot.stop != nil {
		s.robot.stop(s)
	}
	return nil
}

type mapper struct {
	*rt.Instance
	robot  *robot
	frames *frames.Tree
	scan   *rt.Input[string]
	marks  *rt.Output[string]
}

func (*mapper) Start() error { return nil }
func (*mapper) Stop() error  { return nil }

func (m *mapper) Step() error {
	m.robot.steps++
	if m.robot.step == nil {
		return nil
	}
	return m.robot.step(m)
}

func (m *mapper) note(format string, args ...any) {
	event := fmt.Sprintf(format, args...)
	m.robot.events = append(m.robot.events, event)
	m.marks.Write(event)
}

func (m *mapper) onScan(msg *rt.Msg[string]) error {
	frame, stamp := readHeader(&msg.Data)
	t, err := m.frames.Lookup("odom", frame, stamp)
	if err == nil {
		m.note("%s at %.2f", msg.Data, t.Translation.X)
	}
	return err
}

func (m *mapper) missedScan() error {
	m.note("missed")
	return nil
}

func ignore(*rt.Msg[string]) error { return nil }

func (r *robot) wire(s *wire.Scope) {
	s.Composite("Robot")
	framewire.Geometry(s, spec.Geometry{Frames: []spec.Frame{{Name: "laser", Parent: "base", XYZ: [3]float64{10, 0, 0}}}})

	src, in := &source{robot: r}, s.Part("source")
	src.Instance = in.Leaf("Source", src, nil)
	in.Run(spec.Run{Period: spec.Every(10 * ms)})
	src.tf = wire.Output(in, "tf", wire.String)
	src.mounts = wire.Output(in, "mounts", wire.String, spec.Output{Latched: true})
	src.scan = wire.Output(in, "scan", wire.String)
	src.sonars = wire.Output(in, "sonars", wire.String)
	rivals := map[*rt.Output[string]]*rt.Output[string]{}
	if r.rivals {
		src.rivalTF = wire.Output(in, "rival_tf", wire.String)
		src.rivalMounts = wire.Output(in, "rival_mounts", wire.String)
		rivals[src.tf] = src.rivalTF
		rivals[src.mounts] = src.rivalMounts
	}

	m, in := &mapper{robot: r}, s.Part("mapper")
	m.Instance = in.Leaf("Mapper", m, func() {})
	in.Run(r.run)
	m.scan = wire.Input(in, "scan", wire.String, "OnScan", m.onScan, r.scan)
	sonars := wire.Input(in, "sonars", wire.String, "OnSonars", ignore)
	m.marks = wire.Output(in, "marks", wire.String)
	if r.scan.Deadline > 0 {
		wire.Deadline(in, m.scan, "MissedScan", m.missedScan)
	}
	m.frames = framewire.Leaf(in, r.use)
	framewire.Await(in, m.scan, r.await, readHeader)
	wire.Connect(s, src.scan, m.scan)
	wire.Connect(s, src.sonars, sonars)
	if r.use.From == nil {
		return
	}
	for _, output := range []*rt.Output[string]{src.tf, src.mounts} {
		input := wire.Input(in, output.Spec().Name, wire.String, "OnTransforms", ignore)
		framewire.Feed(in, input, readLink)
		wire.Connect(s, output, input)
		if r.rivals {
			wire.Connect(s, rivals[output], input)
		}
	}
}

func (r *robot) Write(text []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.log.Write(text)
}

// each runs the robot for a time in every way to deploy it, and has check look at each run.
func (r *robot) each(t *testing.T, limit time.Duration, check func(t *testing.T)) {
	for _, mode := range []string{"virtual", "one thread", "threads"} {
		t.Run(mode, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) { r.runFor(t, mode, limit) })
			check(t)
		})
	}
}

func (r *robot) runFor(t *testing.T, mode string, limit time.Duration) {
	r.log.Reset()
	r.events = nil
	r.steps = 0
	diags := new(diag.List)
	a := assembly.Build(func(s *assembly.Scope) { r.wire((*wire.Scope)(s)) }, config.New(diags))
	if mode == "one thread" {
		a.System.Root.Run.Thread = "all"
	}
	for _, leaf := range a.System.Leaves {
		rules.CheckRun(leaf, diags)
	}
	rules.CheckSystem(a.System, diags)
	require.Empty(t, diags.String())
	a.Program.Assemble(a.System, engine.Options{Virtual: mode == "virtual", For: &limit, Log: r, PortableTimer: true})
	require.NoError(t, a.Program.Run(context.Background()), r.log.String())
	r.stats = a.Program.Stats()
}

func (r *robot) connection(input string) observe.ConnectionStats {
	all := r.stats.Connections
	return all[slices.IndexFunc(all, func(s observe.ConnectionStats) bool { return s.To == "mapper."+input })]
}

func (r *robot) mapper() observe.InstanceStats { return r.stats.Instances[1] }
