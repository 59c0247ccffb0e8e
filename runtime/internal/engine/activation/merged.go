package activation

import (
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/queue"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
)

// merged is the links into some inputs, whose samples come in order of arrival. As a policy it is fifo. Over one
// input it is triggered, and over none it is periodic.
type merged struct {
	only   *queue.Queue // where there is just one, whose order needs no help
	merger *queue.Merger
	queues []*queue.Queue
	inputs []*ports.Input // that of each queue
}

func merge(inputs ...*ports.Input) *merged {
	var links []*ports.Link
	for _, in := range inputs {
		links = append(links, in.Links()...)
	}
	return mergeLinks(links)
}

func mergeLinks(links []*ports.Link) *merged {
	m := new(merged)
	for _, k := range links {
		m.queues = append(m.queues, k.Queue())
		m.inputs = append(m.inputs, k.Input())
	}
	if len(m.queues) == 1 {
		m.only = m.queues[0]
	} else {
		m.merger = queue.NewMerger(m.queues)
	}
	return m
}

// next returns a sample with the index of its queue, or nil.
func (m *merged) next() (*sample.Cell, int) {
	if m.only != nil {
		return m.only.Take(), 0
	}
	return m.merger.Take()
}

func (m *merged) take(a *Activator) (*ports.Input, bool) {
	c, i := m.next()
	if c == nil {
		return nil, false
	}
	m.inputs[i].Accept(c)
	a.runner.SetStamp(c.Stamp())
	a.gather()
	return m.inputs[i], true
}

// takeAll takes only what waits now, or a fast writer could keep the activation from ever starting.
func (m *merged) takeAll(a *Activator) {
	var waiting uint64
	for _, q := range m.queues {
		q.Keep()
		waiting += q.Len()
	}
	for range waiting {
		c, i := m.next()
		if c == nil {
			return
		}
		a.addEarlier(Delivery{m.inputs[i], c})
	}
}

// count returns how many samples wait.
func (m *merged) count() (samples uint64) {
	for _, q := range m.queues {
		samples += q.Len()
	}
	return samples
}

func (m *merged) waiting() bool {
	if m.only != nil {
		return m.only.Waiting()
	}
	return m.merger.Waiting()
}
