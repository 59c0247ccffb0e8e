package app

import (
	"flag"
	"fmt"
	"io"
	"os"

	api "github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/inspect"
)

// inspection is the flag --inspect, with the token that goes with it.
type inspection struct{ address string }

func (i *inspection) register(f *flag.FlagSet) {
	f.Func("inspect", "serve robogen scope, set, monitor and foxglove at `ADDR`; they look at "+api.DefaultAddress, func(text string) error {
		i.address = text
		_, err := i.access()
		return err
	})
}

func (i *inspection) on() bool { return i.address != "" }

func (i *inspection) access() (api.Access, error) {
	address, err := api.ParseAddress(i.address)
	if err != nil {
		return api.Access{}, err
	}
	access := api.Access{Address: address, Token: os.Getenv(api.TokenVariable)}
	return access, access.Check()
}

// serve serves a program that is assembled and not yet started, and returns the address that it listens on.
func (i *inspection) serve(name string, a *assembly.Assembly, log io.Writer) (address string, stop func(), err error) {
	return i.start(log, func(access api.Access) (*inspect.Server, error) { return inspect.Serve(access, name, a) })
}

func (i *inspection) start(log io.Writer, serve func(api.Access) (*inspect.Server, error)) (address string, stop func(), err error) {
	access, err := i.access()
	if err != nil {
		return "", nil, err
	}
	server, err := serve(access)
	if err != nil {
		return "", nil, err
	}
	_, _ = fmt.Fprintf(log, "inspecting at %s\n", server.Address())
	return server.Address(), server.Close, nil
}
