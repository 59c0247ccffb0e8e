// Package ddstest runs programs beside other people's implementations of DDS, on networks that lead nowhere.
//
// The folder peer has a small ROS 2 node in C, which is linked once with Cyclone DDS and once with Fast DDS.
package ddstest

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// ErrUnavailable says that this machine lacks a permission or a package.
var ErrUnavailable = errors.New("cannot run DDS peers here")

// Network is a set of hosts, and the cables between them.
type Network struct {
	hosts []*Host
	links int
}

// Host is a network namespace with a /dev/shm of its own. It has no name, so it lasts no longer than its processes
// and this one.
type Host struct {
	thread    *thread
	processes []*Process
}

// NewHost returns a host with only a loopback interface.
func (n *Network) NewHost() (*Host, error) {
	t, err := isolate()
	if err != nil {
		return nil, fmt.Errorf("%w: making a network namespace: %w", ErrUnavailable, err)
	}
	h := &Host{thread: t}
	n.hosts = append(n.hosts, h)
	if _, err := h.configure("ip", "link set lo up"); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	return h, nil
}

// Close kills all processes, and frees the namespaces.
func (n *Network) Close() {
	for _, h := range n.hosts {
		for _, p := range h.processes {
			p.Kill()
		}
		h.thread.end()
	}
	n.hosts = nil
}

// configure gives commands to ip or tc.
func (h *Host) configure(tool string, commands ...string) (string, error) {
	if _, err := exec.LookPath(tool); err != nil {
		tool = "/usr/sbin/" + tool
	}
	cmd := command(tool, "-json", "-statistics", "-batch", "-")
	cmd.Stdin = strings.NewReader(strings.Join(commands, "\n") + "\n")
	var out []byte
	var err error
	h.thread.do(func() { out, err = cmd.CombinedOutput() })
	if err != nil {
		return "", fmt.Errorf("%s %s: %w: %s", tool, strings.Join(commands, "; "), err, out)
	}
	return string(out), nil
}

// Link is a cable with an MTU of 1500, and a subnet of its own.
type Link struct {
	device  string
	subnet  int
	ends    [2]*Host
	filters int
}

// Join connects two hosts. The peers know the interface by its name, and run nowhere else.
func (n *Network) Join(a, b *Host) (*Link, error) {
	l := &Link{device: "ddstest" + strconv.Itoa(n.links), subnet: n.links, ends: [2]*Host{a, b}}
	n.links++
	_, err := a.configure("ip", fmt.Sprintf("link add name %[1]s mtu 1500 type veth peer name %[1]s mtu 1500 netns %d", l.device, b.thread.id))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	for _, h := range l.ends {
		if _, err := h.configure("ip", fmt.Sprintf("address add %s/28 dev %s", l.Address(h), l.device), "link set "+l.device+" up"); err != nil {
			return nil, err
		}
	}
	return l, errors.Join(l.awaitCarrier(a), l.awaitCarrier(b))
}

// awaitCarrier waits for the kernel to notice the other end. Until then Fast DDS would pass the interface over for good.
func (l *Link) awaitCarrier(h *Host) error {
	for began := time.Now(); time.Since(began) < Patience; time.Sleep(10 * time.Millisecond) {
		state, err := h.configure("ip", "link show dev "+l.device)
		if err != nil || strings.Contains(state, `"operstate":"UP"`) {
			return err
		}
	}
	return fmt.Errorf("%s does not come up", l.device)
}

// Address returns that of one of the link's hosts, from a range that is reserved for examples.
func (l *Link) Address(h *Host) string {
	last := 16*l.subnet + 1
	if h == l.ends[1] {
		last++
	}
	return "192.0.2." + strconv.Itoa(last)
}

// The filters are classic BPF, since small kernels have no netem. Each loads a word, and drops the packet by whether
// that is at least some number.
const (
	loadRandom      = "32 0 0 4294963256" // SKF_AD_OFF + SKF_AD_RANDOM
	loadDestination = "32 0 0 30"         // of IPv4, after an Ethernet header
	drop            = "6 0 0 2"           // TC_ACT_SHOT
	pass            = "6 0 0 4294967295"  // TC_ACT_UNSPEC, which asks the next filter
)

// Lose has each end drop a share of the IP packets that reach it, at random. The sender is not told.
func (l *Link) Lose(share float64) error {
	return l.filter(fmt.Sprintf("4,%s,53 1 0 %d,%s,%s", loadRandom, uint32(share*math.MaxUint32), drop, pass))
}

// BlockMulticast has the link carry only unicast, as many wireless networks do.
func (l *Link) BlockMulticast() error {
	return l.filter(fmt.Sprintf("4,%s,53 0 1 %d,%s,%s", loadDestination, uint32(224<<24), drop, pass))
}

func (l *Link) filter(program string) error {
	l.filters++
	for _, h := range l.ends {
		_, err := h.configure("tc", "qdisc replace dev "+l.device+" clsact",
			fmt.Sprintf("filter add dev %s ingress protocol ip pref %d bpf direct-action bytecode '%s'", l.device, l.filters, program))
		if err != nil {
			return fmt.Errorf("%w: %w", ErrUnavailable, err)
		}
	}
	return nil
}

// Dropped returns how many packets the filters at one host have dropped, and how many they have seen.
func (l *Link) Dropped(h *Host) (dropped, seen int, err error) {
	out, err := h.configure("tc", "qdisc show dev "+l.device+" ingress")
	if err != nil {
		return 0, 0, err
	}
	var counters []struct{ Drops, Packets int }
	if err := json.Unmarshal([]byte(out), &counters); err != nil || len(counters) != 1 {
		return 0, 0, fmt.Errorf("tc printed %q", out)
	}
	return counters[0].Drops, counters[0].Packets, nil
}
