package fsm

// The engine runs a machine in the place of its leaf's code.

// phase is how far a machine has come.
type phase uint8

const (
	starting phase = iota
	running
	halted // it answers no more events
)

// Start runs the leaf's Start, and then enters the initial states.
func (m *Core) Start() error {
	m.reset()
	if err := m.code.Leaf.Start(); err != nil {
		return err
	}
	m.phase = running
	m.code.Enter()
	m.settled = m.current
	m.host.note(none, 0, none, m.current)
	m.publish()
	m.reviewTimers()
	m.sequel() // Start has succeeded, so Stop is owed whatever the entries return
	return nil
}

// Step runs the leaf's Step, and handles the events that it raises.
func (m *Core) Step() error { return m.Settle(m.code.Leaf.Step()) }

// halt comes before the leaf's goals are ended. A state's exit is owed before its goal is canceled, so where one has
// a goal, the states are left now.
func (m *Core) halt() error {
	m.stopAnswering()
	if m.goals.anyOwned() {
		m.leaveAll()
	}
	return m.takeFailure(nil)
}

// Stop leaves the active states, and then runs the leaf's Stop.
func (m *Core) Stop() error {
	m.stopAnswering()
	m.leaveAll()
	return m.takeFailure(m.code.Leaf.Stop())
}

func (m *Core) stopAnswering() {
	m.phase = halted
	m.events.clear()
}

func (m *Core) leaveAll() {
	if m.current == none {
		return
	}
	m.code.Exit()
	m.host.note(none, 0, m.settled, none)
	m.reviewTimers()
}

// sequel follows a callback whose own error is an answer, such as Serve, and so cannot carry those of effects.
func (m *Core) sequel() {
	if m.phase != running {
		return
	}
	if err := m.Settle(nil); err != nil {
		m.host.failLater(err)
	}
}
