package replay

import (
	"slices"

	"github.com/robogen/robogen/runtime/internal/dynamic"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/lifecycle"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/service"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Besides samples and goals, three things reach the running leaves from outside: the demand and the calls of replaced
// leaves, and the changes that someone made to parameters.

// standInForReaders keeps an output connected, and its leaf demanded, where its reader is replaced.
func (f *Feed) standInForReaders() {
	read := map[*spec.Port]bool{}
	for _, route := range f.assembly.System.Routes {
		read[route.From] = read[route.From] || f.replaced[route.To.Owner] && !f.isLive(route.To)
	}
	for _, source := range f.program.Sources() {
		if read[source.Spec()] && !source.Received() {
			source.AddTap(&observe.Tap{Interest: observe.Demanding})
		}
	}
}

// callee is a running provider, for the calls of one replaced leaf.
type callee struct {
	provider  *service.Server
	converter *dynamic.Converter
}

// connectCallers returns the paths of those that the recording lacks.
func (f *Feed) connectCallers() (missing []string, err error) {
	for _, route := range f.assembly.System.ServiceCalls() {
		if !f.replaced[route.From.Owner] || f.replaced[route.To.Owner] || f.isLive(route.From) {
			continue
		}
		channels := f.channelsOf(&spec.Port{Owner: route.From.Owner, Name: route.From.Name + ".call"})
		if len(channels) == 0 {
			missing = append(missing, route.From.Path())
		}
		for _, c := range channels {
			converter, err := f.converter(c, route.To.Type)
			if err != nil {
				return nil, err
			}
			f.callees[c] = callee{f.program.Server(route.To), converter}
		}
	}
	return missing, nil
}

func (f *Feed) repeatCall(m *mcap.Message) error {
	to, isCall := f.callees[m.Channel]
	if !isCall {
		return nil
	}
	request, err := to.converter.Convert(m.Data)
	if err == nil {
		_ = to.provider.ServeRecorded(request) // the answer would go to a leaf that does not run
	}
	return err
}

// repeatChange leaves alone a parameter that this run was given a value for.
func (f *Feed) repeatChange(m *mcap.Message) error {
	if m.Channel.Topic != record.JournalTopic || f.Run == nil {
		return nil
	}
	path, e, err := record.ReadEntry(m.Data)
	if err != nil || e.Kind != journal.Tune || e.Error != "" {
		return err
	}
	_, names, _ := lifecycle.Journalled(e.Name, e.Value)
	hadParam := func(path string) bool { return f.Run.Params[spec.JoinPath(path, names[0])] != "" }
	i := slices.IndexFunc(f.assembly.System.Leaves, func(leaf *spec.Instance) bool {
		recorded, ok := f.recordedPath("part", leaf.Paths(), hadParam)
		return ok && recorded == path && !f.replaced[leaf]
	})
	if i < 0 {
		return nil
	}
	leaf := f.assembly.System.Leaves[i]
	change, ok, err := f.assembly.Config.ChangeToReplay(leaf, e.Name, e.Value)
	if !ok {
		return err
	}
	return f.program.Leaf(leaf).Tune(change)
}
