package metamodel

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/robogen/robogen/metamodel/internal/workspace"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/rosmsg"
)

// The endings that make the names of a service's two messages.
const (
	requestSuffix  = "_Request"
	responseSuffix = "_Response"
)

// rosLibrary knows ROS definitions by "package/Name". It reads one only when the model reaches it.
type rosLibrary struct {
	files  workspace.Index
	read   map[string]rosMessage
	warned map[string]bool // the folders and markers that have had their warning
	// lacksFolder says that an imported folder could not be read.
	lacksFolder bool
	// libraries bring the definitions that they have imported.
	libraries []*Library
}

// rosMessage is a message, or half of a service, in the form of a model's datatype.
type rosMessage struct {
	entry  rules.Entry
	origin *workspace.Definition // nil for one that is built in
	broken bool
}

func newROSLibrary() rosLibrary {
	return rosLibrary{read: map[string]rosMessage{}, warned: map[string]bool{}}
}

// importROS notes the definitions in a workspace, a package or any folder.
func (l *loader) importROS(importer string, item *rules.Node) {
	node := l.required(item, "ros", "this import", l.Keys(item, "an import", "ros", "use", "urdf"))
	name, ok := l.Text(node, "ros")
	if !ok {
		l.incomplete = true
		return
	}
	dir := rules.RelativeTo(importer, name)
	earlier := len(l.ros.files.Problems)
	found, err := l.ros.files.Add(dir)
	if err != nil {
		l.Errorf(node.Pos, "cannot read %s: %v", filepath.ToSlash(dir), err)
		l.ros.lacksFolder = true
	} else if found == 0 {
		l.Errorf(node.Pos, "%s holds no ROS definitions", filepath.ToSlash(dir)).
			Hintf("they are .msg, .srv and .action files beneath a package.xml, or files such as PACKAGE/msg/Name.msg%s", unsearched(l.ros.files.Problems[earlier:], ""))
	}
	l.incomplete = l.incomplete || found == 0
}

// imported returns the file that a name means, or nil. One in an ignored folder is the last resort.
func (r *rosLibrary) imported(kind workspace.Kind, name string) *workspace.Definition {
	definition, _ := r.files.Find(kind, name)
	if definition != nil && definition.IgnoredBy != "" && isBuiltIn(kind, name) {
		return nil
	}
	return definition
}

func (r *rosLibrary) has(kind workspace.Kind, name string) bool {
	_, provided := r.inLibraries(name)
	return r.imported(kind, name) != nil || isBuiltIn(kind, name) || provided && kind == workspace.Message
}

// names counts actions among the services, since a port can name either.
func (r *rosLibrary) names(kind workspace.Kind) []string {
	if kind == workspace.Service {
		return slices.Concat(r.files.Names(kind), builtInNames(kind), r.files.Names(workspace.Action))
	}
	return slices.Concat(r.files.Names(kind), builtInNames(kind))
}

// rosType resolves a name that is qualified, or that is written in a ROS package.
func (l *loader) rosType(n *rules.Node, pkg string) *Type {
	name := l.qualify(n.Text, pkg)
	if l.datatypes[name] == nil {
		if !l.findMessage(name, n.Pos) {
			if !l.incomplete {
				if d := l.Errorf(n.Pos, "unknown type %q", name); !explainInLibrary(l, d, name, datatypesOf) {
					l.explainROS(d, workspace.Message, name)
				}
			}
			return nil
		}
		l.declareROS(name)
	}
	return l.resolve(l.datatypes[name], n.Pos)
}

// qualify returns a type's full name. A definition that goes by a folder's name still sees the rest of its package.
func (l *loader) qualify(text, pkg string) string {
	has := func(name string) bool { return l.datatypes[name] != nil || l.ros.has(workspace.Message, name) }
	name := rosmsg.Qualify(text, pkg, has)
	if pkg == "" || has(name) {
		return name
	}
	if origin := l.ros.read[l.resolving[len(l.resolving)-1].datatype.Name].origin; origin != nil && origin.Package != nil {
		return rosmsg.Qualify(text, origin.Package.Name, has)
	}
	return name
}

// findMessage reads a message, or the service or action of which it is a part, and reports whether there is one.
func (l *loader) findMessage(name string, usedAt diag.Pos) bool {
	if _, read := l.ros.read[name]; read {
		return true
	}
	if definition := l.ros.imported(workspace.Message, name); definition != nil {
		l.readDefinition(workspace.Message, definition, usedAt)
		return true
	}
	for _, suffix := range []string{requestSuffix, responseSuffix} {
		if service, isHalf := strings.CutSuffix(name, suffix); isHalf {
			return l.findService(service, usedAt)
		}
	}
	if l.findInAction(name, usedAt) {
		return true
	}
	l.warnOfSkippedCopy(workspace.Message, name, usedAt)
	return l.ros.readProvided(name)
}

// warnOfSkippedCopy says so where a built-in definition counts in place of one that an import holds.
func (l *loader) warnOfSkippedCopy(kind workspace.Kind, name string, usedAt diag.Pos) {
	if skipped, _ := l.ros.files.Find(kind, name); skipped != nil && l.ros.firstWarning(skipped.IgnoredBy) {
		l.Warnf(usedAt, "%s is the built-in one, since %s makes ROS skip %s", name, skipped.IgnoredBy, skipped.Path).
			Hintf("if you mean that copy, import %s itself", path.Dir(skipped.IgnoredBy))
	}
}

// findService reads the two messages of a service, and reports whether there is one.
func (l *loader) findService(name string, usedAt diag.Pos) bool {
	_, hasRequest := l.ros.read[name+requestSuffix]
	_, hasResponse := l.ros.read[name+responseSuffix]
	if hasRequest && hasResponse {
		return true
	}
	if definition := l.ros.imported(workspace.Service, name); definition != nil {
		l.readDefinition(workspace.Service, definition, usedAt)
		return true
	}
	l.warnOfSkippedCopy(workspace.Service, name, usedAt)
	return l.ros.readProvided(name+requestSuffix) && l.ros.readProvided(name+responseSuffix)
}

// declareROSService reports whether ROS has a service of that name.
func (l *loader) declareROSService(name string, usedAt diag.Pos) bool {
	if !l.findService(name, usedAt) {
		return false
	}
	request, response := l.declareROS(name+requestSuffix), l.declareROS(name+responseSuffix)
	l.services[name] = &Service{Named: Named{Name: name}, SpecName: name, Request: l.resolve(request, usedAt), Response: l.resolve(response, usedAt)}
	return true
}

// declareROS adds a message that has been read to the model, once.
func (l *loader) declareROS(name string) *Datatype {
	if d := l.datatypes[name]; d != nil {
		return d
	}
	message := l.ros.read[name]
	d := &Datatype{Named: l.readNamed(message.entry, KindDatatype), Library: l.library, node: message.entry.Value, resolved: message.broken}
	d.Name = name
	d.Package, _, _ = strings.Cut(name, "/")
	l.datatypes[name] = d
	l.model.Datatypes = append(l.model.Datatypes, d)
	return d
}
