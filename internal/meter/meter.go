// Package meter turns a program's counters, read again and again, into rates and signs of trouble.
package meter

import (
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Health is how a connection is doing.
type Health string

// The healths.
const (
	Flowing  Health = "flowing"
	Idle     Health = "idle"     // nothing is written
	Dropping Health = "dropping" // samples have been lost within the last seconds
	Stalled  Health = "stalled"  // samples come or wait, and the reader takes none
	Overdue  Health = "overdue"  // the input has had no sample for longer than its deadline
	Down     Health = "down"     // the process at one end does not answer
)

// patience is how long a reader may take nothing, and how long a loss stays marked.
const patience = 3 * time.Second

// Reading is a program's state. Rates are in hertz, by the program's clock.
type Reading struct {
	Instances   []Instance        `json:"instances"`
	Outputs     map[string]Output `json:"outputs"`
	Connections []Connection      `json:"connections"`
	// Overdue holds the deadline of each input that is missing it now, by path. It may have no connection.
	Overdue map[string]time.Duration `json:"overdue"`
	// ROS holds the program's ROS 2 nodes. What it sends to ROS is there, and not among Connections.
	ROS []inspection.ROSNode `json:"ros2,omitempty"`
}

// Instance is a leaf's counters, with the rate of its activations.
type Instance struct {
	inspection.InstanceStats
	Rate float64 `json:"rate"`
}

// Output is the state of a leaf's output.
type Output struct {
	Rate float64 `json:"rate"`
	// Age is that of its last sample's stamp, where that is known.
	Age *time.Duration `json:"age_ns,omitempty"`
}

// Connection is a connection's counters, with the rate at which its reader takes samples.
type Connection struct {
	inspection.ConnectionStats
	inspection.Drops
	// Index is its place among the graph's connections.
	Index  int     `json:"index"`
	Rate   float64 `json:"rate"`
	Health Health  `json:"health"`
}

// Meter reads one run of a program.
type Meter struct {
	graph     *inspection.Graph
	periods   map[string]time.Duration
	deadlines map[string]time.Duration // by the input's path
	now       time.Duration
	counters  map[counterKey]*counter
	// waiting holds, by connection, since when it has had samples of which none was taken.
	waiting map[int]time.Duration
}

type counterKey struct{ what, from, to string }

// New returns a meter that has seen nothing.
func New(graph *inspection.Graph) *Meter {
	m := &Meter{
		graph: graph, periods: map[string]time.Duration{}, deadlines: map[string]time.Duration{},
		counters: map[counterKey]*counter{}, waiting: map[int]time.Duration{},
	}
	for _, instance := range graph.Instances {
		m.periods[instance.Path] = instance.Period
		for _, input := range instance.Inputs {
			m.deadlines[spec.JoinPath(instance.Path, input.Name)] = input.Deadline
		}
	}
	return m
}

func (m *Meter) note(key counterKey, count uint64) *counter {
	if m.counters[key] == nil {
		m.counters[key] = new(counter)
	}
	m.counters[key].note(m.now, count)
	return m.counters[key]
}

// Read takes the next counters.
func (m *Meter) Read(stats inspection.Stats) Reading {
	m.now = time.Duration(stats.Now)
	r := Reading{Instances: []Instance{}, Outputs: map[string]Output{}, Connections: []Connection{}, Overdue: map[string]time.Duration{}}
	r.ROS = stats.ROS
	states := map[string]string{}
	for _, i := range stats.Instances {
		r.Instances = append(r.Instances, Instance{i, m.note(counterKey{what: "activations", from: i.Path}, i.Activations).rate(m.now)})
		states[i.Path] = i.State
		for _, input := range i.Overdue {
			path := spec.JoinPath(i.Path, input)
			r.Overdue[path] = m.deadlines[path]
		}
	}
	for _, o := range stats.Outputs {
		output := Output{Rate: m.note(counterKey{what: "written", from: o.Path}, o.Written).rate(m.now)}
		if o.Stamp != nil {
			output.Age = new(m.now - time.Duration(*o.Stamp))
		}
		r.Outputs[o.Path] = output
	}
	counted := map[inspection.Segment]inspection.ConnectionStats{}
	for _, c := range stats.Connections {
		counted[inspection.Segment{From: c.From, To: c.To}] = c
	}
	for i, route := range m.graph.Connections {
		if !route.Service && !strings.HasPrefix(route.To, "/") {
			c := Connection{ConnectionStats: counted[inspection.Segment{From: route.From, To: route.To}], Index: i}
			c.From, c.To = route.From, route.To
			m.judge(&c, route, states[inspection.Owner(route.From)], states[inspection.Owner(route.To)])
			if _, overdue := r.Overdue[c.To]; overdue && c.Health != Down {
				c.Health = Overdue
			}
			r.Connections = append(r.Connections, c)
		}
	}
	return r
}

func (m *Meter) judge(c *Connection, route inspection.Connection, writerState, readerState string) {
	c.Drops = route.Drops(c.Reasons)
	taken := m.note(counterKey{"taken", c.From, c.To}, c.Taken)
	lost := m.note(counterKey{"lost", c.From, c.To}, c.Lost.Total)
	thinned := c.Reasons["min_period"] + c.Reasons["max_rate"]
	offered := m.note(counterKey{"offered", c.From, c.To}, c.Written-min(c.Written, thinned))
	c.Rate = taken.rate(m.now)

	since, waited := m.waiting[c.Index]
	if pending := c.Queued > 0 || offered.rate(m.now) > 0 && offered.quiet(m.now) < taken.quiet(m.now); !pending || readerState == "idle" {
		since = m.now
		delete(m.waiting, c.Index)
	} else if !waited || taken.quiet(m.now) == 0 {
		since, m.waiting[c.Index] = m.now, m.now
	}
	switch {
	case writerState == inspection.Down || readerState == inspection.Down:
		c.Health = Down
	case m.now-since >= max(patience, 2*m.periods[inspection.Owner(route.To)]):
		c.Health = Stalled
	case lost.grown && lost.quiet(m.now) < patience:
		c.Health = Dropping
	case c.Rate > 0:
		c.Health = Flowing
	default:
		c.Health = Idle
	}
}
