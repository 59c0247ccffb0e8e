package ros2

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/alarm"
	"github.com/robogen/robogen/runtime/internal/bridging"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/internal/rtps/memnet"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

// model is the name of every system here but the rover.
const model = "bot"

// lab is a network in memory, with a ROS node on it.
type lab struct {
	*testing.T
	network *memnet.Network
	hosts   int
	env     map[string]string
	// ros is the node /peer, on the host rosHost.
	ros     *rosnode.Node
	rosHost *memnet.Host
	// heard is what that node has got, and did is what the leaves have done.
	heard, did notes
}

func newLab(t *testing.T) *lab {
	l := &lab{T: t, network: memnet.New(1), env: map[string]string{}}
	l.ros, l.rosHost = l.node("/peer")
	return l
}

// inLab runs a test on a clock of its own, on which sleeping costs nothing.
func inLab(t *testing.T, test func(*lab)) {
	synctest.Test(t, func(t *testing.T) { test(newLab(t)) })
}

func (l *lab) host() *memnet.Host {
	l.hosts++
	return l.network.Host(fmt.Sprint("10.0.0.", l.hosts))
}

func (l *lab) node(name string) (*rosnode.Node, *memnet.Host) {
	host := l.host()
	node, err := rosnode.New(rosnode.Config{Name: name, Network: host})
	require.NoError(l, err)
	l.Cleanup(node.Close)
	return node, host
}

// settle leaves time for discovery, and for what is under way.
func (*lab) settle() { time.Sleep(300 * time.Millisecond) }

func (l *lab) file(name, text string) string {
	path := filepath.Join(l.TempDir(), name)
	require.NoError(l, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func (l *lab) system(root func(*wire.Scope)) app.System {
	host := l.host()
	return app.System{Name: model, Wire: root, ROS2: func() bridging.Bridge {
		return &bridge{getenv: func(name string) string { return l.env[name] }, network: host}
	}}
}

// run is a program that runs.
type run struct {
	output notes
	cancel func()
	ended  chan struct{}
	status int
}

// start runs a system with a configuration, unless that is "", and with flags that are separated by spaces.
func (l *lab) start(root func(*wire.Scope), configuration, flags string) *run {
	return l.startSystem(l.system(root), configuration, flags)
}

func (l *lab) startSystem(system app.System, configuration, flags string) *run {
	args := strings.Fields(flags)
	if configuration != "" {
		args = append(args, "--config", l.file("ros.yaml", configuration))
	}
	ctx, cancel := context.WithCancel(alarm.WithPortable(l.Context()))
	r := &run{cancel: cancel, ended: make(chan struct{})}
	go func() {
		defer close(r.ended)
		r.status = app.Run(ctx, system, args, &r.output, &r.output)
	}()
	l.Cleanup(func() { r.stop() })
	return r
}

func (r *run) running() bool {
	select {
	case <-r.ended:
		return false
	default:
		return true
	}
}

// wait returns all that it has printed, with single spaces.
func (r *run) wait() string {
	<-r.ended
	return r.printed()
}

func (r *run) printed() string {
	return strings.Join(strings.FieldsFunc(strings.Join(r.output.all(), ""), func(r rune) bool { return r == ' ' }), " ")
}

func (r *run) stop() string {
	r.cancel()
	return r.wait()
}

// succeeds waits for a run that ends by itself.
func (l *lab) succeeds(r *run) string {
	l.Helper()
	output := r.wait()
	require.Zero(l, r.status, output)
	return output
}

// notes is a list that any goroutine may add to.
type notes struct {
	mu    sync.Mutex
	lines []string
}

func (n *notes) add(format string, args ...any) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.lines = append(n.lines, fmt.Sprintf(format, args...))
}

func (n *notes) Write(text []byte) (int, error) {
	n.add("%s", text)
	return len(text), nil
}

func (n *notes) all() []string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Clone(n.lines)
}

// take returns those that have been added since it was last called.
func (n *notes) take() (lines []string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	lines, n.lines = n.lines, nil
	return lines
}

func encode[T any](t wire.Type[T], v T) []byte {
	var e cdr.Encoder
	e.Begin()
	t.Encode(&e, &v)
	return e.Bytes
}

func decode[T any](t wire.Type[T], payload []byte) (v T) {
	var d cdr.Decoder
	d.Reset(bytes.Clone(payload))
	t.Decode(&d, &v)
	if err := d.Finish(); err != nil {
		panic(err)
	}
	return v
}

func (l *lab) publisher(name string, t *spec.Type, qos rosnode.QoS) func(payload []byte) {
	p, err := l.ros.Publish(name, rostype.MessageOf(model, t), qos, 0, nil)
	require.NoError(l, err)
	return func(payload []byte) { require.NoError(l, p.Write(payload)) }
}

// listen notes the numbers on a topic in heard.
func (l *lab) listen(node *rosnode.Node, name string, qos rosnode.QoS) *rosnode.Subscription {
	s, err := node.Subscribe(name, rostype.MessageOf(model, wire.Float64.Spec), qos, func(s rosnode.Sample) {
		l.heard.add("%s %v", name, decode(wire.Float64, s.Payload))
	})
	require.NoError(l, err)
	return s
}

// code is a leaf's, of which any part may be left out.
type code struct{ start, step, stop func() }

func call(f func()) error {
	if f != nil {
		f()
	}
	return nil
}

func (c *code) Start() error { return call(c.start) }
func (c *code) Step() error  { return call(c.step) }
func (c *code) Stop() error  { return call(c.stop) }

// robot returns a root with parts that are not connected.
func robot(parts parts) func(*wire.Scope) {
	return func(s *wire.Scope) {
		s.Composite("Robot")
		for _, name := range slices.Sorted(maps.Keys(parts)) {
			parts[name](s.Part(name))
		}
	}
}

// parts holds what wires each, by name.
type parts map[string]func(*wire.Scope)
