package state

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

// withEachClock gives a test a volatile reader whose peer's clock is right, or far off.
func withEachClock(t *testing.T, test func(t *testing.T, s *stage, reader *Local)) {
	for _, skew := range []time.Duration{0, 3 * time.Second, time.Hour, -time.Hour} {
		t.Run(skew.String(), func(t *testing.T) {
			s := newStage(t, packet.VendorCyclone)
			s.skew = skew
			reader := s.add(false, reliable)
			s.meet()
			s.wait(10 * time.Millisecond)
			test(t, s, reader)
		})
	}
}

func TestHistoryThatAWriterOffersIsSkipped(t *testing.T) {
	withEachClock(t, func(t *testing.T, s *stage, reader *Local) {
		s.announce(theirWriter, reliable, time.Minute)
		s.heartbeat(11, 20)
		for sequence := int64(11); sequence <= 20; sequence++ {
			s.data(sequence, 20*time.Millisecond)
		}
		s.data(21, 0)
		assert.Equal(t, []int64{21}, s.delivered)
		assert.Equal(t, stream.ReaderStats{Received: 1, Skipped: 10}, reader.In.Stats())
	})
}

func TestAFirstSampleCountsThoughItPrecedesTheHeartbeatAndTheAnnouncement(t *testing.T) {
	withEachClock(t, func(t *testing.T, s *stage, _ *Local) {
		s.data(5, 0)
		s.heartbeat(5, 5)
		s.wait(time.Second)
		s.announce(theirWriter, reliable, time.Minute)
		assert.Equal(t, []int64{5}, s.delivered)
	})
}

func TestALostFirstSampleIsToldFromHistoryByTheWritersOwnClock(t *testing.T) {
	withEachClock(t, func(t *testing.T, s *stage, _ *Local) {
		s.announce(theirWriter, reliable, time.Minute)
		s.heartbeat(1, 2)
		s.data(1, 15*time.Millisecond)
		s.data(2, 5*time.Millisecond)
		s.wait(100 * time.Millisecond)
		s.data(3, 0)
		assert.Equal(t, []int64{2, 3}, s.delivered)
	})
}

func TestASampleThatStaysDoubtfulIsNeverDeliveredLate(t *testing.T) {
	withEachClock(t, func(t *testing.T, s *stage, reader *Local) {
		s.announce(theirWriter, reliable, time.Minute)
		s.heartbeat(1, 1)
		s.data(1, 0)
		s.wait(5 * time.Second)
		s.data(2, 0)
		assert.Equal(t, []int64{2}, s.delivered)
		assert.Equal(t, uint64(1), reader.In.Stats().Skipped)
	})
}

func TestALostOnlyRequestOfANewWriterIsDelivered(t *testing.T) {
	s := newStage(t, packet.VendorFastDDS)
	s.add(false, reliable)
	s.wait(time.Second)
	s.meet()
	s.announce(theirWriter, reliable, 100*time.Millisecond)
	s.wait(50 * time.Millisecond)
	s.heartbeat(1, 1)
	s.data(1, 40*time.Millisecond)
	assert.Equal(t, []int64{1}, s.delivered)
}

func TestWhatCameBeforeAReaderExistedIsNotReplayedToIt(t *testing.T) {
	s := newStage(t, packet.VendorFastDDS)
	s.meet()
	s.data(1, 0)
	s.wait(time.Millisecond)
	s.add(false, reliable)
	s.announce(theirWriter, reliable, time.Minute)
	s.heartbeat(2, 1)
	s.data(2, 0)
	assert.Equal(t, []int64{2}, s.delivered)
}
