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
