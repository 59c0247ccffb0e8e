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
	"strings"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	client "github.com/nats-io/nats.go"

	"github.com/robogen/robogen/runtime/internal/split"
)

// New returns the transport, for app.System.
func New() split.Transport { return new(transport) }

type transport struct {
	url, credentials, nkey, ca, cert, key string
	port                                  int
}

func (t *transport) Register(f *flag.FlagSet) {
	f.StringVar(&t.url, "nats", "", "use the NATS servers at `URLS`, which may hold user:password@ or token@")
	f.IntVar(&t.port, "nats-port", 0, "the loopback `PORT` of the embedded server (default: any free one)")
	f.StringVar(&t.credentials, "nats-creds", "", "a NATS credentials `FILE`")
	f.StringVar(&t.nkey, "nats-nkey", "", "a `FILE` with an NKey seed")
	f.StringVar(&t.ca, "nats-tlsca", "", "a `FILE` with the certificate authority of the NATS server")
	f.StringVar(&t.cert, "nats-tlscert", "", "a `FILE` with this client's certificate")
	f.StringVar(&t.key, "nats-tlskey", "", "a `FILE` with the key of that certificate")
}

func (t *transport) HasServer() bool { return t.url != "" }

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

func (t *transport) options(name string, log *slog.Logger) ([]client.Option, error) {
	var slow time.Time
	options := []client.Option{
		client.Name(name), client.NoEcho(), client.MaxReconnects(-1), client.IgnoreAuthErrorAbort(),
		client.ReconnectWait(100 * time.Millisecond), client.ReconnectJitter(50*time.Millisecond, 200*time.Millisecond),
		client.PingInterval(time.Second), client.MaxPingsOutstanding(3), client.FlusherTimeout(2 * time.Second),
		// By default the client keeps 8 MB of what is published during an outage, and sends it late.
		client.ReconnectBufSize(-1),
		client.DisconnectErrHandler(func(_ *client.Conn, err error) {
			if err != nil {
				log.Warn("the NATS server is gone; samples for other processes are dropped until it is back", "error", err)
			}
		}),
		client.ReconnectHandler(func(*client.Conn) { log.Info("the NATS server is back") }),
		client.ErrorHandler(func(_ *client.Conn, _ *client.Subscription, err error) {
			if time.Since(slow) > 5*time.Second {
				slow = time.Now()
				log.Warn("NATS reports an error", "error", err)
			}
		}),
	}
	if t.credentials != "" {
		options = append(options, client.UserCredentials(t.credentials))
	}
	if t.ca != "" {
		options = append(options, client.RootCAs(t.ca))
	}
	if t.cert != "" || t.key != "" {
		options = append(options, client.ClientCert(t.cert, t.key))
	}
	if t.nkey == "" {
		return options, nil
	}
	nkey, err := client.NkeyOptionFromSeed(t.nkey)
	return append(options, nkey), err
}

// connect waits for a server that is not there yet, but not for one that turns this client away.
func (t *transport) connect(ctx context.Context, name string, log *slog.Logger) (*client.Conn, error) {
	options, err := t.options(name, log)
	if err != nil {
		return nil, err
	}
	for tries := 0; ; tries++ {
		conn, err := client.Connect(t.url, options...)
		dial, isNet := errors.AsType[*net.OpError](err)
		if !errors.Is(err, client.ErrNoServers) && (!isNet || dial.Op != "dial") {
			if err != nil {
				err = fmt.Errorf("cannot use the NATS server at %s: %w", t.address(), err)
			}
			return conn, err
		}
		if tries == 0 {
			log.Info("waiting for the NATS server", "url", t.address())
		}
		select {
		case <-time.After(100 * time.Millisecond):
		case <-ctx.Done():
			log.Warn("going on without the NATS server, and trying again meanwhile", "url", t.address())
			return client.Connect(t.url, append(options, client.RetryOnFailedConnect(true))...)
		}
	}
}

// address returns the URLs without their secrets.
func (t *transport) address() string {
	urls := strings.Split(t.url, ",")
	for i, url := range urls {
		urls[i] = url[strings.LastIndex(url, "@")+1:]
	}
	return strings.Join(urls, ",")
}
