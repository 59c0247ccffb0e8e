package app

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/service"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

// recording is the flag --record, with those that go with it.
type recording struct {
	path            string
	ports           []string
	wait, overwrite bool
}

func (r *recording) register(f *flag.FlagSet) {
	f.StringVar(&r.path, "record", "", "record every output and activation in an MCAP `FILE`")
	f.Var(listFlag(&r.ports), "record-ports", "record only the outputs at or within `PATHS`")
	f.BoolVar(&r.wait, "record-wait", false, "have components wait for the disk, so that the recording drops nothing")
	f.BoolVar(&r.overwrite, "overwrite", false, "let --record replace a file that exists")
}

// choose returns the test for --record-ports, or nil without it.
func (r *recording) choose(system *spec.System, diags *diag.List) func(*spec.Port) bool {
	if r.ports == nil {
		return nil
	}
	within := func(paths []string) func(*spec.Port) bool {
		return func(port *spec.Port) bool {
			own := port.Path() + "."
			return slices.ContainsFunc(paths, func(path string) bool { return strings.HasPrefix(own, path+".") })
		}
	}
	var outputs []*spec.Port
	var known []string
	for _, leaf := range system.Leaves {
		ports := slices.Concat(leaf.Senders(), leaf.Provides)
		for _, port := range slices.Concat(leaf.Requires, leaf.Provides) {
			for _, suffix := range service.TapsOf(port) {
				outputs = append(outputs, &spec.Port{Owner: leaf, Name: port.Name + "." + suffix})
			}
		}
		if leaf.Machine != nil {
			ports = append(ports, &spec.Port{Owner: leaf, Name: spec.TransitionsPort})
		}
		for _, port := range ports {
			outputs, known = append(outputs, port), append(known, port.Path())
		}
	}
	var chosen []string
	for _, path := range r.ports {
		members := observe.Expand(system.Root, path)
		chosen = append(chosen, members...)
		if !slices.ContainsFunc(outputs, within(members)) {
			d := diags.Errorf(diag.Pos{}, "no output of a leaf lies at or within %q", path).Suggest(path, "outputs", known)
			root := system.Root
			config.HintRename(d, cmp.Or(config.RenamedInstance(root, path), config.RenamedPort(root, path, true), config.RenamedPort(root, path, false)))
		}
	}
	return within(chosen)
}

func (l *launch) createRecording() (*os.File, error) {
	r := &l.record
	if target, err := os.Stat(r.path); err == nil && l.played != nil && l.played.Reads(target) {
		return nil, fmt.Errorf("%s is being replayed, so it cannot be recorded to", r.path)
	}
	mode := os.O_EXCL
	if r.overwrite {
		mode = os.O_TRUNC
	}
	file, err := os.OpenFile(r.path, os.O_WRONLY|os.O_CREATE|mode, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return nil, fmt.Errorf("%s exists; choose another name, or add --overwrite", r.path)
	}
	return file, err
}

func (l *launch) startRecording() (finish func() error, err error) {
	file, err := l.createRecording()
	if err != nil {
		return nil, err
	}
	recorder, err := record.Start(file, l.Program, record.Options{
		Run: record.Run{
			Model: l.system.Name, Release: wire.Release, Go: runtime.Version(), Arch: runtime.GOARCH,
			Params: l.Config.Values(), Former: record.FormerPaths(l.System), Wiring: l.Config.Wiring(l.System),
			Geometry: l.System.Root.Geometry,
		},
		FramesTopic: l.framesTopic(),
		Chosen:      l.chosen,
		Aside:       l.recordsAside,
		Wait:        l.record.wait || l.virtual || l.played != nil, // waiting costs no virtual time
	})
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return func() error {
		dropped, err := recorder.Close()
		if dropped > 0 {
			l.Program.Log().Warn("the recording lacks messages", "file", l.record.path, "dropped", dropped)
		}
		return cmp.Or(err, file.Close())
	}, nil
}
