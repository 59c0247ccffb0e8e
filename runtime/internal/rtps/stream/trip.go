package stream

import "time"

// roundTrip estimates how soon a reader answers a heartbeat.
type roundTrip struct {
	estimate time.Duration
	// asked is when the oldest unanswered heartbeat went, and attempts how many waits have run out since.
	asked    time.Time
	attempts int
}

func (r *roundTrip) ask(now time.Time) {
	if r.asked.IsZero() {
		r.asked = now
	}
}

// answer follows a faster answer at once and slower ones gradually. One that the reader may have put off raises nothing.
func (r *roundTrip) answer(now time.Time, putOff bool) {
	most := r.estimate
	if !putOff {
		most += r.estimate/4 + beat/4
	}
	if !r.asked.IsZero() {
		r.estimate = min(now.Sub(r.asked), most)
	}
	r.asked = time.Time{}
	r.attempts = 0
}

// patience is how long to wait for an answer.
func (r *roundTrip) patience() time.Duration { return backoff(5*beat+2*r.estimate, r.attempts) }

// crossed reports whether a request that arrives now was made before what was sent then could arrive.
func (r *roundTrip) crossed(sent, now time.Time) bool { return now.Sub(sent) < r.estimate*3/4 }
