package pose

// Uncertain is a Transform with a covariance. Its methods propagate that to first order, which holds for small
// errors of angle, and they take the errors of two poses to be independent.
type Uncertain struct {
	Mean Transform
	// Covariance is ROS's 6×6 matrix, row by row: x, y, z, and small rotations about the parent's fixed x, y and z axes.
	Covariance [36]float64
}

// Compose chains two poses, as Transform.Compose does.
func (u Uncertain) Compose(v Uncertain) Uncertain {
	// An error in u's angle swings v about u. The errors of v only turn with u.
	swing := jacobian(Quaternion{}, u.Mean.Rotation.Apply(v.Mean.Translation))
	turn := jacobian(u.Mean.Rotation, Vector{})
	result := Uncertain{Mean: u.Mean.Compose(v.Mean)}
	propagate(6, result.Covariance[:], swing[:], u.Covariance[:])
	propagate(6, result.Covariance[:], turn[:], v.Covariance[:])
	return result
}

// Inverse returns where the parent lies in the child.
func (u Uncertain) Inverse() Uncertain {
	result := Uncertain{Mean: u.Mean.Inverse()}
	// The derivative is the negative of this, which gives the same covariance.
	derivative := jacobian(result.Mean.Rotation, result.Mean.Translation)
	propagate(6, result.Covariance[:], derivative[:], u.Covariance[:])
	return result
}

// Between returns v as seen from u. Two poses of one odometry share their errors, so for them it overstates the result's.
func (u Uncertain) Between(v Uncertain) Uncertain { return u.Inverse().Compose(v) }

// planarAxes are the places of x, y and the heading among the six.
var planarAxes = [3]int{0, 1, 5}

// Planar returns u as seen from above. The heading's variance is that about the z axis, which suits a level pose.
func (u Uncertain) Planar() UncertainPlanar {
	result := UncertainPlanar{Mean: u.Mean.Planar()}
	for i, row := range planarAxes {
		for j, column := range planarAxes {
			result.Covariance[3*i+j] = u.Covariance[6*row+column]
		}
	}
	return result
}

// UncertainPlanar is what Uncertain is, in the plane.
type UncertainPlanar struct {
	Mean Planar
	// Covariance is a 3×3 matrix, row by row: X, Y and Theta.
	Covariance [9]float64
}

// Compose chains two poses, as Planar.Compose does.
func (u UncertainPlanar) Compose(v UncertainPlanar) UncertainPlanar {
	swing := planarJacobian(0, Planar{Theta: u.Mean.Theta}.Apply(Vector{X: v.Mean.X, Y: v.Mean.Y}))
	turn := planarJacobian(u.Mean.Theta, Vector{})
	result := UncertainPlanar{Mean: u.Mean.Compose(v.Mean)}
	propagate(3, result.Covariance[:], swing[:], u.Covariance[:])
	propagate(3, result.Covariance[:], turn[:], v.Covariance[:])
	return result
}

// Inverse returns where the parent lies in the child.
func (u UncertainPlanar) Inverse() UncertainPlanar {
	result := UncertainPlanar{Mean: u.Mean.Inverse()}
	derivative := planarJacobian(result.Mean.Theta, Vector{X: result.Mean.X, Y: result.Mean.Y})
	propagate(3, result.Covariance[:], derivative[:], u.Covariance[:])
	return result
}

// Between returns v as seen from u.
func (u UncertainPlanar) Between(v UncertainPlanar) UncertainPlanar { return u.Inverse().Compose(v) }

// Uncertain returns u in space, with no doubt about its height, roll and pitch.
func (u UncertainPlanar) Uncertain() Uncertain {
	result := Uncertain{Mean: u.Mean.Transform()}
	for i, row := range planarAxes {
		for j, column := range planarAxes {
			result.Covariance[6*row+column] = u.Covariance[3*i+j]
		}
	}
	return result
}
