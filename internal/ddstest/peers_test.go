//go:build interop

package ddstest

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// These tests hold the peers and the network to what the others assume of them. No code of robogen takes part.

func TestInteropPeersRefuseANetworkWithAWayOut(t *testing.T) {
	t.Parallel()
	for refusal, change := range map[string]string{
		"there is a route out through ddstest0": "route add default dev ddstest0",
		"there is the interface eth0":           "link add name eth0 type veth peer name ddstest9",
		"no interface's name starts with":       "link delete ddstest0",
	} {
		t.Run(refusal, func(t *testing.T) {
			l := newLab(t)
			_, err := l.ros.configure("ip", change)
			require.NoError(t, err)
			for _, v := range vendors {
				p := l.peer(l.ros, v, "graph")
				p.await("refusing to run .*" + refusal)
				require.Error(t, p.Wait())
				assert.NotContains(t, p.Output(), "joined")
			}
		})
	}
}

func TestInteropAClosedNetworkLeavesNothingBehind(t *testing.T) {
	l := newLab(t)
	own, err := os.Readlink("/proc/self/ns/net")
	require.NoError(t, err)
	p := l.start(l.ros, nil, "sh", "-c", "readlink /proc/self/ns/net; exec cat")
	assert.NotEqual(t, own, p.await(`^net:.*`))
	thread := fmt.Sprintf("/proc/self/task/%d", l.ros.thread.id)
	l.Close()
	require.ErrorContains(t, p.Wait(), "killed")
	assert.Eventually(t, func() bool {
		_, err := os.Stat(thread)
		return os.IsNotExist(err)
	}, Patience, Patience/10_000)
}

func TestInteropPeersUnderstandEachOthersTopics(t *testing.T) {
	l := newLab(t)
	cyclone := l.peer(l.robot, Cyclone, "--node /c", "graph", "pub /a", "sub /b", "pub /map qos=latched kind=text count=1", "sub /image kind=image")
	cyclone.await("/map: wrote 1")
	fast := l.peer(l.ros, FastDDS, "--node /lab/f --big-endian --heartbeat 100", "graph", "sub /a", "pub /b", "sub /map qos=latched kind=text", "pub /image kind=image every=1000")
	fast.await(`^/a: \d`, "^/map: hello 1$", "^node /c of 0110", `^writer \w+ rt/a std_msgs::msg::dds_::Int64_ reliable volatile typehash=RIHS01_`)
	cyclone.await(`^/b: \d`, `^/image: image \d+ of 6000000 bytes is intact`, "^node /lab/f of 010f", `^participant 010f\w+ enclave=/;$`)
	fast.interrupt()
	cyclone.await("/b has 0 publishers")
}

func TestInteropPeersCallTheirOwnKind(t *testing.T) {
	eachVendor(t, func(_ *testing.T, l *lab, v Vendor) {
		l.peer(l.robot, v, "", "serve /add", "act /a", "act /b", "act /c")
		client := l.peer(l.ros, v, "", "call /add a=40 count=3", "goal /a order=6", "goal /b order=9999 cancel=2", "goal /c order=-1")
		client.await(`42 \+ 2 = 44`, `/a: succeeded \[0 1 1 2 3 5\]`, "/b: cancel gave code 0 for 1 goals", "/b: canceled", "/c: rejected")
		client.interrupt()
	})
}

func TestInteropALossyLinkLosesPackets(t *testing.T) {
	l := newLab(t)
	reader := l.peer(l.robot, Cyclone, "", "sub /n qos=sensor")
	l.peer(l.ros, Cyclone, "", "pub /n qos=sensor every=1")
	reader.await(`^/n: \d`)
	need(t, l.link.Lose(0.1))
	reader.forget()
	first, err := strconv.Atoi(reader.await(`^/n: (\d+)`))
	require.NoError(t, err)
	reader.await(fmt.Sprintf(`^/n: %d\d\d$`, first/100+12))
	missing := 0
	got := reader.lines("/n: ")
	for n := first; n < first+1000; n++ {
		if !slices.Contains(got, strconv.Itoa(n)) {
			missing++
		}
	}
	assert.Greater(t, missing, 50)
	l.assertLoss(l.robot, 1000)
}

// assertLoss checks that about a tenth of the packets for a host were dropped.
func (l *lab) assertLoss(h *Host, atLeast int) {
	l.t.Helper()
	dropped, seen, err := l.link.Dropped(h)
	require.NoError(l.t, err)
	l.t.Logf("dropped %d of %d packets", dropped, seen)
	assert.GreaterOrEqual(l.t, seen, atLeast)
	assert.InDelta(l.t, 0.1, float64(dropped)/float64(seen), 5*math.Sqrt(0.1*0.9/float64(seen)), "five standard deviations")
	assert.Positive(l.t, dropped)
}
