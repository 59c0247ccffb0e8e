package inspection

import "slices"

// replaced is what Drops calls overflow on a connection whose reader wants only the latest samples.
const replaced = "replaced"

// askedFor are the reasons for which a sample is left out on purpose: by thinning, by a synchronizer, or since its
// reader does not run.
var askedFor = []string{"min_period", "max_rate", "unmatched", "stopped", replaced}

// Drops divides a connection's dropped samples.
type Drops struct {
	// Skipped are those that the model asks to leave out.
	Skipped Tally `json:"skipped"`
	// Lost are all the others.
	Lost Tally `json:"lost"`
}

// Tally is a number of samples, with its parts by reason.
type Tally struct {
	Total   uint64            `json:"total"`
	Reasons map[string]uint64 `json:"reasons,omitempty"`
}

func (t *Tally) add(reason string, n uint64) {
	if t.Reasons == nil {
		t.Reasons = map[string]uint64{}
	}
	t.Reasons[reason] += n
	t.Total += n
}

// Drops divides the Reasons of the connection's counters. One that it does not know is a loss.
// Where the connection is Latest, its overflow is skipped, under the reason "replaced".
func (c Connection) Drops(reasons map[string]uint64) (drops Drops) {
	for reason, n := range reasons {
		if reason == "overflow" && c.Latest {
			reason = replaced
		}
		if slices.Contains(askedFor, reason) {
			drops.Skipped.add(reason, n)
		} else {
			drops.Lost.add(reason, n)
		}
	}
	return drops
}

// Connection returns the connection between two ports, or one without settings where the graph has none.
func (g *Graph) Connection(from, to string) Connection {
	for _, c := range g.Connections {
		if c.From == from && c.To == to {
			return c
		}
	}
	return Connection{From: from, To: to}
}
