package frames_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// scanning writes a transform every 100 ms, and from the first on a scan and a sonar's sample every 20 ms.
func scanning(s *source, now int) {
	if now >= 100 && now%20 == 0 {
		s.scan.Write(scanIn("laser", now))
		s.sonars.Write("")
	}
	if now%100 == 0 {
		s.tf.Write(odometry(now))
	}
}

func marks(first, last, step int) (events []string) {
	for stamp := first; stamp <= last; stamp += step {
		events = append(events, fmt.Sprintf("laser %d at %.2f", stamp, 10+float64(stamp)/1000))
	}
	return events
}

func TestScansWaitInOrderForTheirTransformsUnderEveryPolicy(t *testing.T) {
	for name, run := range map[string]spec.Run{
		"fifo":            {},
		"its trigger":     {Policy: spec.Triggered, Trigger: "scan"},
		"another trigger": {Policy: spec.Triggered, Trigger: "sonars"},
		"periodic":        {Policy: spec.Periodic, Period: spec.Every(105 * ms)},
		"synchronized":    {Policy: spec.Synchronized},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRobot(scanning)
			r.run = run
			r.scan.Link.Buffer = 20
			r.each(t, 550*ms, func(t *testing.T) {
				assert.Equal(t, marks(100, 500, 20), r.events)
				scans := r.connection("scan")
				assert.Equal(t, [3]uint64{23, 21, 0}, [3]uint64{scans.Written, scans.Taken, scans.Queued})
				assert.Equal(t, map[string]uint64{"no_frame": 2}, scans.Reasons, "the end has cut off their transform")
				assert.NotContains(t, r.log.String(), "no_frame")
			})
		})
	}
}

func TestABufferOfOneTakesTheLatestThatCanBeLookedUp(t *testing.T) {
	r := newRobot(scanning)
	r.run = spec.Run{Policy: spec.Periodic, Period: spec.Every(150 * ms)}
	r.step = func(m *mapper) error {
		m.note("step")
		return nil
	}
	r.each(t, 160*ms, func(t *testing.T) { assert.Equal(t, []string{"laser 100 at 10.10", "step"}, r.events) })
}

func TestABlockingConnectionLosesNothingAndDoesNotHoldUpTheTransforms(t *testing.T) {
	r := newRobot(scanning)
	r.scan.Link = spec.Link{Buffer: 2, Overflow: spec.Block}
	r.each(t, 500*ms, func(t *testing.T) { assert.Equal(t, marks(100, 500, 20), r.events) })
}

func TestASampleThatNeverCanIsDroppedAndExplained(t *testing.T) {
	once := func(scan string) func(*source, int) {
		return func(s *source, now int) {
			if now == 150 {
				s.scan.Write(scan)
			}
			if now%100 == 0 {
				s.tf.Write(odometry(now))
				s.scan.Write(scanIn("laser", now))
			}
		}
	}
	for _, c := range []struct{ scan, why, cause string }{
		{scanIn("laser", 50), "too early", "no later transform"},
		{"", `cannot look up \"\"`, "no later transform"},
		{scanIn("lidar", 150), "lidar", "as long as keep"},
		{scanIn("laser", 9000), "too late", "jumped back"},
	} {
		r := newRobot(once(c.scan))
		r.use.Keep = 420 * ms
		r.each(t, 700*ms, func(t *testing.T) {
			assert.Equal(t, marks(100, 700, 100), r.events)
			assert.Equal(t, map[string]uint64{"no_frame": 1}, r.connection("scan").Reasons)
			assert.Contains(t, r.log.String(), c.why)
			assert.Contains(t, r.log.String(), c.cause)
		})
	}
}

func TestWithoutAnyTransformsTheWaitIsBoundedAndExplained(t *testing.T) {
	for limit, cause := range map[time.Duration]string{100 * ms: "the run has ended", 3 * time.Second: "64 more samples wait"} {
		r := newRobot(func(s *source, now int) { s.scan.Write(scanIn("laser", now)) })
		r.each(t, limit, func(t *testing.T) {
			assert.Empty(t, r.events)
			assert.Equal(t, map[string]uint64{"no_frame": uint64(limit / (10 * ms))}, r.connection("scan").Reasons)
			assert.Contains(t, r.log.String(), cause)
			assert.Contains(t, r.log.String(), "odom")
			assert.Equal(t, 1, strings.Count(r.log.String(), "WARN"), r.log.String())
		})
	}
}

func TestScansFromBeforeTheFirstTransformGiveNoWarning(t *testing.T) {
	r := newRobot(func(s *source, now int) {
		s.scan.Write(scanIn("laser", now))
		if now%100 == 0 {
			s.tf.Write(odometry(now + 1000)) // as a localizer stamps it
		}
	})
	r.each(t, 1200*ms, func(t *testing.T) {
		assert.Equal(t, marks(1100, 1200, 10), r.events)
		assert.Equal(t, map[string]uint64{"no_frame": 109}, r.connection("scan").Reasons)
		assert.NotContains(t, r.log.String(), "WARN")
	})
}

