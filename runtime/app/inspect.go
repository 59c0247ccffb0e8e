package app

import (
	"flag"
	"io"

	"github.com/robogen/robogen/runtime/internal/assembly"
)

// inspection is the flag --inspect, with those that go with it.
type inspection struct{ address string }

func (i *inspection) register(*flag.FlagSet) {}

func (i *inspection) on() bool { return i.address != "" }

// serve serves a program that is assembled and not yet started, and returns the address that it listens on.
func (i *inspection) serve(_ string, _ *assembly.Assembly, _ io.Writer) (address string, stop func(), err error) {
	return "", func() {}, nil
}

// serveAll serves a split run as one program. processes returns the address of each process that is up, by name.
func (i *inspection) serveAll(_ string, _ *assembly.Assembly, _ func() map[string]string, _ io.Writer) (stop func(), err error) {
	return func() {}, nil
}
