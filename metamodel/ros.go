package metamodel

import (
	"embed"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/rosmsg"
)

//go:embed builtin
var builtinFiles embed.FS

// rosLibrary knows where ROS definitions are, by "package/Name". It reads one only when the model reaches it.
type rosLibrary struct {
	messages, services map[string]string
}

// importROS notes the definitions in a folder of packages, at any depth, or in one package.
func (l *loader) importROS(importer string, item *rules.Node) {
	node := l.required(item, "ros", "this import", l.Keys(item, "an import", "ros"))
	name, ok := l.Text(node, "ros")
	if !ok {
		l.incomplete = true
		return
	}
	dir, found := rules.RelativeTo(importer, name), 0
	err := fs.WalkDir(os.DirFS(dir), ".", func(inner string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil && inner == ".":
			return err
		case err != nil:
			return fs.SkipDir // a folder that cannot be read may not be needed
		case entry.IsDir() && inner != "." && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case l.ros.add(filepath.Join(dir, filepath.FromSlash(inner))):
			found++
		}
		return nil
	})
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		l.Errorf(node.Pos, "cannot read %s: %v", filepath.ToSlash(dir), pathErr.Err)
	} else if found == 0 {
		l.Errorf(node.Pos, "%s holds no ROS definitions", filepath.ToSlash(dir)).Hintf("they are files such as PACKAGE/msg/Name.msg")
	}
	l.incomplete = l.incomplete || found == 0
}

// add notes a file if it is a definition. Of two with one name, the later import wins.
func (r *rosLibrary) add(path string) bool {
	ext := filepath.Ext(path)
	index := map[string]map[string]string{".msg": r.messages, ".srv": r.services}[ext]
	if index == nil {
		return false
	}
	absolute, _ := filepath.Abs(path) // "." may be the package
	if "."+filepath.Base(filepath.Dir(absolute)) != ext {
		return false
	}
	index[filepath.Base(filepath.Dir(filepath.Dir(absolute)))+"/"+strings.TrimSuffix(filepath.Base(path), ext)] = path
	return true
}

// builtins returns the definitions that need no import.
var builtins = sync.OnceValue(func() map[string]rules.Entry {
	all := map[string]rules.Entry{}
	files, _ := builtinFiles.ReadDir("builtin")
	for _, file := range files {
		data, _ := builtinFiles.ReadFile("builtin/" + file.Name())
		for _, entry := range rules.ParseYAML("<built in>/"+file.Name(), data, new(diag.List)).Get("datatypes").Entries {
			all[strings.TrimSuffix(file.Name(), ".yaml")+"/"+entry.Key.Text] = entry
		}
	}
	return all
})

func (r *rosLibrary) has(name string) bool {
	return r.messages[name] != "" || builtins()[name].Key != nil
}

func (r *rosLibrary) names() []string {
	return slices.Concat(slices.Sorted(maps.Keys(r.messages)), slices.Sorted(maps.Keys(builtins())))
}

// rosType resolves a name that is qualified, or that is written in a ROS package.
func (l *loader) rosType(n *rules.Node, pkg string) *Type {
	name := rosmsg.Qualify(n.Text, pkg, l.ros.has)
	if l.datatypes[name] == nil {
		if path := l.ros.messages[name]; path != "" {
			l.declareMessages(name, path, n.Pos, "")
		} else if entry := builtins()[name]; entry.Key != nil {
			l.declareROS(name, entry, false)
		} else if !l.incomplete {
			d := l.Errorf(n.Pos, "unknown type %q", name).Hintf(`import its package, with "imports: [{ros: FOLDER}]"`)
			if meant, ok := diag.Closest(name, l.ros.names()); ok {
				d.Hintf("did you mean %q?", meant)
			}
		}
	}
	if d := l.datatypes[name]; d != nil {
		return l.resolve(d, n.Pos)
	}
	return nil
}

func (l *loader) declareROS(name string, entry rules.Entry, broken bool) {
	d := &Datatype{Named: l.readNamed(entry, KindDatatype), node: entry.Value, resolved: broken}
	d.Package, _, _ = strings.Cut(name, "/")
	d.Name, l.datatypes[name] = name, d
	l.model.Datatypes = append(l.model.Datatypes, d)
}

