package inspect

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
)

func TestRolesAndKindsOfFindingsAreSingleWords(t *testing.T) {
	nodes := rosNodes(&observe.ROSNode{Connections: []observe.ROSConnection{
		{Role: "service server", Findings: []observe.ROSFinding{{Kind: "no peers", Problem: "it is alone"}}},
	}})
	assert.Equal(t, []inspection.ROSConnection{
		{Role: "service_server", Findings: []inspection.ROSFinding{{Kind: "no_peers", Problem: "it is alone"}}},
	}, nodes[0].Connections)
}
