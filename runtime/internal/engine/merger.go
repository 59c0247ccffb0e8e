package engine

import "github.com/robogen/robogen/runtime/internal/minheap"

// merger takes the samples of several links in order of arrival.
type merger struct {
	links []*link
	only  *link // where there is just one, whose order needs no help
	heads minheap.Heap[linkHead]
	// horizon is the leaf's arrival count from before heads was filled. Whatever caused a sample up to it
	// was queued by then, so it cannot be overtaken.
	horizon uint64
}

type linkHead struct {
	arrival uint64
	link    *link
}

func newMerger(links []*link) merger {
	if len(links) == 1 {
		return merger{links: links, only: links[0]}
	}
	for _, k := range links {
		k.merged = true
	}
	return merger{links: links, heads: minheap.New(func(a, b linkHead) bool { return a.arrival < b.arrival })}
}

// take takes one sample and returns its link, or nil where none waits.
func (m *merger) take() *link {
	if m.only != nil {
		if taken, _ := m.only.samples.take(anyArrival); taken {
			return m.only
		}
		return nil
	}
	for m.heads.Len() > 0 || m.survey() {
		k, latest := m.heads.Pop().link, m.horizon
		if m.heads.Len() > 0 {
			latest = m.heads.Top().arrival // overflow may have replaced k's oldest sample by a later one
		}
		taken, next := k.samples.take(latest)
		if next != 0 && next <= m.horizon {
			m.heads.Push(linkHead{next, k})
		}
		if taken {
			return k
		}
	}
	return nil
}

// survey notes each link's oldest sample, and reports whether there is any.
func (m *merger) survey() bool {
	for m.waiting() {
		m.horizon = m.links[0].reader.arrivals.get()
		for _, k := range m.links {
			if !k.waiting() {
				continue
			}
			if _, next := k.samples.take(0); next != 0 && next <= m.horizon {
				m.heads.Push(linkHead{next, k})
			}
		}
		if m.heads.Len() > 0 {
			return true
		}
	}
	return false
}

func (m *merger) waiting() bool {
	if m.heads.Len() > 0 {
		return true
	}
	for _, k := range m.links {
		if k.waiting() {
			return true
		}
	}
	return false
}
