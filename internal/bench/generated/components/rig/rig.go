package rig

// Rig brings in the types whose codecs are measured.
type Rig struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Rig) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Rig) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Rig) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code
