package sim

import (
	"math"
	"time"

	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/internal/floor"
	"github.com/robogen/robogen/runtime/std/internal/sanity"
)

const (
	// topSpeed, in m/s at a wheel's rim, bounds the work of a step.
	topSpeed = 100
	// A body stops the distance skin before what it meets, and touches it until it is further off than feel.
	skin = 1e-6
	feel = 1e-3
)

// Advance lets time pass. Bodies take turns, each by at most half its radius, so that none slips past another.
func (w *World) Advance(elapsed time.Duration) {
	if elapsed <= 0 {
		return
	}
	seconds := elapsed.Seconds()
	turns := 1.0
	for i, m := range w.placed {
		body := &w.scene.Bodies[i]
		speed, _ := m.velocity()
		turns = max(turns, math.Ceil(math.Abs(speed)*m.driving(elapsed)/(body.Radius/2)))
		body.Speed = 0
		body.TurnRate = 0
		body.Touching = body.Touching && w.feels(body)
	}
	for range int(turns) {
		for i, m := range w.placed {
			w.move(&w.scene.Bodies[i], m, m.driving(elapsed)/turns, seconds)
		}
		reindex(&w.scene)
	}
	for _, m := range w.placed {
		m.request.Timeout -= min(m.request.Timeout, elapsed)
	}
}

// driving returns for how many seconds of the next stretch of time the last command still holds.
func (m *member) driving(elapsed time.Duration) float64 {
	return min(max(m.request.Timeout, 0), elapsed).Seconds()
}

func (m *member) velocity() (speed, turnRate float64) {
	r := &m.request
	if !sanity.Finite(r.Wheels.Left, r.Wheels.Right) {
		return 0, 0
	}
	left := min(max(r.Wheels.Left*r.WheelRadius, -topSpeed), topSpeed)
	right := min(max(r.Wheels.Right*r.WheelRadius, -topSpeed), topSpeed)
	return (left + right) / 2, (right - left) / r.WheelSeparation
}

// move drives a body for some seconds of a step. One that is blocked does not slide, but being round, it still turns.
func (w *World) move(body *datatypes.BodyState, m *member, seconds, step float64) {
	speed, turnRate := m.velocity()
	arc, turn := speed*seconds, turnRate*seconds
	chord := arc
	if turn != 0 {
		chord *= math.Sin(turn/2) / (turn / 2)
	}
	if length := math.Abs(chord); length > 0 {
		direction := floor.Heading(body.Pose.Theta + turn/2).Times(math.Copysign(1, chord))
		arc *= w.push(body, direction, length) / length
	}
	body.Pose.Theta = math.Remainder(body.Pose.Theta+turn, 2*math.Pi)
	body.Left += arc - turn*m.request.WheelSeparation/2
	body.Right += arc + turn*m.request.WheelSeparation/2
	body.Speed += arc / step
	body.TurnRate += turn / step
}

// push moves a body in a straight line until it meets something, and returns how far it has come.
func (w *World) push(body *datatypes.BodyState, direction floor.Point, length float64) float64 {
	from := centre(body)
	free := w.floor.Sweep(from, body.Radius, direction, length)
	var struck *datatypes.BodyState
	sinceIndexed := w.scene.LargestRadius / 2 // the furthest that another has moved
	for other := range near(&w.scene, from, body.Radius+length+sinceIndexed) {
		if distance := floor.Approach(from, direction, centre(other), body.Radius+other.Radius); other != body && distance < free {
			free = distance
			struck = other
		}
	}
	if free < length {
		free = max(free-skin, 0)
		touch(body)
	}
	if struck != nil {
		touch(struck)
	}
	body.Pose.X += direction.X * free
	body.Pose.Y += direction.Y * free
	return free
}

func touch(body *datatypes.BodyState) {
	if !body.Touching {
		body.Bumps++
	}
	body.Touching = true
}

func (w *World) feels(body *datatypes.BodyState) bool {
	return !w.floor.Fits(centre(body), body.Radius+feel) || w.overlapped(centre(body), body.Radius+feel, body) != nil
}
