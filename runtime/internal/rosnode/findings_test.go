package rosnode

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rosnode/rosenv"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/internal/rtps"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func (l *lab) watchedNode(d *diary, settings rosenv.Settings) testNode {
	return l.nodeWith(Config{
		Name: "/us", Settings: settings,
		OnFinding:  func(e Endpoint, f Finding) { d.notef("%s [%s] %s", e.Name, f.Kind, f) },
		OnResolved: func(e Endpoint) { d.notef("%s resolved", e.Name) },
	})
}

func publishes(name string, t rostype.Message, qos QoS) func(testNode) {
	return func(n testNode) { must(n.Publish(name, t, qos, 0, nil)) }
}

func subscribes(name string, qos QoS) func(testNode) {
	return func(n testNode) { must(n.Subscribe(name, numberTopic, qos, func(Sample) {})) }
}

func TestFindingsNameThePeerAndTheCure(t *testing.T) {
	text := rostype.MessageOf("test", &spec.Type{Kind: spec.String})
	redefined := rostype.Message{Name: numberTopic.Name, Hash: text.Hash}
	otherAction := rostype.ActionOf("test", int64Type, &spec.Service{Name: "Wait", Action: new(spec.Action)})
	for _, c := range []struct {
		ours, theirs func(testNode)
		connected    bool
		want         string
	}{
		{subscribes("/n", Sensor), publishes("/n", numberTopic, Latched), true, ""},
		{publishes("/n", numberTopic, Default), subscribes("/other", Default), false, ""},
		{subscribes("/n", Default), publishes("/n", text, Sensor), false,
			"/n [type] /peer at 10.0.0.2 has /n as std_msgs/msg/String, but this program has it as std_msgs/msg/Int64; give both ends the same type"},
		{subscribes("/n", Default), publishes("/n", redefined, Default), true,
			"/n [hash] /peer at 10.0.0.2 and this program define std_msgs/msg/Int64 differently"},
		{subscribes("/n", Default), publishes("/n", numberTopic, Sensor), false,
			"/n [qos] the reliability of /n does not fit: /peer at 10.0.0.2 offers best effort, but this program asks for reliable; give the connection qos: sensor"},
		{publishes("/n", numberTopic, Default), subscribes("/n", Latched), false,
			"/n [qos] the durability of /n does not fit: this program offers volatile, but /peer at 10.0.0.2 asks for transient local; give the connection qos: latched"},
		{subscribes("/cmd_vel", Default), publishes("/odom", numberTopic, Default), false,
			"/cmd_vel [name] no node publishes /cmd_vel; start the node that does"},
		{subscribes("/cmd_vel", Default), publishes("/cmd_vle", numberTopic, Default), false,
			"/cmd_vel [name] no node publishes /cmd_vel, but /peer at 10.0.0.2 has /cmd_vle, of the same type; if that is meant, spell both alike"},
		{publishes("/scan", numberTopic, Default), subscribes("/robot/scan", Default), false,
			"/scan [name] no node subscribes to /scan, but /peer at 10.0.0.2 has /robot/scan, of the same type; if that is meant, give both the same namespace"},
		{func(n testNode) { must(n.Client("/count", doubling)) }, func(n testNode) { newDesk(n) }, false,
			"/count [name] no node serves /count as a service, but /peer at 10.0.0.2 is its action server"},
		{func(n testNode) { must(n.ActionClient("/count", otherAction)) }, func(n testNode) { newDesk(n) }, false,
			"/count [type] /peer at 10.0.0.2 has /count as test_msgs/action/Count, but this program has it as test_msgs/action/Wait"},
		{func(n testNode) { must(n.ActionClient("/count", counting)) }, func(n testNode) { newDesk(n) }, true, ""},
	} {
		inLab(t, func(l *lab) {
			var told diary
			us := l.watchedNode(&told, rosenv.Settings{})
			c.ours(us)
			c.theirs(l.node("/peer"))
			pass(3 * grace)
			state := us.Endpoints()[0]
			assert.Equal(l, c.connected, len(state.Peers) == 1, c.want)
			lines := told.take()
			if c.want == "" {
				assert.Empty(l, lines)
				return
			}
			require.Len(l, lines, 1, c.want)
			assert.Contains(l, lines[0], c.want)
			assert.Len(l, state.Findings, 1)
		})
	}
}

func TestAFindingIsToldOnceAndResolved(t *testing.T) {
	inLab(t, func(l *lab) {
		var told diary
		settings := rosenv.Settings{Domain: 7}
		us := l.watchedNode(&told, settings)
		subscribes("/a", Default)(us)
		publishes("/b", numberTopic, Default)(us)
		l.node("/elsewhere")
		pass(grace - moment)
		assert.Empty(l, told.take())
		assert.Empty(l, us.Endpoints()[0].Findings)
		pass(time.Minute)
		assert.Equal(l, []string{" [no peers] " + graph.Alone(settings).String()}, told.take())
		assert.Equal(l, NoPeers, us.Endpoints()[1].Findings[0].Kind)

		peer := l.nodeWith(Config{Name: "/peer", Settings: settings})
		pass(time.Minute)
		publishes("/unrelated", numberTopic, Default)(peer)
		pass(time.Minute)
		assert.Len(l, told.take(), 1)
		publishes("/a", numberTopic, Default)(peer)
		pass(time.Minute)
		assert.Equal(l, []string{"/a resolved"}, told.take())

		peer.Close()
		pass(discovery)
		publishes("/a", numberTopic, Default)(l.nodeWith(Config{Name: "/peer", Settings: settings}))
		pass(time.Minute)
		assert.Empty(l, told.take(), "a quick restart is no finding")
	})
}

