package frames_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestWritersThatSpoilLookUpsGetOneWarning(t *testing.T) {
	for name, c := range map[string]struct {
		drive func(s *source, now int)
		want  string
	}{
		"two of one frame": {func(s *source, now int) {
			s.tf.Write(odometry(now))
			s.rivalTF.Write(link("odom", "/base", now, 7))
		}, "frame=base writer=source.tf other=source.rival_tf"},
		"two of one static frame": {func(s *source, now int) {
			if now == 10 {
				s.mounts.Write(link("base", "mast", 0, 1))
				s.rivalMounts.Write(link("base", "mast", 0, 2))
			}
		}, "frame=mast writer=source.rival_mounts other=source.mounts"},
		"a stamp that stands still": {func(s *source, _ int) {
			s.tf.Write(odometry(0))
			s.tf.Write(link("base", "arm", 0, 1))
			s.scan.Write(scanIn("laser", 0))
		}, `do not advance, so each replaces the last" instance=mapper frame=base writer=source.tf stamp=0s`},
		"two of different frames": {drive: func(s *source, now int) {
			s.tf.Write(odometry(now))
			s.rivalTF.Write(link("map", "odom", now/1000*1000, 7))
		}},
		"two that repeat what is fixed": {drive: func(s *source, _ int) {
			s.tf.Write(link("base", "laser", 0, 10))
			s.rivalTF.Write(link("base", "laser", 0, 10))
			s.mounts.Write(link("base", "mast", 0, 1))
			s.rivalMounts.Write(link("base", "mast", 0, 1))
		}},
		"one that takes over": {drive: func(s *source, now int) {
			if now < 1000 {
				s.tf.Write(odometry(now))
			} else {
				s.rivalTF.Write(odometry(now))
			}
		}},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRobot(c.drive)
			r.rivals = true
			r.runFor(t, "virtual", 4*time.Second)
			assert.Contains(t, r.log.String(), c.want)
			assert.Equal(t, min(len(c.want), 1), strings.Count(r.log.String(), "WARN"), r.log.String())
		})
	}
}
