package ros2

import (
	"sync"

	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// mirror shows a recorder what ROS clients ask for, as a leaf's port would, so that a replay can ask again.
type mirror struct {
	program *engine.Program

	mu    sync.Mutex
	inlet *ports.Inlet
	count uint64
}

func newMirror(program *engine.Program, caller *spec.Port, suffix string, kind *sample.Kind) *mirror {
	return &mirror{program: program, inlet: program.AddMirror(caller, suffix, kind)}
}

// show returns the payload's number, from 1, or why it is malformed.
func (m *mirror) show(payload []byte) (number uint64, err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if err := m.inlet.Inject(payload, m.program.Now(), m.count+1, false); err != nil {
		return 0, err
	}
	m.count++
	return m.count, nil
}
