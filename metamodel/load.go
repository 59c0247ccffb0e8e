package metamodel

import (
	"github.com/robogen/robogen/internal/gomodule"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// Limits on a model, well above real use. Those on a file are in package rules.
const (
	maxInstances  = 100_000
	maxDepth      = 64 // of composites and of datatypes
	maxTypeSize   = 16 << 20
	maxNameLength = 100
)

// DefaultFile is the model that a folder stands for.
const DefaultFile = "model.yaml"

// Options say how to load a model. All may be left out.
type Options struct {
	// Read returns a file's contents.
	Read func(path string) ([]byte, error)
	// Output takes the place of the model's output folder, through whose Go module libraries are found.
	Output string
	// Release is this robogen's version. A library that a later one has made is refused.
	Release string
}

// Result is what loading a model gives.
type Result struct {
	Model       *Model // nil where the diagnostics hold an error
	Diagnostics *diag.List
	// Name and Output are the model's, even then, if its file can be read.
	Name, Output string

	lacksROS bool
}

// Load reads and checks the model at path.
func Load(path string) Result { return LoadWith(path, Options{}) }

// LoadFrom is Load with the files' contents coming from read.
func LoadFrom(path string, read func(path string) ([]byte, error)) Result {
	return LoadWith(path, Options{Read: read})
}

// LoadWith is Load with options.
func LoadWith(path string, options Options) Result {
	return load(path, options, &trail{sources: map[string]Result{}})
}

func load(path string, options Options, t *trail) Result {
	l := newLoader(options, new(diag.List))
	if document := l.readMain(path); document != nil {
		l.shelf = &shelf{module: gomodule.Enclosing(l.model.Output), libraries: map[string]*Library{}, trail: t}
		l.check(document)
	}
	result := Result{Diagnostics: l.List, Name: l.model.Name, Output: l.model.Output, lacksROS: l.ros.lacksFolder}
	if !l.Failed() {
		result.Model = l.model
	}
	return result
}

// check runs the passes over what has been declared.
func (l *loader) check(document *rules.Node) {
	l.readUses()
	l.declareStates()
	l.resolveDatatypes()
	l.readServices()
	l.readActions()
	l.readInterfaces()
	l.readConstants()
	l.readGeometry()
	l.readParts()
	l.readConnections()
	l.settleROSNames()
	l.shareMessages()
	l.checkMeetings()
	l.checkGoNames()
	l.checkBankNames()
	if l.checkContainment() {
		l.checkOverlaps()
		l.chooseRoot(document)
		l.checkSystem()
		l.checkMoves()
	}
	l.takeSnapshot()
}

type loader struct {
	rules.Reader
	options Options
	read    func(path string) ([]byte, error)
	model   *Model
	// library is set while the model is read as another's library.
	library *Library

	files     rules.Files
	documents []*rules.Node
	urdfs     []string // the files that have been imported
	// incomplete means that declarations may be missing, so an unknown name is no further mistake.
	incomplete bool

	shelf       *shelf
	pendingUses []pendingUse
	datatypes   map[string]*Datatype
	services    map[string]*Service
	actions     map[string]*Action
	ros         rosLibrary
	components  map[string]*Component
	resolving   []typeStep
	suggestions int
}

func newLoader(options Options, diags *diag.List) *loader {
	if options.Read == nil {
		options.Read = rules.ReadFile
	}
	l := &loader{
		Reader:     rules.Reader{List: diags},
		options:    options,
		read:       options.Read,
		model:      new(Model),
		datatypes:  map[string]*Datatype{},
		services:   map[string]*Service{},
		actions:    map[string]*Action{},
		ros:        newROSLibrary(),
		components: map[string]*Component{},
	}
	l.files = rules.Files{Reader: l.Reader, Read: l.read, Verb: "imports"}
	return l
}

func (l *loader) refer(at diag.Pos, to *Named) {
	l.model.References = append(l.model.References, Reference{at, to})
}

// suggest adds a hint to the first few unknown names. In a huge model each search is slow.
func (l *loader) suggest(d *diag.Diagnostic, wrong, plural string, known func() []string) {
	if l.suggestions++; l.suggestions <= 200 {
		d.Suggest(wrong, plural, known())
	}
}
