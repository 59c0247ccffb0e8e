package roslist

import (
	"fmt"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

func addressOf(n graph.Node) string {
	if !n.Address.IsValid() {
		return ""
	}
	return n.Address.String()
}

func nodesOf(view graph.View) []Node {
	nodes := []Node{}
	for _, n := range view.Nodes {
		nodes = append(nodes, Node{Name: n.Name, Address: addressOf(n), Middleware: n.Middleware, Distro: Word(n.Generation)})
	}
	return nodes
}

func namesOf(view graph.View, kind string) []Name {
	names := []Name{}
	for _, e := range view.Entities {
		if e.Role.Kind() != kind {
			continue
		}
		if len(names) == 0 || names[len(names)-1].Name != e.Name {
			names = append(names, Name{Name: e.Name})
		}
		endpoint := Endpoint{Role: Word(e.Role), Node: e.Node.Name, Address: addressOf(e.Node), Type: e.Type, QoS: qosOf(e)}
		if kind == "topic" {
			endpoint.Hash = e.Hash()
		}
		last := &names[len(names)-1]
		last.Endpoints = append(last.Endpoints, endpoint)
	}
	return names
}

func qosOf(e graph.Entity) QoS {
	requests := slices.IndexFunc(e.Parts, func(part rtps.Endpoint) bool { return strings.HasPrefix(part.Topic, "rq/") })
	policies := e.Parts[max(requests, 0)].QoS
	q := QoS{Reliability: "best effort", Durability: Word(policies.Durability.String())}
	if policies.Reliable {
		q.Reliability = "reliable"
	}
	q.Deadline = max(policies.Deadline, 0)
	q.Lease = max(policies.Lease, 0)
	if policies.Liveliness != rtps.Automatic {
		q.Liveliness = Word(policies.Liveliness.String())
	}
	return q
}

func (s *System) findMismatches(view graph.View) {
	s.Mismatches = []Mismatch{}
	add := func(name string, f graph.Finding) {
		m := Mismatch{Kind: Word(f.Kind), Name: name, Problem: f.Problem, Cure: f.Cure}
		if !slices.Contains(s.Mismatches, m) {
			s.Mismatches = append(s.Mismatches, m)
		}
	}
	if f, found := view.MixedGenerations(); found {
		add("", f)
	}
	for _, user := range view.Entities {
		if user.Role.Offers() {
			continue
		}
		offers := view.Counterparts(user)
		if len(offers) == 0 {
			if f, found := view.NearMiss(user, nil); found {
				f.Problem = fmt.Sprintf("%s waits, since %s", user.Node, f.Problem)
				add(user.Name, f)
			}
		}
		for _, offer := range offers {
			for _, f := range graph.Mismatches(user, offer) {
				add(user.Name, f)
			}
			if len(s.Mismatches) > maxMismatches {
				break
			}
		}
		if len(s.Mismatches) > maxMismatches {
			s.Mismatches = s.Mismatches[:maxMismatches]
			s.Warnings = append(s.Warnings, fmt.Sprintf("only the first %d mismatches are listed", maxMismatches))
			return
		}
	}
}
