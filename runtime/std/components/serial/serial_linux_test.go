package serial

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

const limit = 30 * time.Second

// newPort returns a harness whose device is not plugged in yet.
func newPort(t *testing.T) *Harness {
	h := NewHarness(t)
	h.Params.Device = filepath.Join(t.TempDir(), "ttyRobot")
	h.Params.MaxRetryDelay = 20 * time.Millisecond
	return h
}

// plugIn puts a new pseudo-terminal at the device's path, and returns its far end once the port is open.
func plugIn(t *testing.T, h *Harness) *os.File {
	fd, err := unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		t.Skip("no pseudo-terminals:", err)
	}
	device := os.NewFile(uintptr(fd), "device")
	t.Cleanup(func() { _ = device.Close() })
	require.NoError(t, device.SetDeadline(time.Now().Add(limit)))
	require.NoError(t, unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetUint32(fd, unix.TIOCGPTN)
	require.NoError(t, err)
	require.NoError(t, os.Symlink(fmt.Sprint("/dev/pts/", number), h.Params.Device))
	// The terminal's number may go to another program once the device is closed.
	t.Cleanup(h.Stop)
	await(t, h, func() bool { return h.Out.Connected.Last().Data })
	return device
}

func unplug(t *testing.T, h *Harness, device *os.File) {
	require.NoError(t, os.Remove(h.Params.Device))
	require.NoError(t, device.Close())
	await(t, h, func() bool { return !h.Out.Connected.Last().Data })
}

// await polls, since the port's goroutines run in real time.
func await(t *testing.T, h *Harness, done func() bool) {
	t.Helper()
	giveUp := time.After(limit)
	for looks := time.Tick(time.Millisecond); !done(); h.Advance(0) {
		select {
		case <-giveUp:
			require.FailNow(t, "it never happened")
		case <-looks:
		}
	}
}

func assertGets(t *testing.T, device *os.File, want string) {
	t.Helper()
	got := make([]byte, len(want))
	_, err := io.ReadFull(device, got)
	require.NoError(t, err)
	assert.Equal(t, want, string(got))
}

func TestEveryByteValuePassesBothWays(t *testing.T) {
	h := newPort(t)
	device := plugIn(t, h)
	all := make([]byte, 10_000) // more than send_buffer
	for i := range all {
		all[i] = byte(i % 257)
	}
	h.In.Send.Send(all)
	assertGets(t, device, string(all))
	_, err := device.Write(all[:3000])
	require.NoError(t, err)
	await(t, h, func() bool { return len(slices.Concat(h.Out.Received.Values()...)) >= 3000 })
	assert.Equal(t, all[:3000], slices.Concat(h.Out.Received.Values()...))
}

func TestTheLineGetsItsSettings(t *testing.T) {
	h := newPort(t)
	h.Params.Baud = 9600
	h.Params.StopBits = 2
	settings, err := unix.IoctlGetTermios(int(plugIn(t, h).Fd()), unix.TCGETS)
	require.NoError(t, err)
	assert.EqualValues(t, unix.B9600|unix.CSTOPB, settings.Cflag&(unix.CBAUD|unix.CSTOPB))
}

func TestItReconnectsAndSendsNothingStale(t *testing.T) {
	h := newPort(t)
	h.In.Send.Send([]byte("too early"))
	first := plugIn(t, h)
	h.In.Send.Send([]byte("one"))
	assertGets(t, first, "one")

	h.In.Send.Send(bytes.Repeat([]byte("never read "), 100_000))
	unplug(t, h, first)
	h.In.Send.Send([]byte("unplugged"))
	outage := h.Now()
	h.Advance(time.Second)

	second := plugIn(t, h)
	h.In.Send.SendAt([]byte("queued meanwhile"), outage)
	h.In.Send.Send([]byte("two"))
	assertGets(t, second, "two")
	assert.Equal(t, []bool{false, true, false, true}, h.Out.Connected.Values())
}

func TestAFullBufferDropsWholeSamples(t *testing.T) {
	h := newPort(t)
	device := plugIn(t, h)
	flood := bytes.Repeat([]byte("x"), 1<<18)
	h.In.Send.Send(flood)
	h.In.Send.Send([]byte("dropped"))
	assertGets(t, device, string(flood))
	h.In.Send.Send([]byte("kept"))
	assertGets(t, device, "kept")
}

func TestADeviceThatTakesNothingIsOpenedAgain(t *testing.T) {
	t.Parallel()
	h := newPort(t)
	h.Params.Baud = 4_000_000
	plugIn(t, h)
	h.In.Send.Send(make([]byte, 1<<20))
	await(t, h, func() bool { return len(h.Out.Connected.All()) == 4 })
	assert.Equal(t, []bool{false, true, false, true}, h.Out.Connected.Values())
}

func TestADeviceThatTakesNothingDoesNotHoldUpTheEnd(t *testing.T) {
	t.Parallel()
	h := newPort(t)
	h.Params.Baud = 50
	plugIn(t, h)
	h.In.Send.Send(make([]byte, 1<<20))
	h.Stop()
	require.NoError(t, h.Err())
	assert.False(t, h.Out.Connected.Last().Data)
}

func TestTheLastCommandGoesOutBeforeTheEnd(t *testing.T) {
	h := newPort(t)
	device := plugIn(t, h)
	h.In.Send.Send([]byte("halt"))
	h.Stop()
	assertGets(t, device, "halt")
}

func TestTheDeviceNeedsAName(t *testing.T) {
	h := NewHarness(t)
	h.Start()
	assert.ErrorContains(t, h.Err(), "device is empty")
}
