package inspect

import (
	"strings"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
)

// apiWord spells a term as the API does all its fixed values.
func apiWord(term string) string { return strings.ReplaceAll(term, " ", "_") }

// rosNodes returns none for nil.
func rosNodes(node *observe.ROSNode) []inspection.ROSNode {
	if node == nil {
		return nil
	}
	described := inspection.ROSNode{
		Name: node.Name, Domain: node.Domain, Malformed: node.Malformed, Refused: node.Refused, Connections: []inspection.ROSConnection{},
	}
	for _, c := range node.Connections {
		connection := inspection.ROSConnection{
			Role: apiWord(c.Role), Name: c.Name, Ports: c.Ports, Type: c.Type, QoS: c.QoS, Peers: c.Peers, Passed: c.Passed, Dropped: c.Dropped,
		}
		for _, finding := range c.Findings {
			finding.Kind = apiWord(finding.Kind)
			connection.Findings = append(connection.Findings, inspection.ROSFinding(finding))
		}
		described.Connections = append(described.Connections, connection)
	}
	return []inspection.ROSNode{described}
}
