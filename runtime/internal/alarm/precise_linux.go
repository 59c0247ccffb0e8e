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
}

func (t *timerfd) Set(d time.Duration) {
	d = min(max(d, 1), time.Hour) // zero would disarm it, and 32-bit seconds must hold it
	// A program that is never idle polls seldom but does run Go's timers, so the deadline backs the timerfd
	// up. That also covers an error from either call.
	_ = t.file.SetReadDeadline(time.Now().Add(d + backupDelay))
	_ = unix.TimerfdSettime(t.fd, 0, &unix.ItimerSpec{Value: unix.NsecToTimespec(int64(d))}, nil)
}

const backupDelay = 100 * time.Microsecond

func (t *timerfd) Wait() bool {
	_, err := t.file.Read(t.count[:])
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return t.file.SetReadDeadline(time.Time{}) == nil
	}
	return err == nil
}

func (t *timerfd) Close() { _ = t.file.Close() }
