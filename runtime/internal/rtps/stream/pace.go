package stream

import "time"

const (
	// beat is the period of pacing, and about the shortest that Go's timers keep.
	beat = time.Millisecond
	// firstBurst fits a socket buffer of Linux's default size, at what the kernel charges for small datagrams.
	firstBurst = 96 << 10
	leastBurst = 32 << 10
	mostBurst  = 4 << 20
	// mostInSmall bounds a burst of small datagrams, and so the system calls of one Write.
	mostInSmall = 256 << 10

	// A large datagram is far cheaper for both sides, but is lost with any of its IP fragments.
	// So between hosts it is used only after provenClean bytes have needed no repair.
	largeDatagram = 62 << 10
	provenClean   = 1 << 20
)

// pace spreads what is sent to one reader over time, by how much of it has been arriving.
type pace struct {
	// burst is how many bytes may go in one beat.
	burst    int
	credit   int
	refilled time.Time
	slowed   time.Time
	clean    int
	sameHost bool
}

// refill grants credit for the time that has passed, at a multiple of the usual rate.
func (p *pace) refill(now time.Time, haste int) {
	full := p.burst * haste
	elapsed := max(0, min(now.Sub(p.refilled), 2*beat))
	p.credit = min(full, p.credit+int(int64(full)*int64(elapsed)/int64(beat)))
	p.refilled = now
}

func (p *pace) arrived(bytes int) {
	p.clean = min(p.clean+bytes, provenClean)
	p.burst = min(p.burst+bytes/2, mostBurst)
	if !p.large() {
		p.burst = min(p.burst, mostInSmall)
	}
}

// lost slows down once for all the requests that one overflow causes.
func (p *pace) lost(now time.Time) {
	p.clean = 0
	if now.Sub(p.slowed) >= 10*beat {
		p.burst = max(p.burst/2, leastBurst)
		p.slowed = now
	}
	if !p.large() {
		p.burst = min(p.burst, mostInSmall)
	}
}

// large reports whether new samples go in large datagrams.
func (p *pace) large() bool { return p.sameHost || p.clean >= provenClean }

// window is how many bytes may be unacknowledged when another sample is begun.
func (p *pace) window() int { return max(4*p.burst, 1<<20) }

// roundTrip estimates how soon a reader answers a heartbeat.
type roundTrip struct {
	estimate time.Duration
	// asked is when the oldest unanswered heartbeat went, and attempts how many waits have run out since.
	asked    time.Time
	attempts int
	answered time.Time
}

func (r *roundTrip) ask(now time.Time) {
	if r.asked.IsZero() {
		r.asked = now
	}
}

// answer follows a faster answer at once and slower ones gradually, since readers put off some of theirs.
func (r *roundTrip) answer(now time.Time) {
	if !r.asked.IsZero() {
		r.estimate = min(now.Sub(r.asked), r.estimate+r.estimate/4+beat/4)
	}
	r.asked = time.Time{}
	r.attempts = 0
	r.answered = now
}

// patience is how long to wait for an answer.
func (r *roundTrip) patience() time.Duration { return backoff(5*beat+2*r.estimate, r.attempts) }

// crossed reports whether a request that arrives now was made before what was sent then could arrive.
func (r *roundTrip) crossed(sent, now time.Time) bool { return now.Sub(sent) < r.estimate*3/4 }
