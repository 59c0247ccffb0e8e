package discovery

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"time"
)

// Policy names something in which a writer and a reader must agree.
type Policy string

// The policies that decide a match.
const (
	PolicyType           Policy = "type"
	PolicyReliability    Policy = "reliability"
	PolicyDurability     Policy = "durability"
	PolicyDeadline       Policy = "deadline"
	PolicyLiveliness     Policy = "liveliness"
	PolicyOwnership      Policy = "ownership"
	PolicyPartition      Policy = "partition"
	PolicyRepresentation Policy = "data representation"
)

// Reason says in words why a writer and a reader do not match.
type Reason struct {
	Policy             Policy
	Offered, Requested string
}

// Compare returns all that keeps a writer and a reader of one topic apart.
func Compare(writer, reader Endpoint) []Reason {
	var reasons []Reason
	w := writer.QoS
	r := reader.QoS
	differ := func(policy Policy, describe func(QoS) string) {
		reasons = append(reasons, Reason{policy, describe(w), describe(r)})
	}
	if writer.Type != reader.Type {
		reasons = append(reasons, Reason{PolicyType, writer.Type, reader.Type})
	}
	if r.Reliable && !w.Reliable {
		reasons = append(reasons, Reason{PolicyReliability, "best effort", "reliable"})
	}
	if w.Durability < r.Durability {
		differ(PolicyDurability, func(q QoS) string { return q.Durability.String() })
	}
	if longer(w.Deadline, r.Deadline) {
		differ(PolicyDeadline, func(q QoS) string { return period(q.Deadline) })
	}
	if w.Liveliness < r.Liveliness || longer(w.Lease, r.Lease) {
		differ(PolicyLiveliness, func(q QoS) string { return fmt.Sprintf("%s (lease: %s)", q.Liveliness, period(q.Lease)) })
	}
	if w.Exclusive != r.Exclusive {
		differ(PolicyOwnership, QoS.ownership)
	}
	if !sharePartition(w, r) {
		differ(PolicyPartition, func(q QoS) string { return fmt.Sprintf("%q", q.partitions()) })
	}
	if used := w.representations()[:1]; !slices.Contains(r.representations(), used[0]) {
		reasons = append(reasons, Reason{PolicyRepresentation, representations(used), representations(r.representations())})
	}
	return reasons
}

func longer(offered, requested time.Duration) bool {
	return requested != 0 && (offered == 0 || offered > requested)
}

func period(d time.Duration) string {
	if d == 0 {
		return "none"
	}
	return d.String()
}

func (q QoS) ownership() string {
	if q.Exclusive {
		return "exclusive"
	}
	return "shared"
}

func (q QoS) partitions() []string {
	if len(q.Partitions) == 0 {
		return []string{""}
	}
	return q.Partitions
}

func (q QoS) representations() []int16 {
	if len(q.Representations) == 0 {
		return []int16{0}
	}
	return q.Representations
}

func representations(ids []int16) string {
	var words []string
	for _, id := range ids {
		words = append(words, word(uint32(uint16(id)), "XCDR1", "XML", "XCDR2"))
	}
	return strings.Join(words, " or ")
}

func sharePartition(a, b QoS) bool {
	for _, x := range a.partitions() {
		if slices.ContainsFunc(b.partitions(), func(y string) bool { return covers(x, y) || covers(y, x) }) {
			return true
		}
	}
	return false
}

// covers matches a name against a pattern. Two patterns never match, and a slash is an ordinary letter.
func covers(pattern, name string) bool {
	if strings.ContainsAny(name, "*?[") {
		return false
	}
	matched, _ := path.Match(strings.ReplaceAll(pattern, "/", "\x00"), strings.ReplaceAll(name, "/", "\x00"))
	return matched || pattern == name
}
