package doubler

import (
	"errors"
	"time"
)

// Doubler refuses 3, and takes too long over 4.
type Doubler struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Doubler) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// ServeDouble answers a request to the service port double.
func (c *Doubler) ServeDouble(req int64) (int64, error) {
	// Start of user code serve.double
	switch req {
	case 3:
		return 0, errors.New("not three")
	case 4:
		<-time.After(2500 * time.Millisecond)
	}
	return 2 * req, nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Doubler) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Doubler) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code
