package inspection

// Stats are a program's counters at one moment.
type Stats struct {
	// Run differs between any two starts of a program.
	Run string `json:"run"`
	// Now is the program's clock, in nanoseconds.
	Now         int64             `json:"now"`
	Instances   []InstanceStats   `json:"instances"`
	Outputs     []OutputStats     `json:"outputs"`
	Connections []ConnectionStats `json:"connections"`
	// Processes are those of a split run.
	Processes []Process `json:"processes,omitempty"`
	// ROS has an entry for each process that is a ROS 2 node.
	ROS []ROSNode `json:"ros2,omitempty"`
}

// Down is the state of a leaf whose process does not answer.
const Down = "down"

// InstanceStats are a leaf's counters.
type InstanceStats struct {
	Path        string          `json:"path"`
	Process     string          `json:"process,omitempty"`
	State       string          `json:"state"`
	Activations uint64          `json:"activations"`
	MissedTicks uint64          `json:"missed_ticks"`
	Errors      uint64          `json:"errors"`
	Restarts    uint64          `json:"restarts"`
	LatePosts   uint64          `json:"late_posts"`
	LastError   string          `json:"last_error,omitempty"`
	Callbacks   []CallbackStats `json:"callbacks,omitempty"`

	// MissedDeadlines counts the silences that have outlasted an input's deadline.
	MissedDeadlines uint64 `json:"missed_deadlines"`
	// Overdue names the inputs that are in such a silence now.
	Overdue []string `json:"overdue,omitempty"`
	// Goals has an entry for each of its action ports.
	Goals []GoalStats `json:"goals,omitempty"`
	// Machine is nil for a leaf without a state machine.
	Machine *MachineStats `json:"machine,omitempty"`
	// RefusedTransforms are those that its frames would not take.
	RefusedTransforms []TransformRefusal `json:"refused_transforms,omitempty"`
}

// TransformRefusal counts the transforms of one frame that were refused for one reason.
type TransformRefusal struct {
	Frame  string `json:"frame"`
	Reason string `json:"reason"`
	Count  uint64 `json:"count"`
}

// GoalStats are the counters of an action port: Goals = Open + all of Ended.
type GoalStats struct {
	Port     string `json:"port"`
	Provided bool   `json:"provided,omitempty"`
	Goals    uint64 `json:"goals"`
	Open     uint64 `json:"open"`
	// Ended is by outcome.
	Ended           map[string]uint64 `json:"ended,omitempty"`
	DroppedFeedback uint64            `json:"dropped_feedback"`
	// Unsent counts the calls of Send that made no goal.
	Unsent uint64 `json:"unsent"`
}

// CallbackStats say how long a callback has taken while someone asked for timings.
type CallbackStats struct {
	Name       string `json:"name"`
	Calls      uint64 `json:"calls"`
	TotalNanos uint64 `json:"total_ns"`
	MaxNanos   uint64 `json:"max_ns"`
}

// OutputStats are an output's counters.
type OutputStats struct {
	Path    string `json:"path"`
	Written uint64 `json:"written"`
	// Stamp is that of its last sample. It is known only while someone watches the output.
	Stamp *int64 `json:"stamp,omitempty"`
}

// ConnectionStats are a connection's counters: Written = Taken + Dropped + Queued.
type ConnectionStats struct {
	From    string            `json:"from"`
	To      string            `json:"to"`
	Written uint64            `json:"written"`
	Taken   uint64            `json:"taken"`
	Dropped uint64            `json:"dropped"`
	Queued  uint64            `json:"queued"`
	Reasons map[string]uint64 `json:"reasons,omitempty"`
}

// Process is one process of a split run.
type Process struct {
	Name string `json:"name"`
	Up   bool   `json:"up"`
}

// Param is a parameter. Its values are spelled as --set takes them.
type Param struct {
	Path    string   `json:"path"`
	Type    string   `json:"type"`
	Value   string   `json:"value"`
	Min     string   `json:"min,omitempty"`
	Max     string   `json:"max,omitempty"`
	Unit    string   `json:"unit,omitempty"`
	Choices []string `json:"choices,omitempty"` // of an enum
	Tunable bool     `json:"tunable"`
	// Bank is the path that stands for it in all members, where it lies within a bank.
	Bank string `json:"bank,omitempty"`
	// Members are those that an assignment to such a path has changed. The Value is then the first one's.
	Members []Param `json:"members,omitempty"`
}

// Assignment asks for a parameter to change.
type Assignment struct {
	Path  string `json:"path"`
	Value string `json:"value"`
}
