//go:build !linux

package alarm

// Precise returns the most punctual Timer that the platform has.
func Precise() Timer { return Portable() }
