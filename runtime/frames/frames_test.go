package frames_test

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/frames"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func TestASlowLeafGetsEveryTransformAndStepsOnlyAtItsTicks(t *testing.T) {
	r := newRobot(func(s *source, now int) {
		if now == 10 {
			s.tf.Write(link("map", "odom", 0, 100))
			s.tf.Write(link("map", "odom", 4000, 100))
		}
		for i := range 5 {
			s.tf.Write(odometry(now - 4 + i))
		}
	})
	r.run = spec.Run{Policy: spec.Periodic, Period: spec.Every(3005 * ms)}
	r.step = func(m *mapper) error {
		latest, err := m.frames.Latest("map", "laser")
		m.note("%.2f", latest.Translation.X)
		return err
	}
	r.each(t, 3100*ms, func(t *testing.T) {
		assert.Equal(t, []string{"113.00"}, r.events)
		assert.EqualValues(t, 1, r.mapper().Activations)
		assert.EqualValues(t, 1552, r.connection("tf").Taken)
	})
}

func TestATickFindsTheTransformsThatCameBeforeIt(t *testing.T) {
	r := newRobot(func(s *source, now int) {
		s.tf.Write(odometry(now - 1))
		s.tf.Write(odometry(now))
	})
	r.run = spec.Run{Policy: spec.Periodic, Period: spec.Every(20 * ms)}
	r.step = func(m *mapper) error {
		_, err := m.frames.Lookup("odom", "laser", m.Now())
		return err
	}
	r.runFor(t, "virtual", 100*ms)
	assert.Equal(t, 5, r.steps)
}

func TestAFailedLookupNamesTheLinkAndItsTimes(t *testing.T) {
	r := newRobot(scanning)
	var failure error
	r.step = func(m *mapper) error {
		_, failure = m.frames.Lookup("odom", "laser", millis(250))
		return nil
	}
	r.runFor(t, "virtual", 200*ms)
	require.ErrorIs(t, failure, frames.ErrTooLate)
	detail, _ := errors.AsType[*frames.Error](failure)
	assert.Equal(t, "odom base 0.25s 0.1s 0.2s", fmt.Sprint(detail.Parent, " ", detail.Child, " ", detail.Stamp, detail.Oldest, detail.Newest))
}

func TestRefusedTransformsAreCountedByFrameAndWarnedOfSeldom(t *testing.T) {
	r := newRobot(func(s *source, now int) {
		s.tf.Write(link("odom", "base", now, math.NaN()))
		s.mounts.Write(link("base", "laser", 0, 11))
		s.tf.Write(link("base", fmt.Sprint("tag", now), now, math.Inf(1)))
	})
	r.each(t, 2*time.Second, func(t *testing.T) {
		refused := r.mapper().RefusedTransforms
		require.Len(t, refused, 101)
		assert.Equal(t, observe.Refusal{Frame: "base", Reason: "a number is NaN or infinite", Count: 200}, refused[0])
		assert.Equal(t, "laser", refused[1].Frame)
		assert.Equal(t, observe.Refusal{Frame: "(others)", Reason: refused[0].Reason, Count: 102}, refused[100])
		assert.Equal(t, 2, strings.Count(r.log.String(), "a transform is refused"))
	})
}

// restarting has two static transforms, each said once, and a mapper that fails at its scan of 200 ms.
func restarting(run spec.Run) *robot {
	r := newRobot(func(s *source, now int) {
		if now == 10 {
			s.mounts.Write(link("base", "mast", 0, 1))
			s.mounts.Write(link("mast", "camera", 0, 2))
		}
		if now%100 == 0 {
			s.tf.Write(odometry(now))
			s.scan.Write(scanIn("camera", now))
		}
	})
	r.run = run
	r.run.OnError = spec.Restart
	r.step = func(m *mapper) error {
		if _, err := m.frames.Lookup("odom", "camera", millis(200)); err == nil && strings.HasPrefix(r.events[len(r.events)-1], "camera 200") {
			return errors.New("jammed")
		}
		return nil
	}
	return r
}

func TestARestartForgetsMovingFramesAndKeepsStaticOnes(t *testing.T) {
	r := restarting(spec.Run{Policy: spec.Triggered, Trigger: "scan"})
	r.drive = withScan(r.drive, 350, scanIn("camera", 150))
	r.each(t, 400*ms, func(t *testing.T) {
		assert.Equal(t, []string{"camera 100 at 3.10", "camera 200 at 3.20", "camera 300 at 3.30", "camera 400 at 3.40"}, r.events)
		assert.EqualValues(t, 1, r.mapper().Restarts)
		assert.Equal(t, map[string]uint64{"no_frame": 1}, r.connection("scan").Reasons)
	})
}

func withScan(drive func(*source, int), at int, scan string) func(*source, int) {
	return func(s *source, now int) {
		drive(s, now)
		if now == at {
			s.scan.Write(scan)
		}
	}
}

func TestVerifyRepeatsTheLookupsOfARunWithARestart(t *testing.T) {
	for _, run := range []spec.Run{{Policy: spec.Triggered, Trigger: "scan"}, {Policy: spec.Periodic, Period: spec.Every(105 * ms)}} {
		path := filepath.Join(t.TempDir(), "run.mcap")
		launch := func(args ...string) (events []string, output string) {
			r := restarting(run)
			var out strings.Builder
			require.Zero(t, app.Run(t.Context(), app.System{Name: "robot", Wire: r.wire}, args, &out, r), "%s%s", &out, &r.log)
			return r.events, out.String()
		}
		recorded, _ := launch("--virtual-time", "--for", "950ms", "--record", path)
		assert.Contains(t, recorded, "camera 900 at 3.90")
		verified, output := launch("--replay", path, "--verify")
		assert.Contains(t, output, "verified ")
		assert.Equal(t, recorded, verified)
		replayed, _ := launch("--replay", path)
		assert.Equal(t, recorded, replayed)
	}
}
