package rosnode

import (
	"bytes"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rosnode/envelope"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
)

// defaultTimeout is that of a call that names none.
const defaultTimeout = time.Minute

// Client calls a service. Of several servers it asks only the newest, which is the live one after a restart.
type Client struct {
	*member
	requester *requester
	waiting   []*call // for a server
}

type call struct {
	request  []byte
	deadline time.Time
	timer    *time.Timer
	done     func([]byte, error)
}

// Client adds the client of a service.
func (n *Node) Client(name string, t rostype.Service) (*Client, error) {
	c := new(Client)
	err := n.add(Calls, name, t.Name, func(m *member) {
		c.member = m
		c.requester = newRequester(m, name, t, c.sendWaiting)
		m.onClose = c.close
	})
	return orNil(c, err)
}

// Available reports whether a server has matched in both directions.
func (c *Client) Available() (available bool) {
	c.guard.do(func() { available = len(c.requester.servers) > 0 })
	return available
}

// Call sends a request, as soon as there is a server, and calls done exactly once. The timeout covers both waits.
func (c *Client) Call(request []byte, timeout time.Duration, done func(reply []byte, err error)) {
	if timeout <= 0 {
		timeout = defaultTimeout
	}
	finish := func(reply []byte, err error) { c.guard.later(func() { done(reply, err) }) }
	open := c.guard.do(func() {
		switch {
		case envelope.Check(request) != nil:
			finish(nil, ErrMalformed)
		case len(c.waiting)+len(c.requester.pending) >= maxPendingCalls:
			c.dropped.Add(1)
			finish(nil, ErrBusy)
		case len(c.requester.servers) > 0:
			c.send(request, timeout, finish)
		default:
			c.wait(&call{request: bytes.Clone(request), deadline: time.Now().Add(timeout), done: finish})
		}
	})
	if !open {
		done(nil, ErrClosed)
	}
}

func (c *Client) send(request []byte, timeout time.Duration, done func([]byte, error)) {
	servers := c.requester.servers
	c.requester.ask(servers[len(servers)-1], request, timeout, done)
}

func (c *Client) wait(waiting *call) {
	c.waiting = append(c.waiting, waiting)
	waiting.timer = c.guard.after(time.Until(waiting.deadline), func() {
		if at := slices.Index(c.waiting, waiting); at >= 0 {
			c.waiting = slices.Delete(c.waiting, at, at+1)
			waiting.done(nil, ErrUnavailable)
		}
	})
}

func (c *Client) sendWaiting() {
	if len(c.requester.servers) == 0 {
		return
	}
	for _, waiting := range c.waiting {
		waiting.timer.Stop()
		if left := time.Until(waiting.deadline); left > 0 {
			c.send(waiting.request, left, waiting.done)
		} else {
			waiting.done(nil, ErrUnavailable)
		}
	}
	c.waiting = nil
}

func (c *Client) close() {
	c.requester.fail(ErrClosed, func(*exchange) bool { return true })
	for _, waiting := range c.waiting {
		waiting.timer.Stop()
		waiting.done(nil, ErrClosed)
	}
}
