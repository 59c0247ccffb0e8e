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

// movingLink holds a link's samples, of which there is always one.
//
// One sample cannot show whether time has jumped or its stamp is wrong. So samples that are out of step gather in a
// trial, which look-ups use where the history has no answer. If the trial grows long enough, it continues the history.
// If a sample breaks it off, the history is as good as before.
type movingLink struct {
	keep  time.Duration
	held  history
	trial trial
	// abandoned is what the last jump back cut off.
	abandoned tail
	// landings is how many the tree had seen at the link's last sample.
	landings uint64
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
// Where a jump back is expected, one sample proves it.
func (l *movingLink) add(s sample, expected bool, room *room) (strays int, jumped bool) {
	if l.abandoned.resumedBy(s.stamp, l.held.series) {
		l.abandoned.restore(&l.held, room)
	}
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
	if !trial.proven() && (pace != behind || !expected) {
		return strays, false
	}
	l.adopt(room)
	return strays, pace == behind
}

// adopt makes the trial the newest part of the history.
func (l *movingLink) adopt(room *room) {
	cut := l.held.search(l.trial.oldest())
	l.abandoned.set(l.held.series[cut:], room)
	l.held.series = l.held.series[:cut]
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
