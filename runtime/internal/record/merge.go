package record

import (
	"cmp"
	"io"
	"iter"
	"slices"

	"github.com/robogen/robogen/runtime/internal/mcap"
)

// Merge joins the recordings of a split run's processes into one, by log time. A sample that one process got
// from another is kept once.
//
// A process that was killed may have sent samples that it had not yet recorded, so from the end of an unfinished
// part on, the copies that others got are kept.
func Merge(out io.Writer, parts []*mcap.Reader) error {
	w := mcap.NewWriter(out, "ros2", parts[0].Library)
	channels, byTopic, own := map[*mcap.Channel]*mcap.Channel{}, map[string]*mcap.Channel{}, map[string]bool{}
	type part struct {
		next func() (*mcap.Message, bool)
		head *mcap.Message
	}
	var open []*part
	for _, r := range parts {
		r.Survey()
		for _, m := range r.Metadata() {
			w.AddMetadata(m)
		}
		next, stop := iter.Pull(r.Messages(nil))
		defer stop()
		if head, ok := next(); ok {
			open = append(open, &part{next, head})
		}
	}
	finished := !slices.ContainsFunc(parts, func(r *mcap.Reader) bool { return !r.Indexed() })
	for _, received := range []bool{false, true} {
		for _, r := range parts {
			for _, c := range r.Channels() {
				if (c.Metadata[ReceivedKey] != "") != received || c.Schema == nil {
					continue
				}
				if byTopic[c.Topic] == nil {
					byTopic[c.Topic], own[c.Topic] = w.AddChannel(c.Topic, c.Encoding, *c.Schema, c.Metadata), !received
				}
				if !received || !own[c.Topic] || !finished {
					channels[c] = byTopic[c.Topic]
				}
			}
		}
	}
	recent := map[*mcap.Channel]*window{}
	for len(open) > 0 {
		first := slices.MinFunc(open, func(a, b *part) int { return cmp.Compare(a.head.LogTime, b.head.LogTime) })
		m := *first.head
		if m.Channel = channels[m.Channel]; m.Channel != nil {
			if recent[m.Channel] == nil {
				recent[m.Channel] = &window{seen: map[sampleID]bool{}}
			}
			if m.Channel.Metadata[PortKey] == "" || recent[m.Channel].isNew(sampleID{m.Sequence, m.PublishTime}) {
				w.Write(&m)
			}
		}
		if first.head, _ = first.next(); first.head == nil {
			open = slices.DeleteFunc(open, func(p *part) bool { return p == first })
		}
	}
	return w.Close()
}

type sampleID struct {
	sequence uint32
	stamp    int64
}

// window remembers a channel's latest samples.
type window struct {
	seen  map[sampleID]bool
	order []sampleID
}

func (w *window) isNew(id sampleID) bool {
	const size = 1 << 14
	if w.seen[id] {
		return false
	}
	if w.seen[id], w.order = true, append(w.order, id); len(w.order) > size {
		delete(w.seen, w.order[0])
		w.order = w.order[1:]
	}
	return true
}
