package pose

// Transform is where a child frame lies in its parent. It takes points from the child to the parent, by the rotation
// and then the translation.
type Transform struct {
	Translation Vector
	Rotation    Quaternion
}

// Apply takes a point from the child frame to the parent. For a direction, use Rotation.Apply.
func (t Transform) Apply(point Vector) Vector { return t.Rotation.Apply(point).Add(t.Translation) }

// Compose chains two transforms: if t is the robot on the map and u the laser on the robot, the result is the laser
// on the map.
func (t Transform) Compose(u Transform) Transform {
	return Transform{t.Apply(u.Translation), t.Rotation.Compose(u.Rotation)}
}

// Inverse returns where the parent lies in the child.
func (t Transform) Inverse() Transform { return t.Between(Transform{}) }

// Between returns u as seen from t, where both have the same parent. So t.Compose(t.Between(u)) is u.
func (t Transform) Between(u Transform) Transform {
	back := t.Rotation.Inverse()
	return Transform{back.Apply(u.Translation.Sub(t.Translation)), back.Compose(u.Rotation)}
}

// Interpolate moves in a straight line and turns along the shortest arc, from t at fraction 0 to another at 1.
func (t Transform) Interpolate(to Transform, fraction float64) Transform {
	return Transform{t.Translation.Interpolate(to.Translation, fraction), t.Rotation.Interpolate(to.Rotation, fraction)}
}

// Planar returns t as seen from above, without its height, roll and pitch.
func (t Transform) Planar() Planar { return Planar{t.Translation.X, t.Translation.Y, t.Rotation.Yaw()} }
