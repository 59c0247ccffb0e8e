package config

import (
	"maps"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Processes says which process runs each leaf.
type Processes struct {
	Names []string // of those that have a leaf to run
	Of    map[*spec.Instance]string
	Pos   diag.Pos
}

// applyProcesses reads the last file's "processes", which replaces any before it.
func (c *Config) applyProcesses(system *spec.System) {
	var list *rules.Node
	var pos diag.Pos
	for _, document := range c.documents {
		if n := document.Get("processes"); n != nil {
			list, pos = n, document.KeyPos("processes")
		}
	}
	failed := c.Mark()
	named, places := map[*spec.Instance]string{}, map[*spec.Instance]diag.Pos{}
	breadths := map[*spec.Instance]int{}
	entries := c.Entries(list, "processes")
	for _, entry := range entries {
		c.CheckToken(entry.Key, "process")
		for _, item := range c.Items(entry.Value, "a process") {
			path, ok := c.Text(item, "an instance")
			if !ok {
				continue
			}
			for _, instance := range FindInstances(system.Root, path, item.Pos, c.List) {
				breadth := spec.Breadth(path, instance.Path)
				switch first, listed := places[instance]; {
				case listed && breadth == breadths[instance]:
					c.Errorf(item.Pos, "%s is listed twice", path).Note(first, "it is also listed here")
				case listed && breadth > breadths[instance]:
					continue // a member's own entry wins over its bank's
				}
				named[instance], places[instance] = entry.Key.Text, item.Pos
				breadths[instance] = breadth
			}
		}
	}
	if len(entries) == 0 || failed() {
		return
	}
	c.Processes = &Processes{Of: map[*spec.Instance]string{}, Pos: pos}
	var homeless []string
	for _, leaf := range system.Leaves {
		for i := leaf; i != nil && c.Processes.Of[leaf] == ""; i = i.Parent { // the nearest that is listed
			c.Processes.Of[leaf], places[leaf] = named[i], places[i]
		}
		if c.Processes.Of[leaf] == "" && !IsForeign(leaf) {
			homeless = append(homeless, leaf.Name())
		}
	}
	if len(homeless) > 0 {
		c.Errorf(pos, "no process runs %s", strings.Join(homeless, ", ")).Hintf("list each instance, or a composite around it, or disable it")
		return
	}
	for _, entry := range entries {
		if slices.Contains(slices.Collect(maps.Values(c.Processes.Of)), entry.Key.Text) {
			c.Processes.Names = append(c.Processes.Names, entry.Key.Text)
		}
	}
	c.checkThreads(system, places)
}

func (c *Config) checkThreads(system *spec.System, places map[*spec.Instance]diag.Pos) {
	first := map[string]*spec.Instance{}
	for _, leaf := range system.Leaves {
		thread := leaf.Thread()
		if other := first[thread]; other == nil || thread == "" {
			first[thread] = leaf
		} else if c.Processes.Of[other] != c.Processes.Of[leaf] {
			// They may share it for the sake of a library that is not safe for concurrent use, which processes are.
			c.Warnf(places[leaf], "%s and %s are in different processes, so each has its own thread %q", other.Name(), leaf.Name(), thread)
			first[thread] = leaf
		}
	}
}

// CheckCrossings refuses the connections that would block across processes or robots.
func (c *Config) CheckCrossings(system *spec.System) {
	for _, route := range system.Routes {
		crosses := IsForeign(route.From.Owner) || c.Processes != nil && c.Processes.Of[route.From.Owner] != c.Processes.Of[route.To.Owner]
		if !crosses || route.IsROS() || route.Overflow() != spec.Block {
			continue
		}
		pos := route.Link.Where["overflow"].Or(route.Pos)
		if c.Processes != nil {
			pos = pos.Or(c.Processes.Pos)
		}
		c.Errorf(pos, "%s has overflow block, which cannot cross processes: it loses nothing, but an outage must drop samples and hold nobody up", route).
			Hintf("put both ends in one process, or give the connection another overflow")
	}
}
