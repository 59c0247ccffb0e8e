package joints

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/sensormsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/stdmsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/tf2msgs"
	"github.com/robogen/robogen/runtime/std/internal/sanity"
)

// Joints turns the positions of the joints in the program's URDF into transforms, also of the joints that mimic them.
// A message may hold any of the joints. A warning names each that it cannot use.
type Joints struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	linkage             linkage
	transforms          []geometrymsgs.TransformStamped
	named               map[string]bool // the unknown joints that a warning has named
	mismatched, invalid sanity.Warning
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Joints) Start() error {
	// Start of user code start
	c.linkage = newLinkage(c.Frames.Joints())
	if len(c.linkage.joints) == 0 {
		return errors.New(`the program has no revolute, continuous or prismatic joint; add "urdf: FILE" to the model's imports`)
	}
	c.named = map[string]bool{}
	return nil
	// End of user code
}

// OnStates handles a sample from the input states.
// The transforms get its header's stamp, or the sample's where that is 0.
func (c *Joints) OnStates(msg rt.Msg[sensormsgs.JointState]) error {
	// Start of user code on.states
	names, positions := msg.Data.Name, msg.Data.Position
	if len(positions) == 0 {
		return nil // it may give only speeds or efforts
	}
	if len(positions) != len(names) {
		c.mismatched.Log(c.Instance, "a message is dropped, since its names and positions do not pair up", "names", len(names), "positions", len(positions))
		return nil
	}
	c.linkage.forget()
	for i, name := range names {
		if !c.linkage.set(name, positions[i]) {
			c.nameUnknown(name)
		}
	}
	c.publish(cmp.Or(msg.Data.Header.Stamp, msg.Stamp))
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Joints) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Joints) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers

// maxNamed bounds the warnings and the memory for a writer that keeps inventing names.
const maxNamed = 100

func (c *Joints) nameUnknown(name string) {
	if !c.named[name] && len(c.named) < maxNamed {
		c.named[name] = true
		c.Log().Warn("the URDF has no such revolute, continuous or prismatic joint", "joint", name, "known", slices.Sorted(maps.Keys(c.linkage.index)))
	}
}

func (c *Joints) publish(stamp rt.Time) {
	c.transforms = c.transforms[:0]
	for i := range c.linkage.joints {
		joint := &c.linkage.joints[i]
		switch position, known := c.linkage.position(i); {
		case !known:
		case !sanity.Finite(position):
			c.invalid.Log(c.Instance, "a position that is not finite is left out", "joint", joint.Name)
		default:
			c.transforms = append(c.transforms, geometrymsgs.TransformStamped{
				Header: stdmsgs.Header{Stamp: stamp, FrameID: joint.Parent}, ChildFrameID: joint.Child,
				Transform: pose.ToTransform[geometrymsgs.Transform](placeOf(joint, position)),
			})
		}
	}
	if len(c.transforms) > 0 {
		c.Out.Tf.Write(tf2msgs.TFMessage{Transforms: c.transforms})
	}
}

// End of user code
