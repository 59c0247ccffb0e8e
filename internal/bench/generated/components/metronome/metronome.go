package metronome

// Metronome writes the time at which each tick began. The sample's stamp is when it was due.
type Metronome struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Metronome) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Metronome) Step() error {
	// Start of user code step
	c.Out.Began.Write(c.Now())
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Metronome) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code
