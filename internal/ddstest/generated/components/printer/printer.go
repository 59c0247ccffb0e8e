package printer

import (
	"fmt"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/internal/ddstest/generated/datatypes/sensormsgs"
	"github.com/robogen/robogen/internal/ddstest/pattern"
)

// Printer prints what it gets.
type Printer struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Printer) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnNumber handles a sample from the input number.
func (c *Printer) OnNumber(msg rt.Msg[int64]) error {
	// Start of user code on.number
	fmt.Println("number:", msg.Data)
	return nil
	// End of user code
}

// OnOther handles a sample from the input other.
func (c *Printer) OnOther(msg rt.Msg[int64]) error {
	// Start of user code on.other
	fmt.Println("other:", msg.Data)
	return nil
	// End of user code
}

// OnText handles a sample from the input text.
func (c *Printer) OnText(msg rt.Msg[string]) error {
	// Start of user code on.text
	fmt.Println("text:", msg.Data)
	return nil
	// End of user code
}

// OnImage handles a sample from the input image.
func (c *Printer) OnImage(msg rt.Msg[sensormsgs.Image]) error {
	// Start of user code on.image
	fmt.Printf("image: %d bytes, stamp %d, intact %t\n", len(msg.Data.Data), int64(msg.Stamp), pattern.Intact(msg.Data))
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Printer) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Printer) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code
