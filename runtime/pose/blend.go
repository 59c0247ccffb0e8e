package pose

import "math"

// BlendPoint blends two geometry_msgs/Point. Like every blend, it is made for an input's Interpolate:
//
//	point, err := c.In.Target.Interpolate(stamp, pose.BlendPoint)
func BlendPoint[M vectorMsg](before, after M, fraction float64) M {
	return M(Vector(before).Interpolate(Vector(after), fraction))
}

// BlendVector3 blends two geometry_msgs/Vector3.
func BlendVector3[M vectorMsg](before, after M, fraction float64) M {
	return BlendPoint(before, after, fraction)
}

// BlendQuaternion blends two geometry_msgs/Quaternion along the shortest arc.
func BlendQuaternion[M quaternionMsg](before, after M, fraction float64) M {
	return M(Quaternion(before).Interpolate(Quaternion(after), fraction))
}

// BlendPose2D blends two geometry_msgs/Pose2D, turning the shorter way.
func BlendPose2D[M pose2DMsg](before, after M, fraction float64) M {
	return M(Planar(before).Interpolate(Planar(after), fraction))
}

// BlendPose blends two geometry_msgs/Pose.
func BlendPose[M poseMsg[V, Q], V vectorMsg, Q quaternionMsg](before, after M, fraction float64) M {
	return ToPose[M](FromPose(before).Interpolate(FromPose(after), fraction))
}

// BlendTransform blends two geometry_msgs/Transform.
func BlendTransform[M transformMsg[V, Q], V vectorMsg, Q quaternionMsg](before, after M, fraction float64) M {
	return ToTransform[M](FromTransform(before).Interpolate(FromTransform(after), fraction))
}

// BlendPoseWithCovariance blends two geometry_msgs/PoseWithCovariance, the covariance entry by entry.
func BlendPoseWithCovariance[M poseWithCovarianceMsg[P], P poseMsg[V, Q], V vectorMsg, Q quaternionMsg](before, after M, fraction float64) M {
	a := poseWithCovarianceFields[P](before)
	b := poseWithCovarianceFields[P](after)
	return M{Pose: BlendPose(a.Pose, b.Pose, fraction), Covariance: blendCovariance(a.Covariance, b.Covariance, fraction)}
}

// BlendPoseStamped blends two geometry_msgs/PoseStamped, and their stamps. Poses in different frames have nothing
// between them, so then it returns the earlier message as it is.
func BlendPoseStamped[
	M poseStampedMsg[H, P], H headerMsg[S], S ~int64, P poseMsg[V, Q], V vectorMsg, Q quaternionMsg,
](before, after M, fraction float64) M {
	a := poseStampedFields[H, P](before)
	b := poseStampedFields[H, P](after)
	header, sameFrame := blendHeader(a.Header, b.Header, fraction)
	if !sameFrame {
		return before
	}
	return M{Header: header, Pose: BlendPose(a.Pose, b.Pose, fraction)}
}

// BlendTransformStamped blends two geometry_msgs/TransformStamped, and their stamps. Where their frames differ, it
// returns the earlier.
func BlendTransformStamped[
	M transformStampedMsg[H, T], H headerMsg[S], S ~int64, T transformMsg[V, Q], V vectorMsg, Q quaternionMsg,
](before, after M, fraction float64) M {
	a := transformStampedFields[H, T](before)
	b := transformStampedFields[H, T](after)
	header, sameFrame := blendHeader(a.Header, b.Header, fraction)
	if !sameFrame || a.ChildFrameID != b.ChildFrameID {
		return before
	}
	return M{Header: header, ChildFrameID: a.ChildFrameID, Transform: BlendTransform(a.Transform, b.Transform, fraction)}
}

// BlendOdometry blends two nav_msgs/Odometry: stamp, pose, twist and both covariances. Where their frames differ, it
// returns the earlier.
func BlendOdometry[
	M odometryMsg[H, PC, TC], H headerMsg[S], S ~int64,
	PC poseWithCovarianceMsg[P], P poseMsg[V, Q], V vectorMsg, Q quaternionMsg,
	TC twistWithCovarianceMsg[T], T twistMsg[W], W vectorMsg,
](before, after M, fraction float64) M {
	a := odometryFields[H, PC, TC](before)
	b := odometryFields[H, PC, TC](after)
	header, sameFrame := blendHeader(a.Header, b.Header, fraction)
	if !sameFrame || a.ChildFrameID != b.ChildFrameID {
		return before
	}
	return M{
		Header:       header,
		ChildFrameID: a.ChildFrameID,
		Pose:         BlendPoseWithCovariance(a.Pose, b.Pose, fraction),
		Twist:        blendTwistWithCovariance(a.Twist, b.Twist, fraction),
	}
}

func blendTwistWithCovariance[M twistWithCovarianceMsg[T], T twistMsg[V], V vectorMsg](before, after M, fraction float64) M {
	a := twistWithCovarianceFields[T](before)
	b := twistWithCovarianceFields[T](after)
	return M{Twist: blendTwist(a.Twist, b.Twist, fraction), Covariance: blendCovariance(a.Covariance, b.Covariance, fraction)}
}

func blendTwist[M twistMsg[V], V vectorMsg](before, after M, fraction float64) M {
	a := twistFields[V](before)
	b := twistFields[V](after)
	return M{Linear: BlendVector3(a.Linear, b.Linear, fraction), Angular: BlendVector3(a.Angular, b.Angular, fraction)}
}

func blendHeader[M headerMsg[S], S ~int64](before, after M, fraction float64) (header M, sameFrame bool) {
	a := headerFields[S](before)
	b := headerFields[S](after)
	// Only the difference goes through a float, which is too coarse for today's time in nanoseconds.
	stamp := a.Stamp + S(math.Round(float64(b.Stamp-a.Stamp)*fraction))
	return M{Stamp: stamp, FrameID: a.FrameID}, a.FrameID == b.FrameID
}

func blendCovariance(before, after [36]float64, fraction float64) [36]float64 {
	for i := range before {
		if before[i] != after[i] {
			before[i] = weigh(1-fraction, before[i]) + weigh(fraction, after[i])
		}
	}
	return before
}
