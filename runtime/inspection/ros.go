package inspection

// ROSNode is a process as a ROS 2 node.
type ROSNode struct {
	Name   string `json:"name"`
	Domain int    `json:"domain"`
	// Malformed counts the packets that were dropped as such, and belong to no connection.
	Malformed uint64 `json:"malformed"`
	// Refused counts the peers, endpoints and samples that a bound on memory has kept out.
	Refused     uint64          `json:"refused"`
	Connections []ROSConnection `json:"connections"`
}

// ROSConnection is one of a node's publishers, subscribers, servers or clients.
type ROSConnection struct {
	// Role is publisher, subscriber, service_server, service_client, action_server or action_client.
	Role string `json:"role"`
	Name string `json:"name"`
	// Ports are the paths of the leaves' ports behind it.
	Ports []string `json:"ports,omitempty"`
	Type  string   `json:"type"`
	QoS   string   `json:"qos,omitempty"` // of a topic
	// Peers are the nodes that it is connected to.
	Peers []string `json:"peers,omitempty"`
	// Passed counts the samples or goals that have crossed the bridge, or the calls that were answered.
	Passed uint64 `json:"passed"`
	// Dropped counts the others, by reason. A publisher's overflow counts those that passed, and that a subscriber missed.
	Dropped  map[string]uint64 `json:"dropped,omitempty"`
	Findings []ROSFinding      `json:"findings,omitempty"`
}

// ROSFinding is why a connection does not reach a peer, or any.
type ROSFinding struct {
	// Kind is type, hash, qos, distro, name or no_peers.
	Kind    string `json:"kind"`
	Peer    string `json:"peer,omitempty"`
	Problem string `json:"problem"`
	Cure    string `json:"cure"`
}