func TestScansThatStayBeforeTheTransformsAreExplained(t *testing.T) {
	for limit, cause := range map[time.Duration]string{time.Second: "the run has ended", 6 * time.Second: "no later transform"} {
		r := newRobot(func(s *source, now int) {
			s.tf.Write(odometry(now + 1e6))
			s.scan.Write(scanIn("laser", now))
		})
		r.each(t, limit, func(t *testing.T) {
			assert.Contains(t, r.log.String(), "too early")
			assert.Contains(t, r.log.String(), cause)
			assert.Equal(t, 1, strings.Count(r.log.String(), "WARN"), r.log.String())
		})
	}
}

func TestFixedFramesAloneDecideAtOnce(t *testing.T) {
	r := newRobot(func(s *source, now int) {
		s.scan.Write(scanIn("lidar", now))
		s.scan.Write(scanIn("odom", now))
	})
	r.use = spec.FrameUse{}
	r.each(t, 10*ms, func(t *testing.T) {
		assert.Equal(t, []string{"odom 10 at 0.00"}, r.events)
		assert.Contains(t, r.log.String(), "its model needs frames: {from: INPUT}")
	})
}

func TestAnEmptyFrameAwaitsNothing(t *testing.T) {
	r := newRobot(func(s *source, now int) { s.scan.Write(scanIn("laser", now)) })
	r.await = ""
	r.run.OnError = spec.Continue
	r.each(t, 30*ms, func(t *testing.T) { assert.EqualValues(t, 3, r.mapper().Errors) })
}

func TestADeadlineIsMissedWhileNoSampleGetsThrough(t *testing.T) {
	r := newRobot(func(s *source, now int) {
		if now%100 == 0 {
			s.scan.Write(scanIn("laser", now))
		}
		if now == 100 || now == 500 {
			s.tf.Write(odometry(now))
		}
	})
	r.scan.Deadline = 250 * ms
	r.each(t, 500*ms, func(t *testing.T) {
		assert.Equal(t, append([]string{"laser 100 at 10.10", "missed"}, marks(200, 500, 100)...), r.events)
	})
}

func TestMaxAgeLimitsTheWait(t *testing.T) {
	r := newRobot(scanning)
	r.scan.Link.MaxAge = new(50 * ms)
	r.each(t, 200*ms, func(t *testing.T) {
		assert.Equal(t, append(marks(100, 100, 20), marks(160, 200, 20)...), r.events)
		assert.Equal(t, map[string]uint64{"no_frame": 2}, r.connection("scan").Reasons)
		assert.Contains(t, r.log.String(), "max_age")
	})
}

func TestAHistoryHoldsOnlyWhatGotThrough(t *testing.T) {
	r := newRobot(scanning)
	r.scan.History = 10
	r.run = spec.Run{Policy: spec.Periodic, Period: spec.Every(250 * ms)}
	r.step = func(m *mapper) error {
		nearest, _ := m.scan.Nearest(m.Now())
		m.note("nearest is %s", nearest.Data)
		return nil
	}
	r.each(t, 260*ms, func(t *testing.T) { assert.Equal(t, append(marks(100, 200, 20), "nearest is laser 200"), r.events) })
}

func TestALoopedRecordingRecovers(t *testing.T) {
	r := newRobot(func(s *source, now int) { scanning(s, 100+(now-10)%2950) })
	r.each(t, 3500*ms, func(t *testing.T) {
		assert.Equal(t, marks(100, 3000, 20), r.events[:146])
		assert.Equal(t, marks(300, 600, 20), r.events[len(r.events)-16:])
		assert.Contains(t, r.log.String(), "the stamps of transforms have jumped back")
	})
}

func TestWhatIsWrittenInStopStillGetsThrough(t *testing.T) {
	for _, run := range []spec.Run{{}, {Policy: spec.Periodic, Period: spec.Every(time.Second)}} {
		r := newRobot(func(s *source, now int) { s.tf.Write(odometry(now)) })
		r.run = run
		r.stop = func(s *source) {
			s.scan.Write(scanIn("laser", 40))
			s.tf.Write(odometry(50))
		}
		r.each(t, 20*ms, func(t *testing.T) { assert.Equal(t, marks(40, 40, 1), r.events) })
	}
}

func TestAShutdownAccountsForWhatIsHeldAndWhatHasPassed(t *testing.T) {
	for _, run := range []spec.Run{{}, {Policy: spec.Synchronized}} {
		r := newRobot(scanning)
		r.run = run
		r.step = func(m *mapper) error {
			if len(r.events) == 2 {
				m.Shutdown()
			}
			return nil
		}
		r.each(t, time.Second, func(t *testing.T) {
			assert.Equal(t, marks(100, 120, 20), r.events)
			assert.Equal(t, map[string]uint64{"stopped": 4}, r.connection("scan").Reasons)
		})
	}
}

func TestAMisspeltFrameIsToldBeforeAnySampleIsDropped(t *testing.T) {
	for frame, warnings := range map[string]int{"odmo": 1, "map": 0} {
		r := newRobot(func(s *source, now int) {
			if now%100 == 0 {
				s.tf.Write(odometry(now))
				s.scan.Write(scanIn("laser", now))
			}
		})
		r.await = frame
		r.each(t, 1500*ms, func(t *testing.T) {
			assert.Equal(t, warnings, strings.Count(r.log.String(), "samples wait"))
			assert.Equal(t, warnings, strings.Count(r.log.String(), `did you mean \"odom\"?`))
		})
	}
}
