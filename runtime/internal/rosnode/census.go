package rosnode

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

const (
	// settling is how long after a change findings are reported: by then a peer has announced its endpoints and its name.
	settling = time.Second
	// grace is how long discovery may take before an absence is a finding.
	grace = 5 * time.Second
)

// census keeps the node's picture of the others, and reports what is wrong with it.
type census struct {
	node      *Node
	malformed atomic.Uint64

	mu         sync.Mutex
	directory  graph.Directory
	records    map[*member]*record
	aloneSince time.Time // zero while it has a peer
	general    []Finding // about the whole node
	current    bool      // the records are those of the present graph
	frozen     bool      // the node is closing
	timer      *time.Timer
	due        time.Time // of the timer; zero while it is not set

	reports guard // orders the callbacks, and guards what follows
	told    map[*member][]Finding
}

type record struct {
	links
	absentSince time.Time // zero while it has a counterpart
}

func newCensus(n *Node) *census {
	return &census{node: n, aloneSince: time.Now(), records: map[*member]*record{}, told: map[*member][]Finding{}}
}

func (c *census) learn(s rtps.Sample) {
	c.mu.Lock()
	err := c.directory.Learn(s.Writer.Prefix, s.Data)
	c.mu.Unlock()
	if err != nil {
		c.malformed.Add(1)
	}
	c.node.announcer.outdate()
	c.outdate()
}

func (c *census) gidSizeFor(reader rtps.Endpoint) int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.directory.GidSizeFor(reader)
}

// outdate notes that the graph has changed.
func (c *census) outdate() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.current = false
	c.reportBy(time.Now().Add(settling))
}

func (c *census) reportBy(due time.Time) {
	if c.frozen || !c.due.IsZero() && !c.due.After(due) {
		return
	}
	stop(c.timer)
	c.due = due
	c.timer = c.reports.after(time.Until(due), c.report)
}

func (c *census) view() graph.View {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.look()
}

func (c *census) look() graph.View {
	c.directory.Prune(c.node.present)
	return c.directory.View(c.node.participant.Peers(), c.node.participant.Endpoints())
}

// update brings the records up to date. It needs the lock.
func (c *census) update() {
	if c.current || c.frozen {
		return
	}
	c.current = true
	view := c.look()
	members := c.node.allMembers()
	own := make([]graph.Entity, len(members))
	for i, m := range members {
		own[i] = m.entity
	}
	c.general = nil
	if f, found := view.OtherGeneration(c.node.config.Settings.Distro); found {
		c.general = append(c.general, f)
	}
	alone := c.overdue(&c.aloneSince, view.Deserted(c.node.config.Program))
	if alone {
		c.general = append(c.general, graph.Alone(c.node.config.Settings))
	}
	for _, m := range members {
		r := c.records[m]
		if r == nil {
			r = &record{absentSince: m.since}
			c.records[m] = r
		}
		counterparts := view.Counterparts(m.entity)
		r.links = m.linksTo(counterparts)
		switch absent := c.overdue(&r.absentSince, len(counterparts) == 0); {
		case alone && len(counterparts) == 0:
			r.findings = c.general
		case absent:
			if f, found := view.Absence(m.entity, own); found {
				r.findings = []Finding{f}
			}
		}
	}
}

// overdue notes since when something is missing, and reports whether its grace is over. What has gone has as long
// to come back as it had to come.
func (c *census) overdue(since *time.Time, missing bool) bool {
	switch {
	case !missing:
		*since = time.Time{}
		return false
	case since.IsZero():
		*since = time.Now()
	}
	due := since.Add(grace)
	if time.Now().Before(due) {
		c.reportBy(due)
		return false
	}
	return true
}

func (c *census) stateOf(m *member) Endpoint {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.update()
	var l links
	if r := c.records[m]; r != nil {
		l = r.links
	}
	return m.state(l)
}

// report tells of the findings that are new. It has the lock of the reports.
func (c *census) report() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.due = time.Time{}
	c.current = false // a grace may have ended
	c.update()
	c.tell(nil, Endpoint{}, c.general)
	for _, m := range c.node.allMembers() {
		if r := c.records[m]; r != nil {
			c.tellOf(m, m.state(r.links))
		}
	}
}

func (c *census) tellOf(m *member, e Endpoint) {
	switch onResolved := c.node.config.OnResolved; {
	case len(e.Findings) > 0:
		c.tell(m, e, e.Findings)
	case len(e.Peers) > 0 && len(c.told[m]) > 0:
		delete(c.told, m)
		if onResolved != nil {
			c.reports.later(func() { onResolved(e) })
		}
	}
}

// tell reports the findings of a member, or of the node for nil, that were not among its last ones.
func (c *census) tell(m *member, e Endpoint, findings []Finding) {
	onFinding := c.node.config.OnFinding
	for _, f := range findings {
		repeated := slices.ContainsFunc(c.told[m], func(old Finding) bool { return old == f || m == nil && old.Kind == f.Kind })
		if onFinding != nil && !repeated && (m == nil || f.Kind != NoPeers) {
			c.reports.later(func() { onFinding(e, f) })
		}
	}
	c.told[m] = findings
}

func (c *census) close() {
	c.mu.Lock()
	c.update()
	c.frozen = true
	stop(c.timer)
	c.mu.Unlock()
	c.reports.close(nil)
}
