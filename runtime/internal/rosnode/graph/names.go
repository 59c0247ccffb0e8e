// Package graph reads DDS endpoints as the nodes, topics, services and actions of ROS 2, and says why two of them
// are not connected. It has no state but a directory of nodes, and does no I/O.
package graph

import (
	"strings"
	"unicode"

	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
)

// The names beneath an action's own.
const (
	SendGoal   = "/_action/send_goal"
	CancelGoal = "/_action/cancel_goal"
	GetResult  = "/_action/get_result"
	Feedback   = "/_action/feedback"
	Status     = "/_action/status"
)

// Topic returns the DDS topic of a ROS topic.
func Topic(name string) string { return "rt" + name }

// RequestTopic returns the DDS topic of a service's requests.
func RequestTopic(name string) string { return "rq" + name + "Request" }

// ReplyTopic returns the DDS topic of a service's replies.
func ReplyTopic(name string) string { return "rr" + name + "Reply" }

// Role is what a node does with a name.
type Role string

// The roles.
const (
	Publishes    Role = "publisher"
	Subscribes   Role = "subscriber"
	Serves       Role = "service server"
	Calls        Role = "service client"
	ServesAction Role = "action server"
	CallsAction  Role = "action client"
)

// Offers reports whether the role is the one that others depend on.
func (r Role) Offers() bool { return r == Publishes || r == Serves || r == ServesAction }

// Kind returns "topic", "service" or "action".
func (r Role) Kind() string {
	switch r {
	case Publishes, Subscribes:
		return "topic"
	case Serves, Calls:
		return "service"
	default:
		return "action"
	}
}

var opposites = map[Role]Role{
	Publishes: Subscribes, Subscribes: Publishes, Serves: Calls, Calls: Serves, ServesAction: CallsAction, CallsAction: ServesAction,
}

// Opposite returns the role at the other end.
func (r Role) Opposite() Role { return opposites[r] }

// place is what a DDS endpoint is to ROS.
type place struct {
	name     string
	role     Role
	typeName string // "" for the parts of an action that all actions share
}

// placeOf reports false for an endpoint that is not from ROS, or that ROS keeps to itself.
func placeOf(topic, ddsType string, writer bool) (p place, ok bool) {
	p.typeName = rostype.FromDDSName(ddsType)
	switch {
	case strings.HasPrefix(topic, "rt/"):
		p.name = topic[2:]
		p.role = Subscribes
	case strings.HasPrefix(topic, "rq/") && strings.HasSuffix(topic, "Request"):
		p.name = strings.TrimSuffix(topic[2:], "Request")
		p.role = Serves
		p.typeName = strings.TrimSuffix(p.typeName, "_Request")
	case strings.HasPrefix(topic, "rr/") && strings.HasSuffix(topic, "Reply"):
		p.name = strings.TrimSuffix(topic[2:], "Reply")
		p.role = Calls
		p.typeName = strings.TrimSuffix(p.typeName, "_Response")
	default:
		return p, false
	}
	if writer {
		p.role = p.role.Opposite()
	}
	return p.withinAction(), true
}

// actionParts gives, for each part of an action, what its type adds to the action's.
var actionParts = map[string]string{SendGoal: "_SendGoal", GetResult: "_GetResult", Feedback: "_FeedbackMessage", CancelGoal: "", Status: ""}

func (p place) withinAction() place {
	at := strings.LastIndex(p.name, "/_action/")
	if at <= 0 {
		return p
	}
	suffix, isPart := actionParts[p.name[at:]]
	if !isPart {
		return p
	}
	action := place{name: p.name[:at], role: CallsAction}
	if p.role.Offers() {
		action.role = ServesAction
	}
	if suffix != "" {
		action.typeName = strings.TrimSuffix(p.typeName, suffix)
	}
	return action
}

// maxText is the longest name that ROS allows.
const maxText = 255

// safe returns a stranger's text in a form that cannot steer or flood a terminal.
func safe(text string) string {
	if len(text) > maxText {
		text = text[:maxText] + "…"
	}
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// UserValue returns the value of a key in an endpoint's USER_DATA, which ROS spells "key=value;key=value;".
func UserValue(userData []byte, key string) string {
	for pair := range strings.SplitSeq(string(userData), ";") {
		if value, found := strings.CutPrefix(pair, key+"="); found {
			return value
		}
	}
	return ""
}