func TestOnlookersAndOtherProcessesAreNoCompany(t *testing.T) {
	for program, alone := range map[string]bool{"ours": true, "theirs": false, "": false} {
		inLab(t, func(l *lab) {
			us := l.nodeWith(Config{Name: "/us", Program: "ours"})
			subscribes("/a", Default)(us)
			subscribes("/b", Default)(us)
			publishes("/b", numberTopic, Default)(l.nodeWith(Config{Name: "/other", Program: program}))
			l.node("")
			pass(grace + discovery)
			assert.Equal(l, alone, us.Endpoints()[0].Findings[0].Kind == NoPeers, program)
			assert.Empty(l, us.Endpoints()[1].Findings, program)
		})
	}
}

func TestTwoEndsOfOneTypeThatBothLackACounterpartAreNamed(t *testing.T) {
	for _, c := range []struct {
		typ, ours string
		theirs    []string
		program   string
		named     bool
	}{
		{"nav_msgs/msg/Odometry", "/odometry", []string{"/odom"}, "", true},
		{"nav_msgs/msg/Odometry", "/wheels", []string{"/odom"}, "", true},
		{"nav_msgs/msg/Odometry", "/wheels", []string{"/odom"}, "ours", false},
		{"nav_msgs/msg/Odometry", "/wheels", []string{"/odom", "/truth"}, "", false},
		{"std_msgs/msg/Int64", "/temperature", []string{"/temp"}, "", true},
		{"std_msgs/msg/Int64", "/wheels", []string{"/temp"}, "", false},
		{"tf2_msgs/msg/TFMessage", "/tf", []string{"/tf_static"}, "", false},
	} {
		inLab(t, func(l *lab) {
			typ := rostype.Message{Name: c.typ}
			us := l.nodeWith(Config{Name: "/us", Program: "ours"})
			publishes(c.ours, typ, Default)(us)
			peer := l.nodeWith(Config{Name: "/peer", Program: c.program})
			for _, name := range c.theirs {
				must(peer.Subscribe(name, typ, Default, func(Sample) {}))
			}
			onlooker := l.node("")
			l.node("/bystander")
			pass(grace + discovery)
			require.Equal(l, c.named, len(us.Endpoints()[0].Findings) == 1, c)
			if !c.named {
				return
			}
			assert.Contains(l, us.Endpoints()[0].Findings[0].Problem, "/peer at 10.0.0.2 has "+c.theirs[0])
			view := onlooker.Graph()
			f, found := view.NearMiss(view.Entities[0], nil)
			assert.True(l, found, c)
			assert.Contains(l, f.Problem, "no node publishes "+c.theirs[0]+", but /us at 10.0.0.1 has "+c.ours)

			must(l.node("/reader").Subscribe(c.ours, typ, Default, func(Sample) {}))
			pass(discovery)
			assert.NotContains(l, peer.Endpoints()[0].Findings[0].Problem, c.ours)
		})
	}
}

func TestAPeerOfTheOtherGenerationIsNamed(t *testing.T) {
	for ours, want := range map[rosenv.Distro]string{"jazzy": "/old at 10.0.0.2 runs Humble", "humble": "/new at 10.0.0.3 runs Iron or later"} {
		inLab(t, func(l *lab) {
			var told diary
			l.watchedNode(&told, rosenv.Settings{Distro: ours})
			l.nodeWith(Config{Name: "/old", Settings: rosenv.Settings{Distro: rosenv.Humble}})
			l.nodeWith(Config{Name: "/new", Settings: rosenv.Settings{Distro: "kilted"}})
			l.node("/either")
			pass(time.Minute)
			lines := told.take()
			require.Len(l, lines, 1)
			assert.Contains(l, lines[0], "[distro] "+want)
		})
	}
}

func TestANodeWithoutADistroFitsAllPeers(t *testing.T) {
	inLab(t, func(l *lab) {
		var told diary
		l.watchedNode(&told, rosenv.Settings{})
		l.nodeWith(Config{Name: "/old", Settings: rosenv.Settings{Distro: rosenv.Humble}})
		l.node("/either")
		pass(time.Minute)
		assert.Empty(l, told.take())
	})
}

func TestAStrangersTextCannotSteerATerminal(t *testing.T) {
	inLab(t, func(l *lab) {
		var told diary
		us := l.watchedNode(&told, rosenv.Settings{})
		subscribes("/n", Default)(us)
		s := l.stranger(rtps.VendorCyclone)
		s.writer("rt/n", "\x1b[2J\n\u202e"+strings.Repeat("x", 200), reliable, "")
		announcer := s.writer(graph.AnnouncementTopic, rostype.DDSName(graph.AnnouncementType().Name), lasting, "")
		pass(moment)
		must(announcer.Write(rtps.Message{Data: number(1)}))
		pass(moment)
		must(announcer.Write(rtps.Message{Data: graph.Announcement{GidSize: 16, Nodes: []graph.AnnouncedNode{{Name: "/\a\xff"}}}.Encode()}))
		pass(time.Minute)
		lines := told.take()
		require.Len(l, lines, 1)
		assert.Contains(l, lines[0], "/�� at 10.0.0.2 has /n as �[2J��xxx")
		assert.EqualValues(l, 1, us.Malformed())
	})
}
