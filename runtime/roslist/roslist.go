// Package roslist discovers a running ROS 2 system, for robogen's own use. It may change in any release.
package roslist

import (
	"context"
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rosnode/rosenv"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

// MaxDomain is the last domain that there is.
const MaxDomain = rosenv.MaxDomain

// maxMismatches is how many are listed, since one wrong publisher makes as many as it has subscribers.
const maxMismatches = 200

// Options say where to look, and for how long.
type Options struct {
	Getenv func(string) string
	Domain *int // nil for that of the environment
	Wait   time.Duration
}

// System is what was discovered. Its text is safe for a terminal.
type System struct {
	Domain     int        `json:"domain"`
	Nodes      []Node     `json:"nodes"`
	Topics     []Name     `json:"topics"`
	Services   []Name     `json:"services"`
	Actions    []Name     `json:"actions"`
	Mismatches []Mismatch `json:"mismatches"`
	// Warnings are about the search itself.
	Warnings []string `json:"-"`
}

// Word is one of a fixed set of terms. Where text has a space in it, JSON has an underscore.
type Word string

// MarshalText spells it for JSON.
func (w Word) MarshalText() ([]byte, error) {
	return []byte(strings.ReplaceAll(string(w), " ", "_")), nil
}

// Node is a ROS node.
type Node struct {
	Name       string `json:"name"`
	Address    string `json:"address"`
	Middleware string `json:"middleware"`
	Distro     Word   `json:"distro"` // humble, iron or later, or any
}

// Name is a topic, a service or an action.
type Name struct {
	Name      string     `json:"name"`
	Endpoints []Endpoint `json:"endpoints"`
}

// Endpoint is what one node does with a name.
type Endpoint struct {
	Role    Word   `json:"role"`
	Node    string `json:"node"` // "" where it is not known
	Address string `json:"address"`
	Type    string `json:"type"`
	Hash    string `json:"hash,omitempty"` // of a topic's type, from Iron on
	QoS     QoS    `json:"qos"`
}

// QoS holds the policies on which two ends must agree. An action's are those of its requests.
type QoS struct {
	Reliability Word          `json:"reliability"`
	Durability  Word          `json:"durability"`
	Deadline    time.Duration `json:"deadline_ns,omitempty"`
	Liveliness  Word          `json:"liveliness,omitempty"`
	Lease       time.Duration `json:"lease_ns,omitempty"`
}

// Mismatch is a reason why two ends are not connected as they should be.
type Mismatch struct {
	Kind    Word   `json:"kind"`
	Name    string `json:"name,omitempty"`
	Problem string `json:"problem"`
	Cure    string `json:"cure"`
}

// Discover listens to a system without becoming a node of it.
func Discover(ctx context.Context, o Options) (*System, error) { return discover(ctx, o, nil) }

func discover(ctx context.Context, o Options, network rtps.Network) (*System, error) {
	// An onlooker reads all releases alike.
	settings, warnings, err := rosenv.Read(o.Getenv, rosenv.Overrides{Domain: o.Domain, DomainSource: "--domain", Distro: "rolling"})
	if err != nil {
		return nil, err
	}
	onlooker, err := rosnode.New(rosnode.Config{Settings: settings, Network: network})
	if err != nil {
		return nil, err
	}
	defer onlooker.Close()
	select {
	case <-time.After(o.Wait):
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	view := onlooker.Graph()
	if view.Deserted("") {
		warnings = append(warnings, graph.Alone(settings).String())
	}
	s := &System{Domain: settings.Domain, Warnings: warnings, Nodes: nodesOf(view)}
	s.Topics = namesOf(view, "topic")
	s.Services = namesOf(view, "service")
	s.Actions = namesOf(view, "action")
	s.findMismatches(view)
	return s, nil
}
