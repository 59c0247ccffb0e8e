package limiter

import (
	"math"

	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
)

// motion is the part of a twist that lies in the plane.
type motion struct {
	velocity pose.Vector
	turn     float64
}

func motionOf(twist geometrymsgs.Twist) motion {
	return motion{pose.Vector{X: twist.Linear.X, Y: twist.Linear.Y}, twist.Angular.Z}
}

func (m motion) twist() geometrymsgs.Twist {
	return geometrymsgs.Twist{Linear: pose.ToVector3[geometrymsgs.Vector3](m.velocity), Angular: geometrymsgs.Vector3{Z: m.turn}}
}

// within slows a motion down as a whole, until it keeps all limits on speed.
func (m motion) within(p *Params) motion {
	scale := 1.0
	for _, limit := range [...]struct{ value, most float64 }{
		{math.Hypot(m.velocity.X, m.velocity.Y), p.MaxSpeed}, {-m.velocity.X, p.MaxReverseSpeed}, {math.Abs(m.turn), p.MaxTurnRate},
	} {
		if limit.value > limit.most {
			scale = min(scale, limit.most/limit.value)
		}
	}
	return motion{m.velocity.Scale(scale), m.turn * scale}
}

// towards returns the motion after some time on the way to a target. Turning and driving change independently, so
// that neither holds up the other's braking.
func (m motion) towards(target motion, p *Params, seconds float64) motion {
	step := p.MaxTurnAcceleration * seconds
	return motion{
		velocity: approach(m.velocity, target.velocity, p, seconds),
		turn:     min(max(target.turn, m.turn-step), m.turn+step),
	}
}

// approach goes straight from one velocity to another. It brakes while the speed falls, and accelerates from there on.
func approach(from, to pose.Vector, p *Params, seconds float64) pose.Vector {
	change := to.Sub(from)
	way := change.Length()
	if way == 0 {
		return to
	}
	braking := min(max(-from.Dot(change)/way, 0), p.MaxDeceleration*seconds)
	reach := braking + p.MaxAcceleration*(seconds-braking/p.MaxDeceleration)
	if reach >= way {
		return to
	}
	return from.Add(change.Scale(reach / way))
}
