package outcome

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Goal is how a goal has ended. Processes exchange these numbers, and recordings hold their names.
// Users have it as rt.Outcome, with all its methods, so helpers are functions.
type Goal int32

// The ways in which a goal ends.
const (
	Succeeded Goal = iota + 1
	Aborted
	Canceled
	Preempted
	Rejected
	Lost
)

var goalNames = [...]string{"open", "succeeded", "aborted", "canceled", "preempted", "rejected", "lost"}

// Known reports whether a value is one of the constants.
func Known(g Goal) bool { return g >= Succeeded && g <= Lost }

func (g Goal) String() string {
	if !Known(g) {
		return goalNames[0]
	}
	return goalNames[g]
}

// Named is the reverse of String. It returns 0 for any other name.
func Named(name string) Goal { return Goal(max(slices.Index(goalNames[:], name), 0)) }

// ErrBusy is why a port that does not pre-empt rejects a goal.
var ErrBusy = errors.New("the provider is busy with another goal")

// Unavailable is the error of a goal that is lost.
func Unavailable(why string) error { return fmt.Errorf("%w: %s", ErrUnavailable, why) }

// TextOf returns what is sent or recorded of a goal's error, which may be nil.
func TextOf(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}

// Retold is the reverse of TextOf, for a goal that has ended so.
func Retold(g Goal, text string) error {
	switch {
	case g == Lost:
		return fmt.Errorf("%w%s", ErrUnavailable, strings.TrimPrefix(text, ErrUnavailable.Error()))
	case text == "" && g != Aborted && g != Rejected:
		return nil
	}
	return &ProviderError{Err: errors.New(text), retold: true}
}
