// robogen moved this code here because the model no longer has a place for the region do.unpark.
// It moves back when the model does. Delete this file if you no longer need it.

package operator

// DoUnpark is the effect unpark of the state machine.
func (c *Operator) DoUnpark() error {
	// Start of user code do.unpark
	// this is an orphan
	return nil
	// End of user code
}
