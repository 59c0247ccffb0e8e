package ros2

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/internal/bridging"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rosenv"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// lingerLimit is how long a node that leaves waits for each thing that is still under way.
const lingerLimit = time.Second

// member is one process's node.
type member struct {
	*bridge
	bridging.Plan

	// Join fixes these. node stays nil in a process that has nothing to do with ROS.
	name     string
	settings rosenv.Settings
	node     *rosnode.Node
	links    []*link
	// joined means that other goroutines may read them.
	joined atomic.Bool

	left    chan struct{}
	workers sync.WaitGroup
}

func (m *member) Join() error {
	m.left = make(chan struct{})
	m.links = m.planLinks()
	if len(m.links) == 0 && m.Process != "" {
		return nil
	}
	if err := m.openNode(); err != nil {
		return fmt.Errorf("cannot join ROS 2: %w", err)
	}
	for _, k := range m.links {
		if k.inbound {
			continue
		}
		if err := k.open(); err != nil {
			m.node.Close()
			return err
		}
	}
	m.joined.Store(true)
	m.Program.Log().Info("joined ROS 2", "node", m.name, "domain", m.settings.Domain)
	return nil
}

func (m *member) openNode() error {
	ros := &m.Config.ROS
	overrides := rosenv.Overrides{Domain: ros.Domain, DomainSource: "the configuration's domain"}
	if ros.Distro != nil {
		overrides.Distro = ros.Distro.Text
	}
	settings, warnings, err := rosenv.Read(m.getenv, overrides)
	if err != nil {
		return err
	}
	for _, warning := range warnings {
		m.Program.Log().Warn(warning)
	}
	m.name = nodeName(ros, m.Model, m.Process)
	m.settings = settings
	m.node, err = rosnode.New(rosnode.Config{
		Name: m.name, Program: m.program(), Settings: settings, Network: m.network, OnFinding: m.warnOf, OnResolved: m.noteResolved,
	})
	return err
}

// program tells the processes of this split run from those of another robot.
func (m *member) program() string {
	if m.Process == "" {
		return ""
	}
	identity := m.Config.Namespace + " " + nodeName(&m.Config.ROS, m.Model, "")
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(identity)))
}

// nodeName gives each process of a split run a name of its own, as ROS demands.
func nodeName(ros *config.ROS, model, process string) string {
	word := func(name string) string {
		return ros2msg.Identifier(strings.NewReplacer("-", "_", " ", "_", ".", "_").Replace(name))
	}
	name := cmp.Or(ros.Node, "/"+word(model))
	if process != "" {
		name += "_" + word(process)
	}
	return name
}

func (m *member) warnOf(e rosnode.Endpoint, f rosnode.Finding) {
	log := m.Program.Log()
	if e.Name != "" {
		log = log.With("ros_name", e.Name)
	}
	if !m.answersItself(e, f) {
		log.Warn(f.Problem, "cure", f.Cure)
	}
}

func (m *member) noteResolved(e rosnode.Endpoint) {
	if len(e.Peers) > 0 {
		m.Program.Log().Info("a ROS name is connected now", "ros_name", e.Name, "peers", strings.Join(e.Peers, ", "))
	}
}

// answersItself reports whether a finding says that nobody offers a topic that this process publishes too.
func (m *member) answersItself(e rosnode.Endpoint, f rosnode.Finding) bool {
	if f.Kind != rosnode.NotOffered || e.Role != rosnode.Subscribes {
		return false
	}
	for _, k := range m.links {
		if p, publishes := k.end.(*publication); publishes && p.local != nil && k.name == e.Name {
			return true
		}
	}
	return false
}

func (m *member) Listens() bool {
	for _, k := range m.links {
		if k.inbound {
			return true
		}
	}
	return false
}

// Begin subscribes and serves only now, so that nothing piles up behind a slow Start.
func (m *member) Begin() {
	for _, k := range m.links {
		if !k.inbound {
			continue
		}
		if err := k.open(); err != nil {
			m.Program.Abort(err)
			return
		}
	}
}

func (m *member) Stats() *observe.ROSNode {
	if !m.joined.Load() {
		return nil
	}
	stats := &observe.ROSNode{Name: m.name, Domain: m.settings.Domain, Malformed: m.node.Malformed(), Refused: m.node.Refused()}
	for _, k := range m.links {
		stats.Connections = append(stats.Connections, k.stats())
	}
	return stats
}

func (m *member) Leave() {
	if !m.joined.Load() {
		return
	}
	close(m.left)
	m.awaitWorkers()
	for _, k := range m.links {
		k.freeze()
	}
	m.node.Close()
}

// awaitWorkers gives up on one whose request lies with a leaf that has been abandoned.
func (m *member) awaitWorkers() {
	done := make(chan struct{})
	go func() {
		m.workers.Wait()
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(lingerLimit):
	}
}

func printable(err error) string { return diag.Printable(err.Error()) }
