package alarm

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// Precise returns the most punctual Timer that the platform has.
//
// An idle Go program sleeps in epoll, whose timeout counts whole milliseconds. A timerfd ends that sleep
// on time, and needs no thread of its own.
func Precise() Timer {
	fd, err := unix.TimerfdCreate(unix.CLOCK_MONOTONIC, unix.TFD_NONBLOCK|unix.TFD_CLOEXEC)
	if err != nil {
		return Portable()
	}
	return &timerfd{fd: fd, file: os.NewFile(uintptr(fd), "timerfd")}
}

type timerfd struct {
	fd    int
	file  *os.File
	count [8]byte
	due   time.Time
	// backedUp is how many more settings get a deadline too.
	backedUp int
}

// A program that is never idle polls seldom, but does run Go's timers. So after a late wake-up a deadline backs
// the timerfd up for a while. Not always, since that doubles the cost of a tick.
const (
	lateAfter     = 500 * time.Microsecond
	backupDelay   = 100 * time.Microsecond
	backedUpCount = 1000
)

func (t *timerfd) Set(d time.Duration) {
	now := time.Now()
	if !t.due.IsZero() && now.Sub(t.due) > lateAfter && now.Sub(t.due) > d {
		t.backedUp = backedUpCount
	}
	d = min(max(d, 1), time.Hour) // zero would disarm it, and 32-bit seconds must hold it
	t.due = now.Add(d)
	err := unix.TimerfdSettime(t.fd, 0, &unix.ItimerSpec{Value: unix.NsecToTimespec(int64(d))}, nil)
	if err != nil || t.backedUp > 0 {
		t.backedUp--
		_ = t.file.SetReadDeadline(t.due.Add(backupDelay)) // it fails only once the file is closed
	}
}

func (t *timerfd) Wait() bool {
	_, err := t.file.Read(t.count[:])
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return t.file.SetReadDeadline(time.Time{}) == nil
	}
	return err == nil
}

func (t *timerfd) Close() { _ = t.file.Close() }
