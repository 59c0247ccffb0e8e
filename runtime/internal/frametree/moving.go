package frametree

import (
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
)

const (
	// disorder is how late a sample may be without suggesting that time has jumped back.
	disorder = 500 * time.Millisecond
	// longestSilence parts a link that has come back from one whose clock is wrong, until its next sample tells.
	longestSilence = time.Hour
)

// So many samples in a row prove a jump: ahead, back to stamps that are too old or held already, and back to any.
const (
	proofAhead     = 2
	proofPlainJump = 3
	proofAnyJump   = 8
)

// pace is how a stamp lies to a link's newest.
type pace int

const (
	inStep pace = iota
	ahead
	behind
)

// movingLink holds a link's samples, of which there is always one.
//
// One sample cannot show whether time has jumped or its stamp is wrong. So samples that are out of step gather in a
// trial, which look-ups use where the history has no answer. If the trial grows long enough, it continues the history.
// If a sample breaks it off, the history is as good as before.
type movingLink struct {
	keep  time.Duration
	held  history
	trial trial
}

type trial struct {
	series
	pace pace
	// strays counts the samples that are in the trial alone, because they lie further from the newest than is kept.
	strays int
	// fillsGaps says that some samples were new to the history, and so may only be late.
	fillsGaps bool
}

// end empties the trial, and returns how many samples are lost with it.
func (t *trial) end() (strays int) {
	strays = t.strays
	*t = trial{series: t.series[:0]}
	return strays
}

func (t *trial) proven() bool {
	switch {
	case t.pace == ahead:
		return len(t.series) >= proofAhead
	case t.fillsGaps:
		return len(t.series) >= proofAnyJump
	}
	return len(t.series) >= proofPlainJump
}

// distance does not overflow, however wild the stamps.
func distance(a, b clock.Time) uint64 { return uint64(max(a, b)) - uint64(min(a, b)) }

// judge returns a stamp's pace, and whether it is too far off for the history to take it.
func (l *movingLink) judge(stamp clock.Time) (p pace, stray bool) {
	if len(l.held.series) == 0 {
		return inStep, false
	}
	newest := l.held.newest()
	stray = distance(stamp, newest) > uint64(l.keep)
	switch {
	case stamp > newest && stray:
		return ahead, true
	case stamp < newest && (stray || distance(stamp, newest) > uint64(disorder)):
		return behind, stray
	}
	return inStep, false
}

// add takes a sample. It returns how many earlier ones have turned out to be strays, and whether time has jumped back.
func (l *movingLink) add(s sample, room *room) (strays int, jumped bool) {
	pace, stray := l.judge(s.stamp)
	trial := &l.trial
	if len(trial.series) > 0 && (pace != trial.pace || s.stamp < trial.newest()) {
		strays = trial.end()
	}
	fillsGap := !stray && !l.held.insert(s, room)
	if pace == inStep {
		l.forget()
		return strays, false
	}
	if len(trial.series) > 0 && s.stamp == trial.newest() {
		trial.series[len(trial.series)-1] = s
		if stray {
			strays++
		}
		return strays, false
	}
	trial.series = append(trial.series, s)
	trial.pace = pace
	trial.fillsGaps = trial.fillsGaps || fillsGap
	if stray {
		trial.strays++
	}
	if !trial.proven() {
		return strays, false
	}
	l.adopt(room)
	return strays, pace == behind
}

// adopt makes the trial the newest part of the history.
func (l *movingLink) adopt(room *room) {
	l.held.series = l.held.series[:l.held.search(l.trial.oldest())]
	for _, s := range l.trial.series {
		l.held.insert(s, room)
	}
	l.trial.end()
	l.forget()
}

func (l *movingLink) forget() {
	for distance(l.held.oldest(), l.held.newest()) > uint64(l.keep) {
		l.held.series = l.held.series[1:]
	}
}

// at returns the samples that decide a stamp. Where there are none it returns the nearest, and false.
func (l *movingLink) at(stamp clock.Time) (before, after *sample, known bool) {
	held := l.held.series
	switch {
	case held.covers(stamp):
		before, after = held.around(stamp)
		return before, after, true
	case l.trial.covers(stamp):
		before, after = l.trial.around(stamp)
		return before, after, distance(before.stamp, after.stamp) <= uint64(l.keep)
	case stamp < held.oldest():
		return &held[0], nil, false
	}
	return &held[len(held)-1], nil, false
}

// mayReach reports whether samples that go on as they are will cover a stamp that none covers now.
func (l *movingLink) mayReach(stamp clock.Time) bool {
	return stamp > l.held.newest() || len(l.trial.series) > 0 && stamp > l.trial.newest()
}

// newest returns the newest stamp. If hopeful, that may be the first after a silence, which is still on trial.
func (l *movingLink) newest(hopeful bool) clock.Time {
	newest := l.held.newest()
	if hopeful && l.trial.pace == ahead && distance(l.trial.newest(), newest) <= uint64(longestSilence) {
		return l.trial.newest()
	}
	return newest
}
