package graph

import (
	"fmt"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/rosnode/rosenv"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// Alone returns the finding of a node that has discovered nobody.
func Alone(s rosenv.Settings) Finding {
	f := Finding{Kind: NoPeers, Problem: fmt.Sprintf("no ROS 2 node was found in domain %d", s.Domain)}
	switch {
	case s.Range == rosenv.Off:
		f.Problem += ", since discovery is off"
		f.Cure = "unset ROS_AUTOMATIC_DISCOVERY_RANGE"
	case len(s.StaticPeers) > 0:
		f.Problem += ", not even at " + safe(strings.Join(s.StaticPeers, " or "))
		f.Cure = "check the others' ROS_DOMAIN_ID, ROS_STATIC_PEERS, and that no firewall drops UDP"
	case s.Range == rosenv.Localhost:
		f.Problem += " on this host"
		f.Cure = "check the others' ROS_DOMAIN_ID, and to reach other hosts unset ROS_LOCALHOST_ONLY and ROS_AUTOMATIC_DISCOVERY_RANGE"
	default:
		f.Cure = "check the others' ROS_DOMAIN_ID and discovery range and that they use DDS, and set ROS_STATIC_PEERS where multicast does not reach"
	}
	if s.Overruled != "" {
		f.Problem += " (" + s.Overruled + ")"
	}
	return f
}

// Absence says why an entity has no counterpart. For one that offers, that is normal, unless another seems meant for it.
// own has the names that this program offers, which the view lacks.
func (v View) Absence(e Entity, own []Entity) (Finding, bool) {
	if f, found := v.NearMiss(e, own); found || e.Role.Offers() {
		return f, found
	}
	return Finding{Kind: NotOffered, Problem: e.nobody(), Cure: "start the node that does, or find the right name with robogen ros list"}, true
}

func (e Entity) nobody() string {
	verb := map[Role]string{
		Publishes: "subscribes to", Subscribes: "publishes", Serves: "calls", ServesAction: "calls", Calls: "serves", CallsAction: "serves",
	}[e.Role]
	return fmt.Sprintf("no node %s %s", verb, e.Name)
}

// NearMiss returns a finding if an entity, which has no counterpart, would have one under a name that is much like its own, or
// if one other of its type lacks a counterpart too.
func (v View) NearMiss(e Entity, own []Entity) (Finding, bool) {
	var candidates []Entity
	opposite := e.Role.Opposite()
	for _, other := range v.Entities {
		switch {
		case other.Name == e.Name && other.Role.Offers() && !e.Role.Offers():
			return Finding{
				Kind: NotOffered, Peer: other.who(), Problem: fmt.Sprintf("%s as %s, but %s is its %s", e.nobody(), withArticle(e.Role.Kind()), other.who(), other.Role),
				Cure: "connect it to a port of that kind",
			}, true
		case other.Role != opposite || other.Type != e.Type:
		case !e.Role.Offers() || !v.hasCounterpart(other, own):
			candidates = append(candidates, other)
		}
	}
	other, cure, found := likest(e.Name, candidates)
	if !found {
		other, found = v.onlyOtherLoner(e, candidates, own)
		cure = "if that is meant, give both the same name"
	}
	problem := fmt.Sprintf("%s, but %s has %s, of the same type", e.nobody(), other.who(), other.Name)
	return Finding{Kind: NotOffered, Peer: other.who(), Problem: problem, Cure: cure}, found
}

func withArticle(kind string) string {
	if kind[0] == 'a' {
		return "an " + kind
	}
	return "a " + kind
}

func (v View) hasCounterpart(other Entity, own []Entity) bool {
	return len(v.Counterparts(other)) > 0 ||
		slices.ContainsFunc(own, func(e Entity) bool { return e.Name == other.Name && e.Role == other.Role.Opposite() })
}

// onlyOtherLoner returns a candidate that has no counterpart either, unless there are such under several names.
// A program's own ends do not count, since a filter writes what it reads.
func (v View) onlyOtherLoner(e Entity, candidates, own []Entity) (loner Entity, found bool) {
	for _, other := range candidates {
		sameProgram := !e.Own && e.Node == other.Node || e.Program != "" && e.Program == other.Program
		switch {
		case sameProgram || !mayBeMeant(e, other) || v.hasCounterpart(other, own):
		case !found:
			loner = other
			found = true
		case other.Name != loner.Name:
			return Entity{}, false
		}
	}
	return loner, found
}

// mayBeMeant reports whether having the same type suggests that two entities belong together.
func mayBeMeant(a, b Entity) bool {
	switch pkg, _, _ := strings.Cut(a.Type, "/"); pkg {
	case "rcl_interfaces", "tf2_msgs": // their names are fixed, and often lack one end
		return false
	case "std_msgs", "std_srvs": // they say nothing of what is carried
		return strings.HasPrefix(a.Name, b.Name) || strings.HasPrefix(b.Name, a.Name)
	}
	return true
}

func likest(name string, candidates []Entity) (like Entity, cure string, found bool) {
	names := make([]string, len(candidates))
	for i, other := range candidates {
		if strings.HasSuffix(other.Name, name) || strings.HasSuffix(name, other.Name) {
			return other, "if that is meant, give both the same namespace", true
		}
		names[i] = other.Name
	}
	if meant, isSlip := diag.Closest(name, names); isSlip {
		return candidates[slices.Index(names, meant)], "if that is meant, spell both alike", true
	}
	return Entity{}, "", false
}
