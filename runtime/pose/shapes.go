package pose

// These constraints describe the ROS messages by their fields. So they fit both the types that a model generates for
// itself and those that libraries share, and this package links neither. The compiler infers the inner types.
// A type parameter gives no access to fields, so a message is first converted to the plain struct beside its constraint.

type vectorMsg interface {
	~struct {
		X float64 `json:"x"`
		Y float64 `json:"y"`
		Z float64 `json:"z"`
	}
}

type quaternionMsg interface {
	~struct {
		X float64 `json:"x"`
		Y float64 `json:"y"`
		Z float64 `json:"z"`
		W float64 `json:"w"`
	}
}

type pose2DMsg interface {
	~struct {
		X     float64 `json:"x"`
		Y     float64 `json:"y"`
		Theta float64 `json:"theta"`
	}
}

type poseMsg[V, Q any] interface {
	~struct {
		Position    V `json:"position"`
		Orientation Q `json:"orientation"`
	}
}

type poseFields[V, Q any] struct {
	Position    V
	Orientation Q
}

type transformMsg[V, Q any] interface {
	~struct {
		Translation V `json:"translation"`
		Rotation    Q `json:"rotation"`
	}
}

type transformFields[V, Q any] struct {
	Translation V
	Rotation    Q
}

type poseWithCovarianceMsg[P any] interface {
	~struct {
		Pose       P           `json:"pose"`
		Covariance [36]float64 `json:"covariance"`
	}
}

type poseWithCovarianceFields[P any] struct {
	Pose       P
	Covariance [36]float64
}

type twistMsg[V any] interface {
	~struct {
		Linear  V `json:"linear"`
		Angular V `json:"angular"`
	}
}

type twistFields[V any] struct {
	Linear  V
	Angular V
}

type twistWithCovarianceMsg[T any] interface {
	~struct {
		Twist      T           `json:"twist"`
		Covariance [36]float64 `json:"covariance"`
	}
}

type twistWithCovarianceFields[T any] struct {
	Twist      T
	Covariance [36]float64
}

type headerMsg[S any] interface {
	~struct {
		Stamp   S      `json:"stamp"`
		FrameID string `json:"frame_id"`
	}
}

type headerFields[S any] struct {
	Stamp   S
	FrameID string
}

type poseStampedMsg[H, P any] interface {
	~struct {
		Header H `json:"header"`
		Pose   P `json:"pose"`
	}
}

type poseStampedFields[H, P any] struct {
	Header H
	Pose   P
}

type transformStampedMsg[H, T any] interface {
	~struct {
		Header       H      `json:"header"`
		ChildFrameID string `json:"child_frame_id"`
		Transform    T      `json:"transform"`
	}
}

type transformStampedFields[H, T any] struct {
	Header       H
	ChildFrameID string
	Transform    T
}

type odometryMsg[H, P, T any] interface {
	~struct {
		Header       H      `json:"header"`
		ChildFrameID string `json:"child_frame_id"`
		Pose         P      `json:"pose"`
		Twist        T      `json:"twist"`
	}
}

type odometryFields[H, P, T any] struct {
	Header       H
	ChildFrameID string
	Pose         P
	Twist        T
}
