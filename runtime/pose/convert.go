package pose

// FromPoint converts a geometry_msgs/Point.
func FromPoint[M vectorMsg](msg M) Vector { return Vector(msg) }

// ToPoint makes a geometry_msgs/Point: pose.ToPoint[geometrymsgs.Point](v).
func ToPoint[M vectorMsg](v Vector) M { return M(v) }

// FromVector3 converts a geometry_msgs/Vector3.
func FromVector3[M vectorMsg](msg M) Vector { return Vector(msg) }

// ToVector3 makes a geometry_msgs/Vector3: pose.ToVector3[geometrymsgs.Vector3](v).
func ToVector3[M vectorMsg](v Vector) M { return M(v) }

// FromQuaternion converts a geometry_msgs/Quaternion. Like all conversions, it does not normalize.
func FromQuaternion[M quaternionMsg](msg M) Quaternion { return Quaternion(msg) }

// ToQuaternion makes a geometry_msgs/Quaternion: pose.ToQuaternion[geometrymsgs.Quaternion](q). Like all conversions,
// it writes the zero value with a W of 1, as ROS needs it.
func ToQuaternion[M quaternionMsg](q Quaternion) M { return M(q.explicit()) }

// FromPose2D converts a geometry_msgs/Pose2D.
func FromPose2D[M pose2DMsg](msg M) Planar { return Planar(msg) }

// ToPose2D makes a geometry_msgs/Pose2D: pose.ToPose2D[geometrymsgs.Pose2D](p).
func ToPose2D[M pose2DMsg](p Planar) M { return M(p) }

// FromPose converts a geometry_msgs/Pose.
func FromPose[M poseMsg[V, Q], V vectorMsg, Q quaternionMsg](msg M) Transform {
	fields := poseFields[V, Q](msg)
	return Transform{Vector(fields.Position), Quaternion(fields.Orientation)}
}

// ToPose makes a geometry_msgs/Pose: pose.ToPose[geometrymsgs.Pose](t).
func ToPose[M poseMsg[V, Q], V vectorMsg, Q quaternionMsg](t Transform) M {
	return M{Position: V(t.Translation), Orientation: ToQuaternion[Q](t.Rotation)}
}

// FromTransform converts a geometry_msgs/Transform.
func FromTransform[M transformMsg[V, Q], V vectorMsg, Q quaternionMsg](msg M) Transform {
	fields := transformFields[V, Q](msg)
	return Transform{Vector(fields.Translation), Quaternion(fields.Rotation)}
}

// ToTransform makes a geometry_msgs/Transform: pose.ToTransform[geometrymsgs.Transform](t).
func ToTransform[M transformMsg[V, Q], V vectorMsg, Q quaternionMsg](t Transform) M {
	return M{Translation: V(t.Translation), Rotation: ToQuaternion[Q](t.Rotation)}
}

// FromPoseWithCovariance converts a geometry_msgs/PoseWithCovariance.
func FromPoseWithCovariance[M poseWithCovarianceMsg[P], P poseMsg[V, Q], V vectorMsg, Q quaternionMsg](msg M) Uncertain {
	fields := poseWithCovarianceFields[P](msg)
	return Uncertain{FromPose(fields.Pose), fields.Covariance}
}

// ToPoseWithCovariance makes a geometry_msgs/PoseWithCovariance:
// pose.ToPoseWithCovariance[geometrymsgs.PoseWithCovariance](u).
func ToPoseWithCovariance[M poseWithCovarianceMsg[P], P poseMsg[V, Q], V vectorMsg, Q quaternionMsg](u Uncertain) M {
	return M{Pose: ToPose[P](u.Mean), Covariance: u.Covariance}
}
