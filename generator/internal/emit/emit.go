// Package emit turns a checked model into Go source, in memory.
package emit

import (
	"path"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/robogen/robogen/metamodel"
)

// Runtime is the import path of the runtime, which is the same in every module.
const Runtime = "github.com/robogen/robogen/runtime"

const (
	wirePath   = Runtime + "/wire"
	specPath   = Runtime + "/rules/spec"
	appPath    = Runtime + "/app"
	rttestPath = Runtime + "/rttest"
	natsPath   = Runtime + "/transport/nats"
	ros2Path   = Runtime + "/bridge/ros2"
)

// Places within the output.
const (
	SystemFile    = "main_gen.go"
	DatatypesDir  = "datatypes"
	ComponentsDir = "components"
	SchemaDir     = "internal/schema"
)

// Emitter writes the code of one model.
type Emitter struct {
	Model *metamodel.Model
	// ImportPath is that of the output folder.
	ImportPath string
	// Existing, if set, returns a file as it is on disk, which is used again if only its layout would differ.
	Existing func(path string) []byte
	// Declared holds the names that users' files declare, by folder. No import there may have one of them.
	Declared map[string][]string

	rosPackages []string
	names       map[string]string // of other models' packages, by import path
	inShared    bool              // it is writing sharedDir
}

// New returns the emitter of a model whose output folder has an import path.
func New(model *metamodel.Model, importPath string) Emitter {
	e := Emitter{Model: model, ImportPath: importPath}
	for _, d := range e.Model.Datatypes {
		if d.Package != "" && !slices.Contains(e.rosPackages, d.GoPackage()) {
			e.rosPackages = append(e.rosPackages, d.GoPackage())
		}
	}
	e.names = e.foreignNames()
	return e
}

// File is a machine-owned file.
type File struct {
	Path string // within the output folder, with slashes
	Data []byte
}

// Files returns all machine-owned files, in an order that depends only on the model's.
func (e Emitter) Files() ([]File, error) {
	var builders []func() *file
	if len(e.Model.Datatypes) > 0 {
		builders = append(e.datatypeFiles(), e.schemaFile)
	}
	if !e.Model.Geometry.Empty() {
		builders = append(builders, e.geometryFile)
	}
	if e.Model.IsLibrary {
		builders = append(builders, e.libraryFile)
	}
	for _, c := range e.Model.Components {
		builders = append(builders, func() *file { return e.componentFile(c) }, func() *file { return e.harnessFile(c) })
		if c.Machine != nil {
			builders = append(builders, func() *file { return e.machineFile(c) })
		}
	}
	if e.Model.Root != nil {
		builders = append(builders, e.systemFile)
	}
	files := make([]File, len(builders))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, build := range builders {
		group.Go(func() (err error) {
			files[i], err = build().render()
			return err
		})
	}
	return files, group.Wait()
}

// RuntimeImports returns the packages of the runtime from which all that the model's code needs is reached.
func (e Emitter) RuntimeImports() []string {
	imports := e.basicImports()
	if slices.ContainsFunc(e.Model.Components, func(c *metamodel.Component) bool { return c.Machine != nil }) {
		imports = append(imports, fsmPath)
	}
	if e.hasFrames() {
		imports = append(imports, framewirePath)
	}
	return imports
}

func (e Emitter) basicImports() []string {
	if e.Model.IsLibrary {
		return []string{wirePath, rttestPath}
	}
	if e.Model.Root == nil {
		return []string{wirePath}
	}
	imports := []string{appPath, rttestPath}
	if e.Model.Transport != "" {
		imports = append(imports, natsPath)
	}
	if e.Model.ROS2 {
		imports = append(imports, ros2Path)
	}
	return imports
}

// ComponentDir returns the folder of a component's package, within the output.
func ComponentDir(pkg string) string { return path.Join(ComponentsDir, pkg) }

// ComponentFile returns the place of a component's machine-owned file, within the output.
func ComponentFile(pkg string) string { return path.Join(ComponentDir(pkg), pkg+"_gen.go") }

// SkeletonPath returns the place of a leaf's skeleton, within the output.
func SkeletonPath(pkg string) string { return path.Join(ComponentDir(pkg), pkg+".go") }

func (e Emitter) importPath(dir string) string { return path.Join(e.ImportPath, dir) }
