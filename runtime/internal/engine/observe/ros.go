package observe

// ROSNode is a process as a ROS 2 node. Package inspection describes the fields of these types.
type ROSNode struct {
	Name      string
	Domain    int
	Malformed uint64
	// Refused counts the peers, endpoints and samples that a bound on memory has kept out.
	Refused     uint64
	Connections []ROSConnection
}

// ROSConnection is one of its publishers, subscribers, servers or clients.
type ROSConnection struct {
	Role     string
	Name     string
	Ports    []string
	Type     string
	QoS      string
	Peers    []string
	Passed   uint64
	Dropped  map[string]uint64
	Findings []ROSFinding
}

// ROSFinding is why one is not connected to someone.
type ROSFinding struct {
	Kind    string
	Peer    string
	Problem string
	Cure    string
}
