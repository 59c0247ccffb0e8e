package spec

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// Geometry is what a program knows of its robot's shape before any sample has come.
type Geometry struct {
	Frames []Frame `json:"frames,omitempty"`
	Joints []Joint `json:"joints,omitempty"`
}

// Empty reports whether g has neither frames nor joints.
func (g Geometry) Empty() bool { return len(g.Frames)+len(g.Joints) == 0 }

// Frame is a frame with its place in its parent.
type Frame struct {
	Name   string `json:"name"`
	Parent string `json:"parent"`
	// XYZ is in metres. RPY is in radians: roll, pitch and yaw about the parent's axes, in that order.
	XYZ [3]float64 `json:"xyz"`
	RPY [3]float64 `json:"rpy"`
	Pos diag.Pos   `json:"-"`
}

// Quaternion returns the rotation that RPY describes.
func (f Frame) Quaternion() (x, y, z, w float64) {
	sr, cr := math.Sincos(f.RPY[0] / 2)
	sp, cp := math.Sincos(f.RPY[1] / 2)
	sy, cy := math.Sincos(f.RPY[2] / 2)
	x = sr*cp*cy - cr*sp*sy
	y = cr*sp*cy + sr*cp*sy
	z = cr*cp*sy - sr*sp*cy
	w = cr*cp*cy + sr*sp*sy
	return x, y, z, w
}

// JointKind says how a joint moves.
type JointKind string

// The kinds of joints that move, as URDF names them.
const (
	Revolute   JointKind = "revolute"
	Continuous JointKind = "continuous"
	Prismatic  JointKind = "prismatic"
	Planar     JointKind = "planar"
	Floating   JointKind = "floating"
)

// Joint is a movable joint of a URDF.
type Joint struct {
	Name string    `json:"name"`
	Kind JointKind `json:"kind"`
	// Child is the frame that it moves, as that lies at position 0.
	Child Frame `json:"child"`
	// Axis is a unit vector in Child.
	Axis  [3]float64 `json:"axis"`
	Mimic *Mimic     `json:"mimic,omitempty"`
}

// Mimic says that a joint's position is Multiplier times that of another Joint, plus Offset.
type Mimic struct {
	Joint      string  `json:"joint"`
	Multiplier float64 `json:"multiplier"`
	Offset     float64 `json:"offset"`
}

// defaultKeep is how far back a leaf keeps moving frames.
const defaultKeep = 10 * time.Second

// TransformBuffer is the buffer of a connection into an input that feeds frames. Many writers of transforms may share one.
const TransformBuffer = 1024

// FrameUse says what a leaf's look-ups go by, beside the fixed frames.
type FrameUse struct {
	// From names the inputs or banks whose transforms hold at their stamps, and Static those whose transforms always hold.
	From, Static []string
	// Keep is 0 where it is not set.
	Keep time.Duration
}

// Kept returns how far back moving frames are kept.
func (u *FrameUse) Kept() time.Duration { return cmp.Or(u.Keep, defaultKeep) }

// FeedsFrames reports whether the leaf input p carries transforms for its leaf's look-ups.
func (p *Port) FeedsFrames() bool {
	return p.FeedsStaticFrames() || p.isAmong(func(u *FrameUse) []string { return u.From })
}

// FeedsStaticFrames reports whether those hold for all time.
func (p *Port) FeedsStaticFrames() bool {
	return p.isAmong(func(u *FrameUse) []string { return u.Static })
}

func (p *Port) isAmong(names func(*FrameUse) []string) bool {
	use := p.Owner.Frames
	return use != nil && p.Input != nil && p.Service == nil && slices.Contains(names(use), p.Declared())
}

// TransformKind returns "static" or "moving" for an input that feeds frames, and "" for any other port.
func (p *Port) TransformKind() string {
	switch {
	case p.FeedsStaticFrames():
		return "static"
	case p.FeedsFrames():
		return "moving"
	}
	return ""
}

// Top returns the root of the system that i is in.
func (i *Instance) Top() *Instance {
	for i.Parent != nil {
		i = i.Parent
	}
	return i
}
