package graph

import (
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rtps"
)

func guid(participant byte, entity int) rtps.GUID {
	return rtps.GUID{Prefix: rtps.Prefix{participant}, Entity: rtps.EntityID(entity)}
}

func TestAnAnnouncementIsReadInEitherSize(t *testing.T) {
	two := []AnnouncedNode{{Name: "/a", Readers: []rtps.GUID{guid(1, 4)}}, {Name: "/b/c/d", Writers: []rtps.GUID{guid(1, 3), guid(1, 0x103)}}}
	for _, size := range []int{gidSize, humbleGidSize} {
		for _, nodes := range [][]AnnouncedNode{nil, two[:1], two} {
			want := Announcement{GidSize: size, Participant: guid(1, 0x1c1), Nodes: nodes}
			got, err := ReadAnnouncement(append(want.Encode(), 0, 0, 0))
			require.NoError(t, err)
			assert.Equal(t, want, got)
		}
	}
}

func TestEndpointsBelongToTheNodeThatListsThem(t *testing.T) {
	var d Directory
	a := Announcement{GidSize: gidSize, Nodes: []AnnouncedNode{{Name: "/a", Readers: []rtps.GUID{guid(1, 4), guid(2, 5)}}, {Name: "/b"}}}
	require.NoError(t, d.Learn(guid(1, 0).Prefix, a.Encode()))
	view := d.View(nil, []rtps.Endpoint{
		{GUID: guid(1, 4), Topic: "rq/addRequest", Type: "p::srv::dds_::Add_Request_"},
		{GUID: guid(1, 5), Topic: "rt/b"},
		{GUID: guid(2, 5), Topic: "rt/c"},
		{GUID: guid(2, 6), Topic: "rt/go/_action/status"},
		{GUID: guid(2, 7), Topic: "Square"},
	})
	var got []string
	for _, e := range view.Entities {
		got = append(got, strings.Join([]string{e.Name, string(e.Role), e.Type, e.Node.Name}, "|"))
	}
	assert.Equal(t, []string{"/add|service server|p/srv/Add|/a", "/b|subscriber||", "/c|subscriber||"}, got)
}

func TestADirectoryIsBounded(t *testing.T) {
	announce := func(participant byte) []byte {
		node := AnnouncedNode{Name: "/a"}
		for entity := range maxListed / 2 {
			node.Readers = append(node.Readers, guid(participant, entity))
		}
		return Announcement{GidSize: gidSize, Nodes: []AnnouncedNode{node}}.Encode()
	}
	var d Directory
	require.NoError(t, d.Learn(rtps.Prefix{1}, announce(1)))
	require.NoError(t, d.Learn(rtps.Prefix{1}, announce(1)))
	require.ErrorIs(t, d.Learn(rtps.Prefix{2}, announce(2)), errFull)
	d.Prune(func(rtps.Prefix) bool { return false })
	require.NoError(t, d.Learn(rtps.Prefix{2}, announce(2)))
}

func FuzzDiscovery(f *testing.F) {
	for _, size := range []int{gidSize, humbleGidSize} {
		a := Announcement{GidSize: size, Nodes: []AnnouncedNode{{Name: "/a/b", Writers: []rtps.GUID{guid(1, 3)}}}}
		f.Add(a.Encode(), "rt/scan", "p::msg::dds_::T_"+strings.Repeat("é", 900), "typehash=RIHS01_"+strings.Repeat("1", 64)+";")
		f.Add(a.Encode(), "rr/scan/_action/send_goalReply", "p::action::dds_::A_SendGoal_Response_", "serviceid=1;\x00")
	}
	f.Fuzz(func(t *testing.T, announcement []byte, topic, typ, userData string) {
		var d Directory
		_ = d.Learn(rtps.Prefix{1}, announcement)
		theirs := rtps.Endpoint{GUID: guid(1, 3), Writer: true, Topic: topic, Type: typ, UserData: []byte(userData)}
		view := d.View([]rtps.Peer{{Prefix: rtps.Prefix{1}}}, []rtps.Endpoint{theirs})
		ours := Entity{Name: "/scan", Role: Subscribes, Type: "p/msg/T", Own: true, Parts: []rtps.Endpoint{{Topic: "rt/scan", Type: "p::msg::dds_::T_"}}}
		absence, _ := view.Absence(ours, nil)
		generation, _ := view.OtherGeneration("jazzy")
		findings := []Finding{absence, generation}
		for _, e := range view.Entities {
			findings = append(findings, Mismatches(ours, e)...)
			findings = append(findings, Finding{Problem: e.Name + e.Type + e.Hash()})
		}
		for _, finding := range findings {
			require.Less(t, len([]rune(finding.String())), 5*maxText)
			require.False(t, strings.ContainsFunc(finding.String(), func(r rune) bool { return !unicode.IsPrint(r) }), finding)
		}
	})
}
