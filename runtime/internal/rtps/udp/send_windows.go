package udp

import (
	"errors"
	"net"
	"net/netip"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

type handle = syscall.Handle

const errInUse = windows.WSAEADDRINUSE

// sender bounds each write with a deadline, since Go's sockets on Windows have no way to only try.
type sender struct{ conn *net.UDPConn }

func newSender(conn *net.UDPConn, _ syscall.RawConn) *sender { return &sender{conn} }

func (s *sender) Send(datagram []byte, to netip.AddrPort) bool {
	if s.conn.SetWriteDeadline(time.Now().Add(time.Millisecond)) != nil {
		return true
	}
	_, err := s.conn.WriteToUDPAddrPort(datagram, to)
	return !errors.Is(err, os.ErrDeadlineExceeded)
}
