// Package sim holds the physics and the sensors of the simulated world. They share nothing but a scene, which is data.
package sim

import (
	"fmt"
	"hash/fnv"
	"strings"

	"github.com/robogen/robogen/runtime/msgs/navmsgs"
	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/internal/floor"
	"github.com/robogen/robogen/runtime/std/internal/sanity"
)

// World is the bodies on a floor. No two of them overlap.
type World struct {
	seed     uint64
	floor    *floor.Floor
	scene    datatypes.Scene
	members  map[string]*member // by name, with those that wait for a place
	placed   []*member          // in the order of the scene's bodies
	arrivals []*member
}

// member is what the world knows of a body beyond what the scene shows.
type member struct {
	source string
	// request is the first, with the speeds of the last, and with what is left of its timeout.
	request datatypes.BodyRequest
}

// NewWorld returns a world that has yet to get its map.
func NewWorld(seed uint64) *World { return &World{seed: seed, members: map[string]*member{}} }

// Scene returns the world as it is now. The next step changes it.
func (w *World) Scene() *datatypes.Scene { return &w.scene }

// SetMap lays or replaces the floor, and returns the names of the bodies that its walls now cover.
func (w *World) SetMap(grid navmsgs.OccupancyGrid) (covered []string, err error) {
	f, err := floor.New(grid)
	if err != nil {
		return nil, err
	}
	w.floor = f
	w.scene.FrameID = grid.Header.FrameID
	for i := range w.scene.Bodies {
		if body := &w.scene.Bodies[i]; !f.Fits(centre(body), body.Radius) {
			covered = append(covered, body.Name)
		}
	}
	return covered, nil
}

// Request takes what an output, source, has asked for its body.
func (w *World) Request(source string, request datatypes.BodyRequest) error {
	name := nameOf(request.Name, source)
	m, known := w.members[name]
	switch {
	case known && m.source != source:
		return fmt.Errorf("%s and %s both have the name %q; give each its own, or none", nameOf("", m.source), nameOf("", source), name)
	case known:
		m.request.Wheels = request.Wheels
		m.request.Timeout = request.Timeout
		return nil
	case len(w.members) == maxBodies:
		return fmt.Errorf("the body %q is one more than the limit of %d", name, maxBodies)
	}
	for _, size := range []float64{request.Radius, request.WheelRadius, request.WheelSeparation} {
		if size < 0.001 || size > 20 || !sanity.Finite(size) {
			return fmt.Errorf("the body %q needs a radius, a wheel_radius and a wheel_separation from 0.001 to 20 m", name)
		}
	}
	request.Name = name
	m = &member{source: source, request: request}
	w.members[name] = m
	w.arrivals = append(w.arrivals, m)
	return nil
}

// nameOf returns a body's name: the one that it was given, or else its path, which an output of its motors tells.
func nameOf(given, source string) string {
	if given != "" {
		return given
	}
	if dot := strings.LastIndexByte(source, '.'); dot >= 0 {
		source = source[:dot]
	}
	return strings.TrimSuffix(source, ".motors")
}

// hash keeps one body's or sensor's noise apart from another's, whatever else is in the world.
func hash(seed uint64, name string) uint64 {
	h := fnv.New64a()
	fmt.Fprint(h, seed, " ", name)
	return h.Sum64()
}
