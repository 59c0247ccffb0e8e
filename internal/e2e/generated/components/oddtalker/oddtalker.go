package oddtalker

// OddTalker is Talker in a build that disagrees about the type of count.
type OddTalker struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *OddTalker) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *OddTalker) Step() error {
	// Start of user code step
	c.Out.Count.Write(0.5)
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *OddTalker) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code
