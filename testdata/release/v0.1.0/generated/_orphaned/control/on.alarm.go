// robogen moved this code here because the model no longer has a place for the region on.alarm.
// It moves back when the model does. Delete this file if you no longer need it.

package control

import (
	rt "github.com/robogen/robogen/runtime"
)

// OnAlarm handles a sample from the input alarm.
func (c *Control) OnAlarm(msg rt.Msg[bool]) error {
	// Start of user code on.alarm
	c.Log().Warn("alarm") // this is an orphan
	return nil
	// End of user code
}
