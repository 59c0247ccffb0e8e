package observe

// Stats are a program's counters.
type Stats struct {
	Instances   []InstanceStats
	Connections []ConnectionStats
	ROS         *ROSNode // nil unless the program is one
}

// InstanceStats are a leaf's counters.
type InstanceStats struct {
	Path        string
	State       string
	Activations uint64
	MissedTicks uint64
	// MissedDeadlines counts the silences that have outlasted an input's deadline, and Overdue names the inputs that
	// are in one now.
	MissedDeadlines uint64
	Overdue         []string
	Errors          uint64
	Restarts        uint64
	// LatePosts counts samples that were posted when the run was already ending, and so not sent.
	LatePosts uint64
	LastError string
	Callbacks []CallbackStats
	Goals     []GoalStats
	Machine   *MachineStats // nil without one
	// RefusedTransforms are those that its frames would not take.
	RefusedTransforms []Refusal
}

// Refusal counts the transforms of one frame that were refused for one reason.
type Refusal struct {
	Frame, Reason string
	Count         uint64
}

// GoalStats are the counters of an action port: Goals = Open + all of Ended.
type GoalStats struct {
	Port     string
	Provided bool
	Goals    uint64
	Open     uint64
	// Ended is by outcome. It has no zero entries.
	Ended           map[string]uint64
	DroppedFeedback uint64
	// Unsent counts the calls of Send that made no goal.
	Unsent uint64
}

// CallbackStats say how long a callback has taken while it was timed.
type CallbackStats struct {
	Name       string
	Calls      uint64
	TotalNanos uint64
	MaxNanos   uint64
}

// ConnectionStats are a connection's counters: Written = Taken + Dropped + Queued.
type ConnectionStats struct {
	From    string
	To      string
	Written uint64
	Taken   uint64
	Dropped uint64
	Queued  uint64
	// Reasons divides Dropped. It has no zero entries.
	Reasons map[string]uint64
}
