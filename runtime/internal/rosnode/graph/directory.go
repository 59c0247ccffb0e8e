package graph

import (
	"errors"
	"slices"

	"github.com/robogen/robogen/runtime/internal/rtps"
)

// maxListed bounds the nodes and endpoints that a directory holds, of all participants together.
const maxListed = 1 << 16

var errFull = errors.New("the peers have announced too many nodes and endpoints")

// Directory knows which node each endpoint belongs to. The zero value is empty. Its owner must lock it.
type Directory struct {
	listings map[rtps.Prefix]listing
	size     int
}

type listing struct {
	gidSize int
	nodes   []string
	owners  map[rtps.EntityID]string
}

func (l listing) size() int { return len(l.nodes) + len(l.owners) }

// Learn reads an announcement. A participant can speak only for itself.
func (d *Directory) Learn(from rtps.Prefix, payload []byte) error {
	a, err := ReadAnnouncement(payload)
	if err != nil {
		return err
	}
	l := listing{gidSize: a.GidSize, owners: map[rtps.EntityID]string{}}
	for _, node := range a.Nodes {
		name := safe(node.Name)
		l.nodes = append(l.nodes, name)
		for _, guid := range slices.Concat(node.Readers, node.Writers) {
			if guid.Prefix == from && len(l.owners) <= maxListed {
				l.owners[guid.Entity] = name
			}
		}
	}
	size := d.size - d.listings[from].size() + l.size()
	if size > maxListed {
		return errFull
	}
	if d.listings == nil {
		d.listings = map[rtps.Prefix]listing{}
	}
	d.listings[from] = l
	d.size = size
	return nil
}

// Prune forgets the participants that are no longer present.
func (d *Directory) Prune(present func(rtps.Prefix) bool) {
	for prefix, l := range d.listings {
		if !present(prefix) {
			d.size -= l.size()
			delete(d.listings, prefix)
		}
	}
}

// owner returns the node of an endpoint, or "". An announcement may lag behind the endpoints that it lists.
func (d *Directory) owner(guid rtps.GUID) string {
	l := d.listings[guid.Prefix]
	if len(l.nodes) == 1 {
		return l.nodes[0]
	}
	return l.owners[guid.Entity]
}
