package stream

import "time"

const (
	// beat is the period of pacing, and about the shortest that Go's timers keep.
	beat = time.Millisecond
	// firstBurst fits a socket buffer of Linux's default size, at what the kernel charges for small datagrams.
	firstBurst = 96 << 10
	leastBurst = 32 << 10
	mostBurst  = 2 << 20
	// mostInSmall bounds a burst of small datagrams, and so the system calls of one Write.
	mostInSmall = 256 << 10

	// A large datagram is far cheaper for both sides, but is lost with any of its IP fragments.
	// So between hosts it is used only after provenClean bytes have needed no repair.
	largeDatagram = 62 << 10
	provenClean   = 1 << 20

	// A best-effort reader proves nothing, and overflows its socket if a huge sample comes in thousands of small datagrams.
	// Those of Cyclone DDS's size spare it that. Other samples do without, since lost IP fragments clog the host's reassembly.
	mediumDatagram = 15 << 10
	hugeSample     = 1 << 20

	// overflowRun is how many consecutive losses mean a full buffer, rather than a bad link.
	overflowRun = 8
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

// arrived speeds up after a sample that needed no repair, at most to twice the rate.
func (p *pace) arrived(bytes int) {
	p.clean = min(p.clean+bytes, provenClean)
	p.setBurst(p.burst + min(bytes/2, p.burst))
}

// lost notes that something must be sent again.
func (p *pace) lost() {
	p.clean = 0
	p.setBurst(p.burst)
}

// overflowed slows down, once for all that was begun at the old rate.
func (p *pace) overflowed(begun, now time.Time) {
	if !begun.Before(p.slowed) {
		p.setBurst(p.burst / 2)
		p.slowed = now
	}
}

func (p *pace) setBurst(bytes int) {
	p.burst = max(leastBurst, min(bytes, mostBurst))
	if !p.large() {
		p.burst = min(p.burst, mostInSmall)
	}
}

// large reports whether new samples go in large datagrams.
func (p *pace) large() bool { return p.sameHost || p.clean >= provenClean }

// window is how many bytes may be unacknowledged when another sample is begun.
func (p *pace) window() int { return max(4*p.burst, 1<<20) }

// datagramSize returns the limit of the datagrams in which a sample of some size first goes.
func (r *remoteReader) datagramSize(sample int) int {
	switch {
	case r.pace.large():
		return largeDatagram
	case !r.Reliable && sample >= hugeSample:
		return mediumDatagram
	}
	return smallDatagram
}
