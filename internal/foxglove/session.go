package foxglove

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"sync"
	"time"

	"github.com/coder/websocket"

	"github.com/robogen/robogen/runtime/inspection"
)

// pollPeriod is how often the program is asked for its time, and whether it is still the same run.
const pollPeriod = 250 * time.Millisecond

// session shows one run of the program to one viewer. When the run changes, the session ends: a viewer connects again
// by itself, and subscribes anew to what its panels show.
type session struct {
	viewer
	program       inspection.Client
	clock         *clock
	subscriptions *subscriptions
	parameters    parameters
}

func (s *Server) serveViewer(ctx context.Context, conn *websocket.Conn) {
	var watching sync.WaitGroup
	defer watching.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	to := viewer{conn: conn, ctx: ctx}
	ss := &session{viewer: to, program: s.program, clock: &clock{send: to.sendTime}}
	ss.subscriptions = newSubscriptions(to, s.program, ss.clock)
	ss.parameters = parameters{viewer: to, program: s.program, allowSet: s.allowSet}
	run := ss.introduce()
	watching.Go(func() { ss.watch(run) })
	ss.answer()
	cancel()
	ss.subscriptions.wait()
}

// introduce tells the viewer what there is, and returns the run that it belongs to, or "" where no program answers.
func (s *session) introduce() (run string) {
	info := serverInfo{Op: "serverInfo", Name: "robogen at " + s.program.Address, Capabilities: []string{}}
	stats, err := s.program.Stats(s.ctx, false)
	if err != nil {
		sendJSON(s.viewer, info)
		s.tell(levelError, "%v", err)
		return ""
	}
	info.Capabilities = []string{"time", "parameters"}
	info.SessionID = stats.Run
	sendJSON(s.viewer, info)
	s.clock.set(stats.Now)

	topics, err := s.program.Topics(s.ctx)
	if refusal, ok := errors.AsType[*inspection.Error](err); ok && refusal.Status == http.StatusNotFound {
		s.tell(levelError, "the program at %s is from an older robogen; generate and build it again", s.program.Address)
	} else if err != nil {
		s.tell(levelError, "%v", err)
	}
	s.subscriptions.advertise(topics)
	return stats.Run
}

// watch keeps the viewer's time, and hangs up once run is no longer the program's, or a stream has broken.
func (s *session) watch(run string) {
	polls := time.NewTicker(pollPeriod)
	defer polls.Stop()
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-polls.C:
		}
		stats, err := s.program.Stats(s.ctx, false)
		if stats.Run != run {
			_ = s.conn.Close(websocket.StatusServiceRestart, "the program has ended or started")
			return
		}
		if s.subscriptions.broken.Load() {
			_ = s.conn.Close(websocket.StatusServiceRestart, "a stream from the program has broken")
			return
		}
		if err == nil {
			s.clock.set(stats.Now)
		}
	}
}

// answer handles requests until the connection closes.
func (s *session) answer() {
	for {
		kind, text, err := s.conn.Read(s.ctx)
		if err != nil {
			return
		}
		var r request
		if kind != websocket.MessageText {
			s.tell(levelError, "robogen foxglove does not publish, and calls no services")
		} else if err := json.Unmarshal(text, &r); err != nil {
			s.tell(levelError, "cannot read a request: %v", err)
		} else {
			s.handle(r)
		}
	}
}

func (s *session) handle(r request) {
	switch r.Op {
	case "subscribe":
		for _, wanted := range r.Subscriptions {
			s.subscriptions.add(wanted.ID, wanted.ChannelID)
		}
	case "unsubscribe":
		for _, id := range r.SubscriptionIDs {
			s.subscriptions.remove(id)
		}
	case "getParameters":
		s.parameters.get(r.ID, r.ParameterNames)
	case "setParameters":
		s.parameters.set(r.ID, r.Parameters)
	default:
		s.tell(levelError, "robogen foxglove does not support the request %.40q", r.Op)
	}
}
