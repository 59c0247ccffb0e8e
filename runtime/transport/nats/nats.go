// Package nats lets a program run as several processes, over NATS. A model with "transport: nats" links it.
package nats

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"net"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/robogen/robogen/runtime/internal/inspect"
	"github.com/robogen/robogen/runtime/internal/split"
)

// New returns the transport, for app.System.
func New() split.Transport { return new(transport) }

type transport struct {
	servers                          servers
	credentials, nkey, ca, cert, key string
	port                             int
}

func (t *transport) Register(f *flag.FlagSet) {
	f.StringVar(&t.servers.urls, "nats", "", "use the NATS servers at `URLS`, which may hold user:password@ or token@")
	f.IntVar(&t.port, "nats-port", 0, "the loopback `PORT` of the embedded server (default: any free one)")
	f.StringVar(&t.credentials, "nats-creds", "", "a NATS credentials `FILE`")
	f.StringVar(&t.nkey, "nats-nkey", "", "a `FILE` with an NKey seed")
	f.StringVar(&t.ca, "nats-tlsca", "", "a `FILE` with the certificate authority of the NATS server")
	f.StringVar(&t.cert, "nats-tlscert", "", "a `FILE` with this client's certificate")
	f.StringVar(&t.key, "nats-tlskey", "", "a `FILE` with the key of that certificate")
}

func (t *transport) HasServer() bool { return t.servers.urls != "" }

func (t *transport) Serve(log *slog.Logger) (args []string, stop func(), err error) {
	if t.port != 0 { // the server would only say that it is not ready
		probe, err := new(net.ListenConfig).Listen(context.Background(), "tcp", fmt.Sprint("127.0.0.1:", t.port))
		if err != nil {
			return nil, nil, err
		}
		_ = probe.Close()
	}
	s, err := server.NewServer(&server.Options{Host: "127.0.0.1", Port: cmp.Or(t.port, server.RANDOM_PORT), NoSigs: true, NoLog: true})
	if err != nil {
		return nil, nil, err
	}
	if s.Start(); !s.ReadyForConnections(10 * time.Second) {
		s.Shutdown()
		return nil, nil, errors.New("the embedded NATS server did not start")
	}
	log.Info("serving NATS", "url", s.ClientURL())
	return []string{"--nats", s.ClientURL()}, s.Shutdown, nil
}

func (*transport) Inspector() inspect.AllServer { return inspect.ServeAll }