// declareMessages declares the messages of a file, one for each suffix, with "---" between them.
func (l *loader) declareMessages(name, path string, usedAt diag.Pos, suffixes ...string) {
	failed := l.Mark()
	data, err := l.read(path)
	if err != nil {
		l.Errorf(usedAt, "cannot read %s: %v", filepath.ToSlash(path), err)
	}
	// Old definitions have comments in any code page, and a comment is not worth a refusal.
	file, text, _ := rules.DecodeText(filepath.ToSlash(path), data, new(diag.List))
	ends := []int{0}
	for n := 1; n <= strings.Count(text, "\n")+1; n++ {
		if strings.TrimSpace(file.Line(n)) == "---" && len(ends) < len(suffixes) {
			ends = append(ends, n)
		}
	}
	if ends = append(ends, strings.Count(text, "\n")+2); len(ends) <= len(suffixes) {
		l.Errorf(diag.Pos{File: file}, `a service needs a line "---" between its request and its response`)
		return
	}
	for i, suffix := range suffixes {
		key := &rules.Node{Kind: rules.Scalar, Text: name[strings.Index(name, "/")+1:] + suffix, Pos: diag.Pos{File: file}}
		node := l.messageNode(rosmsg.Parse(file, ends[i]+1, ends[i+1]-1, l.List))
		l.declareROS(name+suffix, rules.Entry{Key: key, Value: node}, failed())
	}
}

// messageNode states a message as a model would, so that one reader checks both.
func (l *loader) messageNode(m rosmsg.Message) *rules.Node {
	scalar := func(w rosmsg.Word) *rules.Node { return &rules.Node{Kind: rules.Scalar, Text: w.Text, Pos: w.Pos} }
	entry := func(key string, value *rules.Node) rules.Entry {
		return rules.Entry{Key: scalar(rosmsg.Word{Text: key, Pos: value.Pos}), Value: value}
	}
	doc := func(text string) rules.Entry {
		return entry("doc", scalar(rosmsg.Word{Text: strings.ToValidUTF8(strings.TrimSpace(text), "?")}))
	}
	fields, constants := &rules.Node{Kind: rules.Mapping}, &rules.Node{Kind: rules.Mapping}
	seen := map[string]diag.Pos{}
	for _, e := range m.Entries {
		if first, twice := seen[e.Name.Text]; twice {
			l.Errorf(e.Name.Pos, "%q appears twice", e.Name.Text).Note(first, "it first appears here")
			continue
		}
		seen[e.Name.Text] = e.Name.Pos
		node := &rules.Node{Kind: rules.Mapping, Pos: e.Name.Pos, Entries: []rules.Entry{entry("type", scalar(e.Type)), doc(e.Doc)}}
		list, key := fields, "default"
		if e.Constant {
			list, key = constants, "value"
		}
		if e.Value.Pos.Known() {
			node.Entries = append(node.Entries, entry(key, rosValue(e.Type.Text, e.Value)))
		}
		list.Entries = append(list.Entries, rules.Entry{Key: scalar(e.Name), Value: node})
	}
	return &rules.Node{Kind: rules.Mapping, Entries: []rules.Entry{doc(m.Doc), entry("fields", fields), entry("constants", constants)}}
}

func rosValue(typ string, value rosmsg.Word) *rules.Node {
	n := &rules.Node{Kind: rules.Scalar, Text: value.Text, Pos: value.Pos}
	elem, _, isArray := strings.Cut(typ, "[")
	switch elements, ok := rosmsg.Elements(value.Text); {
	case isArray && ok:
		n.Kind, n.Text = rules.Sequence, ""
		for _, element := range elements {
			n.Items = append(n.Items, rosValue(elem, rosmsg.Word{Text: element, Pos: value.Pos}))
		}
	case strings.Contains(typ, "string"):
		n.Text = rosmsg.Unquote(value.Text)
	case typ == "bool" && (n.Text == "0" || n.Text == "1"):
		n.Text = strconv.FormatBool(n.Text == "1")
	}
	return n
}
