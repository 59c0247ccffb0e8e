package rosnode

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

const announcementOnDDS = "rmw_dds_common::msg::dds_::ParticipantEntitiesInfo_"

// readAnnouncements notes the size of a Gid in each, and the number of writers.
func (s stranger) readAnnouncements(userData string) *diary {
	got := new(diary)
	s.reader("ros_discovery_info", announcementOnDDS, lasting, userData, func(s rtps.Sample) {
		a := must(graph.ReadAnnouncement(s.Data))
		got.notef("%d bytes, %d writers", a.GidSize, len(a.Nodes[0].Writers))
	})
	return got
}

func TestWithoutADistroEachPeerIsToldInItsOwnForm(t *testing.T) {
	withEachVendor(t, func(l *lab, s stranger) {
		n := l.node("/fleet/rover")
		jazzy := s.readAnnouncements("typehash=" + graph.AnnouncementType().Hash + ";")
		pass(discovery)
		humble := l.stranger(s.vendor).readAnnouncements("")
		pass(discovery)
		must(n.Publish("/a", numberTopic, Default, 0, nil))
		must(n.Publish("/b", numberTopic, Default, 0, nil))
		pass(discovery)
		assert.Equal(l, []string{"16 bytes, 0 writers", "16 bytes, 2 writers"}, jazzy.take())
		assert.Equal(l, []string{"24 bytes, 0 writers", "24 bytes, 2 writers"}, humble.take(), "never what was written for the other")
	})
}

func TestAPeerWithoutHashesIsKnownByItsOwnAnnouncement(t *testing.T) {
	withEachVendor(t, func(l *lab, s stranger) {
		l.node("/rover")
		got := s.readAnnouncements("")
		pass(discovery)
		own := graph.Announcement{GidSize: 16, Participant: s.GUID(), Nodes: []graph.AnnouncedNode{{Name: "/agent"}}}
		must(s.writer("ros_discovery_info", announcementOnDDS, lasting, "").Write(rtps.Message{Data: own.Encode()}))
		pass(discovery)
		assert.Equal(l, []string{"24 bytes, 0 writers", "16 bytes, 0 writers"}, got.take())
	})
}

func TestALatePeerIsToldAfterManyHaveComeAndGone(t *testing.T) {
	inLab(t, func(l *lab) {
		l.node("/rover")
		s := l.stranger(rtps.VendorFastDDS)
		for range directedDepth + 1 {
			reader := s.reader("ros_discovery_info", announcementOnDDS, lasting, "", func(rtps.Sample) {})
			pass(moment)
			reader.Close()
		}
		late := l.stranger(rtps.VendorCyclone).readAnnouncements("")
		pass(discovery)
		assert.Equal(l, []string{"24 bytes, 0 writers"}, late.take())
	})
}
