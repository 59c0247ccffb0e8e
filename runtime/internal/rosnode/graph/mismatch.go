package graph

import (
	"fmt"
	"slices"

	"github.com/robogen/robogen/runtime/internal/rtps"
)

// FindingKind is the sort of reason for which an entity is not connected as it should be.
type FindingKind string

// The kinds of findings.
const (
	WrongType   FindingKind = "type"
	WrongHash   FindingKind = "hash"
	WrongQoS    FindingKind = "qos"
	WrongDistro FindingKind = "distro"
	NotOffered  FindingKind = "name"
	NoPeers     FindingKind = "no peers"
)

// Finding is such a reason. Its text is safe for a terminal.
type Finding struct {
	Kind          FindingKind
	Peer          string // "" where it concerns none
	Problem, Cure string
}

func (f Finding) String() string { return f.Problem + "; " + f.Cure }

// Prevents reports whether nothing flows between the two ends. DDS does not look at hashes.
func (f Finding) Prevents() bool { return f.Kind == WrongType || f.Kind == WrongQoS }

func (e Entity) who() string {
	if e.Own {
		return "this program"
	}
	return e.Node.String()
}

// Mismatches returns what is wrong between an entity and a counterpart, which is the findings' peer.
func Mismatches(e, peer Entity) (findings []Finding) {
	add := func(kind FindingKind, problem, cure string) {
		f := Finding{Kind: kind, Peer: peer.who(), Problem: problem, Cure: cure}
		if !slices.Contains(findings, f) { // the parts of a service tend to differ alike
			findings = append(findings, f)
		}
	}
	if e.Type != peer.Type && e.Type != "" && peer.Type != "" {
		add(WrongType, fmt.Sprintf("%s has %s as %s, but %s has it as %s", peer.who(), e.Name, peer.Type, e.who(), e.Type),
			"give both ends the same type, or use another name")
		return findings
	}
	hashesDiffer := false
	for _, p := range pairs(e, peer) {
		for _, reason := range rtps.Compare(p.writer, p.reader) {
			if reason.Policy == rtps.PolicyType {
				add(WrongType, fmt.Sprintf("%s and %s have different types for a part of %s: %s and %s",
					p.from.who(), p.to.who(), e.Name, safe(reason.Offered), safe(reason.Requested)), "give both ends the same type")
				continue
			}
			add(WrongQoS, fmt.Sprintf("the %s of %s does not fit: %s offers %s, but %s asks for %s",
				reason.Policy, e.Name, p.from.who(), safe(reason.Offered), p.to.who(), safe(reason.Requested)), p.cure(reason.Policy))
		}
		written, read := hashOf(p.writer), hashOf(p.reader)
		hashesDiffer = hashesDiffer || written != "" && read != "" && written != read
	}
	if hashesDiffer {
		add(WrongHash, fmt.Sprintf("%s and %s define %s differently (its hashes differ), so %s may be misread", peer.who(), e.who(), e.Type, e.Name),
			hashCure(e))
	}
	return findings
}

func hashCure(e Entity) string {
	if e.Own {
		return "import the definition that the peer was built with, or rebuild the peer with this program's"
	}
	return "build both with the same version of the type's package"
}

// pair is a writer and a reader on one DDS topic.
type pair struct {
	from, to       Entity
	writer, reader rtps.Endpoint
}

// maxParts bounds the work for an entity. An action has eight parts, and a node may have several clients of it.
const maxParts = 32

func pairs(a, b Entity) (all []pair) {
	for _, own := range a.Parts[:min(len(a.Parts), maxParts)] {
		for _, other := range b.Parts[:min(len(b.Parts), maxParts)] {
			switch {
			case own.Topic != other.Topic || own.Writer == other.Writer:
			case own.Writer:
				all = append(all, pair{from: a, to: b, writer: own, reader: other})
			default:
				all = append(all, pair{from: b, to: a, writer: other, reader: own})
			}
		}
	}
	return all
}

func (p pair) cure(policy rtps.Policy) string {
	topic := p.from.Role == Publishes
	switch {
	case topic && policy == rtps.PolicyReliability && p.to.Own:
		return "give the connection qos: sensor, or make the publisher reliable"
	case topic && policy == rtps.PolicyReliability && p.from.Own:
		return "give the connection qos: default, or make the subscriber best effort"
	case topic && policy == rtps.PolicyReliability:
		return "make the publisher reliable, or the subscriber best effort"
	case topic && policy == rtps.PolicyDurability && p.to.Own:
		return "give the connection qos: default, or make the publisher transient local"
	case topic && policy == rtps.PolicyDurability && p.reader.QoS.Durability > rtps.TransientLocal:
		return "make the subscriber transient local or volatile"
	case topic && policy == rtps.PolicyDurability && p.from.Own:
		return "give the connection qos: latched, or make the subscriber volatile"
	case topic && policy == rtps.PolicyDurability:
		return "make the publisher transient local, or the subscriber volatile"
	case p.from.Own || p.to.Own:
		return fmt.Sprintf("leave the peer's %s at ROS's default", policy)
	default:
		return fmt.Sprintf("give both ends the same %s", policy)
	}
}
