package udp

import (
	"net"
	"net/netip"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rtps/network"
)

func TestASocketOwnsItsPortAndReceivesUntilItIsClosed(t *testing.T) {
	s, err := Network{}.Listen(netip.MustParseAddrPort("127.0.0.1:0"))
	require.NoError(t, err)
	address := netip.MustParseAddrPort(s.(*socket).conn.LocalAddr().String())
	_, err = Network{}.Listen(address)
	require.ErrorIs(t, err, network.ErrInUse)

	require.True(t, s.Send([]byte("hello"), address))
	buffer := make([]byte, 16)
	n, from, err := s.Receive(buffer)
	require.NoError(t, err)
	assert.Equal(t, "hello", string(buffer[:n]))
	assert.Equal(t, address, from)

	require.NoError(t, s.Close())
	_, _, err = s.Receive(buffer)
	assert.ErrorIs(t, err, net.ErrClosed)
}
