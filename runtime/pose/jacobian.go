package pose

import "math"

// jacobian returns the matrix that rotates a pose's errors, and then carries them to the end of a rigid arm.
func jacobian(rotation Quaternion, arm Vector) (m [36]float64) {
	put := func(row, column int, v Vector) {
		m[6*row+column] = v.X
		m[6*(row+1)+column] = v.Y
		m[6*(row+2)+column] = v.Z
	}
	for i, axis := range [3]Vector{{X: 1}, {Y: 1}, {Z: 1}} {
		axis = rotation.Apply(axis)
		put(0, i, axis)
		put(0, 3+i, axis.Cross(arm))
		put(3, 3+i, axis)
	}
	return m
}

// planarJacobian is jacobian in the plane.
func planarJacobian(angle float64, arm Vector) [9]float64 {
	sin, cos := math.Sincos(angle)
	return [9]float64{
		cos, -sin, -arm.Y,
		sin, cos, arm.X,
		0, 0, 1,
	}
}

// weigh multiplies, but a weight of 0 always gives 0. Some drivers give an infinite variance for what they do not
// measure, which must not turn the others into NaN.
func weigh(weight, value float64) float64 {
	if weight == 0 {
		return 0
	}
	return weight * value
}

// propagate adds J·C·Jᵀ to sum, keeping it exactly symmetric. All are n×n, with n at most 6.
func propagate(n int, sum, j, c []float64) {
	for row := range n {
		var jc [6]float64
		for column := range n {
			for k := range n {
				jc[column] += weigh(j[n*row+k], c[n*k+column])
			}
		}
		for column := range row + 1 {
			for k := range n {
				sum[n*row+column] += weigh(j[n*column+k], jc[k])
			}
			sum[n*column+row] = sum[n*row+column]
		}
	}
}
