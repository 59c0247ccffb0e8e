package frames

import "github.com/robogen/robogen/runtime/internal/frametree"

// Error is a look-up that has failed. It names the link at fault, the time asked for and the times that the link holds.
type Error = frametree.Error

// The kinds of an [Error], for errors.Is.
var (
	// ErrUnknownFrame means that nothing has named one of the two frames.
	ErrUnknownFrame = frametree.ErrUnknownFrame
	// ErrNotConnected means that they are in different trees.
	ErrNotConnected = frametree.ErrNotConnected
	// ErrTooEarly means that the stamp is before the oldest transform of a link.
	ErrTooEarly = frametree.ErrTooEarly
	// ErrTooLate means that it is after the newest. An input's await_frame waits for the next.
	ErrTooLate = frametree.ErrTooLate
)
