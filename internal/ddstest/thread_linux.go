package ddstest

import (
	"context"
	"errors"
	"os/exec"
	"runtime"
	"syscall"
)

// thread is a thread of the system in namespaces of its own, which the processes that it starts inherit.
type thread struct {
	id   int
	work chan func()
}

func isolate() (*thread, error) {
	t := &thread{work: make(chan func())}
	ready := make(chan error)
	go t.serve(ready)
	return t, <-ready
}

// serve never unlocks its thread, so Go ends that with the goroutine.
func (t *thread) serve(ready chan<- error) {
	runtime.LockOSThread()
	if syscall.Gettid() == syscall.Getpid() {
		// The main thread cannot end, so it is held until another has taken the job.
		other := make(chan error)
		go t.serve(other)
		ready <- <-other
		runtime.UnlockOSThread()
		return
	}
	t.id = syscall.Gettid()
	err := unshare()
	ready <- err
	if err != nil {
		return
	}
	for work := range t.work {
		work()
	}
}

// unshare also hides /dev/shm, where Fast DDS would find other hosts' processes, and leaves files when it is killed.
func unshare() error {
	if err := syscall.Unshare(syscall.CLONE_NEWNET | syscall.CLONE_NEWNS); err != nil {
		return err
	}
	if err := syscall.Mount("", "/", "", syscall.MS_REC|syscall.MS_PRIVATE, ""); err != nil {
		return err
	}
	err := syscall.Mount("tmpfs", "/dev/shm", "tmpfs", 0, "")
	if errors.Is(err, syscall.ENOENT) {
		return nil
	}
	return err
}

func (t *thread) do(work func()) {
	done := make(chan struct{})
	t.work <- func() {
		defer close(done)
		work()
	}
	<-done
}

func (t *thread) end() { close(t.work) }

// command returns one that dies with the thread that starts it.
func command(path string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(context.Background(), path, args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	return cmd
}
