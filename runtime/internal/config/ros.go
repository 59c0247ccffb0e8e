package config

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// ROS is what the files say of the program as a ROS 2 node. The connections themselves are routes of the system.
type ROS struct {
	// Linked means that the program has the bridge. It is set before the files are applied.
	Linked bool
	// Used means that a file has the key ros2, or that a connection with a ROS name is left. Pos is where.
	Used bool
	Pos  diag.Pos

	// These are empty unless a file gives them.
	Node     string
	Domain   *int
	Distro   *rules.Node
	TFStatic *rules.Node // nil unless it is true

	qos       map[*spec.Route]statedQoS
	onFailure map[*spec.Route]OnFailure
}

// QoS is one of ROS's profiles for a topic.
type QoS string

// The profiles.
const (
	DefaultQoS QoS = "default"
	SensorQoS  QoS = "sensor"
	LatchedQoS QoS = "latched"
)

type statedQoS struct {
	QoS
	pos diag.Pos
}

// QoS returns the profile of a route of samples to or from ROS.
func (r *ROS) QoS(route *spec.Route) QoS {
	if route.From.Output.Latched {
		return cmp.Or(r.qos[route].QoS, LatchedQoS)
	}
	return cmp.Or(r.qos[route].QoS, DefaultQoS)
}

func (r *ROS) setQoS(route *spec.Route, qos statedQoS) {
	if r.qos == nil {
		r.qos = map[*spec.Route]statedQoS{}
	}
	r.qos[route] = qos
}

// OnFailure is what a ROS client gets when its request fails, and the response has no field that can say so.
type OnFailure string

// The choices.
const (
	Silence      OnFailure = "silence"
	ZeroResponse OnFailure = "zero"
)

// OnFailure returns the choice for a route of calls from ROS.
func (r *ROS) OnFailure(route *spec.Route) OnFailure { return cmp.Or(r.onFailure[route], Silence) }

func (r *ROS) setOnFailure(route *spec.Route, choice OnFailure) {
	if r.onFailure == nil {
		r.onFailure = map[*spec.Route]OnFailure{}
	}
	r.onFailure[route] = choice
}

const (
	// maxDomain is the last whose ports lie below 65536.
	maxDomain = 232
	// maxROSName is what ROS allows a topic.
	maxROSName = 247
)

var rosToken = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

func isROSName(n *rules.Node) bool { return strings.HasPrefix(n.Text, "/") }

// checkROSName checks a name that starts with a slash, or that of a node, which need not.
func (c *Config) checkROSName(n *rules.Node) bool {
	if len(n.Text) > maxROSName {
		c.Errorf(n.Pos, "this name has %d characters, and ROS allows %d", len(n.Text), maxROSName)
		return false
	}
	for token := range strings.SplitSeq(strings.TrimPrefix(n.Text, "/"), "/") {
		if !rosToken.MatchString(token) {
			c.Errorf(n.Pos, "%q is not a valid ROS name", n.Text).
				Hintf("after each slash comes a word of ASCII letters, digits and underscores that does not start with a digit")
			return false
		}
	}
	return true
}

// readROS reads one file's key ros2, each of whose settings overrides that of earlier files.
func (c *Config) readROS(document *rules.Node) {
	n := document.Get("ros2")
	if n == nil {
		return
	}
	ros := &c.ROS
	ros.Used = true
	ros.Pos = document.KeyPos("ros2")
	c.Keys(n, "ros2", "node", "domain", "distro", "tf_static")
	if name, ok := c.Text(n.Get("node"), "node"); ok && c.checkROSName(n.Get("node")) {
		ros.Node = "/" + strings.TrimPrefix(name, "/")
	}
	if domain, ok := c.Int(n.Get("domain"), "domain", 0, maxDomain); ok {
		ros.Domain = new(int(domain))
	}
	if _, ok := c.Text(n.Get("distro"), "distro"); ok {
		ros.Distro = n.Get("distro")
	}
	if value := n.Get("tf_static"); c.Bool(value, "tf_static") {
		ros.TFStatic = value
	} else if value != nil {
		ros.TFStatic = nil
	}
}

// effective leaves out what the environment decides, since stating it would fix it.
func (r *ROS) effective() string {
	if !r.Used {
		return ""
	}
	var s settings
	s.add("node", r.Node)
	if r.Domain != nil {
		s.add("domain", strconv.Itoa(*r.Domain))
	}
	if r.Distro != nil {
		s.add("distro", name(r.Distro.Text))
	}
	if r.TFStatic != nil {
		s.add("tf_static", "true")
	}
	return "ros2: " + s.String() + "\n"
}

// connectionSettings is routeSettings, with only those that have a meaning where an end is a ROS name.
func (c *Config) connectionSettings(route *spec.Route) settings {
	s := routeSettings(route)
	switch isCall := route.From.Service != nil; {
	case isCall && route.From.Owner.IsROS():
		s = ends(route)
		s.add("on_failure", string(c.ROS.onFailure[route]))
		return s
	case isCall || !route.IsROS():
		return s
	case route.To.Owner.IsROS():
		s = ends(route)
		if route.Link.Buffer > 0 {
			s.add("buffer", strconv.Itoa(route.Link.Buffer))
		}
		s.addThinning(route.Link)
	}
	s.add("qos", string(c.ROS.QoS(route)))
	return s
}
