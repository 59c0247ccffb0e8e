// Package engine runs a system: it moves samples, activates leaves and sees them through their life cycle.
// Packages rt and wire are its faces to user code and to generated code.
//
// A thread is a goroutine that owns some leaves. Unless a comment says otherwise, the fields of a leaf and
// of its ports belong to its thread. Other goroutines reach them through errands, or read their gauges.
package engine

import (
	"fmt"
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Time is an instant in nanoseconds: since the Unix epoch in a live run, since the start in virtual time.
type Time int64

// Add returns t + d.
func (t Time) Add(d time.Duration) Time { return t + Time(d) }

// Sub returns t - u.
func (t Time) Sub(u Time) time.Duration { return time.Duration(t - u) }

// Seconds returns t in seconds. A live time loses precision below a microsecond; use Sub for differences.
func (t Time) Seconds() float64 { return time.Duration(t).Seconds() }

// Std returns t as a time.Time.
func (t Time) Std() time.Time { return time.Unix(0, int64(t)) }

// String returns t in seconds, such as "1.5s", with every digit that it has.
func (t Time) String() string {
	sign, nanos := "", uint64(t)
	if t < 0 {
		sign, nanos = "-", -nanos
	}
	fraction := strings.TrimRight(fmt.Sprintf(".%09d", nanos%1e9), "0")
	return fmt.Sprintf("%s%d%ss", sign, nanos/1e9, strings.TrimSuffix(fraction, "."))
}

// Msg is a sample as a reader gets it.
type Msg[T any] struct {
	// Data is the value. Readers share it: keep it if you like, but do not change it.
	Data T
	// Stamp is when the value was measured.
	Stamp Time
	// Seq is the sample's number on its output, from 1.
	Seq uint64
	// Source is the output's path, such as "safety.laser.scan".
	Source string
}

// Status says how fresh an input's last sample is.
type Status int

// The statuses.
const (
	NoData Status = iota
	OldData
	NewData
)

func (s Status) String() string {
	switch s {
	case NewData:
		return "NewData"
	case OldData:
		return "OldData"
	default:
		return "NoData"
	}
}

// Type is what the engine needs to know of the Go type T.
type Type[T any] struct {
	Spec *spec.Type
	// Clone makes a deep copy. It is nil where assignment does.
	Clone func(T) T
	// Check reports a list or a string that is beyond its bound. It is nil where there are no bounds.
	Check func(*T) error
	// Encode and Decode are its CDR codec. Decode gives each list new storage.
	Encode func(*cdr.Encoder, *T)
	Decode func(*cdr.Decoder, *T)
	// EncodeAll and DecodeAll, which only numbers have, do many values at once.
	EncodeAll func(*cdr.Encoder, []T)
	DecodeAll func(*cdr.Decoder, []T)
}

func (t *Type[T]) copy(v T) T {
	if t.Clone == nil {
		return v
	}
	return t.Clone(v)
}

func (t *Type[T]) decode(payload []byte, v *T) error {
	return t.decodeWith(new(cdr.Decoder), payload, v)
}

func (t *Type[T]) decodeWith(d *cdr.Decoder, payload []byte, v *T) error {
	d.Reset(payload)
	t.Decode(d, v)
	return d.Finish()
}
