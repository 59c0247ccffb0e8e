// Package sanity helps components to refuse bad samples, and to say so without flooding the log.
package sanity

import (
	"math"
	"time"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/msgs/geometrymsgs"
)

// Finite reports whether no value is NaN or infinite.
func Finite(values ...float64) bool {
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return false
		}
	}
	return true
}

// Command returns a twist if it is finite. Otherwise it warns, and returns a stop.
func Command(c *rt.Instance, w *Warning, twist geometrymsgs.Twist) geometrymsgs.Twist {
	linear, angular := twist.Linear, twist.Angular
	if Finite(linear.X, linear.Y, linear.Z, angular.X, angular.Y, angular.Z) {
		return twist
	}
	w.Log(c, "a command that is not finite counts as a stop")
	return geometrymsgs.Twist{}
}

const warningGap = 5 * time.Second

// Warning is for something that may go wrong with every sample.
type Warning struct {
	count uint64
	next  rt.Time
}

// Log counts a mishap. It logs the first, and then one in every few seconds, with the count so far.
func (w *Warning) Log(c *rt.Instance, message string, args ...any) {
	w.count++
	if w.count == 1 || c.Now() >= w.next {
		w.next = c.Now().Add(warningGap)
		c.Log().Warn(message, append(args, "times", w.count)...)
	}
}

// standstill is how long stamps may fail to advance. Readings that come in a burst may share one.
const standstill = time.Second

// Stamps watches an input whose reader takes time from its stamps.
type Stamps struct {
	begun, stuck bool
	last, since  rt.Time
	warning      Warning
}

// Watch takes each sample's stamp, and logs the message while they do not advance.
func (s *Stamps) Watch(c *rt.Instance, stamp rt.Time, source, message string) {
	switch {
	case !s.begun || stamp > s.last:
		s.stuck = false
	case !s.stuck:
		s.stuck = true
		s.since = c.Now()
	case c.Now().Sub(s.since) >= standstill:
		s.warning.Log(c, message, "from", source, "stamp", stamp.String())
	}
	s.begun = true
	s.last = stamp
}
