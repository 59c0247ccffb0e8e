package skeleton

import (
	"go/ast"
	"slices"
	"strconv"
	"strings"

	"github.com/robogen/robogen/generator/internal/gosource"
)

// qualify is the Qualifier of the file. It adds the imports that are missing.
func (g *merger) qualify(importPath, name string) string {
	if importPath == "" {
		return name
	}
	pkg := g.importAs(importPath, gosource.GuessName(importPath), "")
	if pkg == "." {
		return name
	}
	return pkg + "." + name
}

// importAs returns the name under which the file knows a package. If it has none, it imports the package
// under the preferred name, or a similar one that is free. text is the import as its user once wrote it.
func (g *merger) importAs(importPath, preferred, text string) string {
	for _, spec := range g.file.AST.Imports {
		name := gosource.ImportName(spec)
		if gosource.ImportPath(spec) == importPath && name != "_" && (text == "" || (name == ".") == (preferred == ".")) {
			if spec.Name == nil && text != "" && !strings.HasPrefix(text, preferred+" ") {
				return preferred // both go by the package's own name
			}
			return name
		}
	}
	if name, planned := g.aliases[importPath]; planned {
		return name
	}
	name := preferred
	for n := 2; name != "." && g.nameTaken(name); n++ {
		name = preferred + strconv.Itoa(n)
	}
	if quoted := strconv.Quote(importPath); text == "" {
		text = gosource.ImportLine(name, importPath)
	} else if name != preferred {
		text = strings.Replace(strings.Replace(text, preferred+" "+quoted, quoted, 1), quoted, name+" "+quoted, 1)
	}
	if g.aliases == nil {
		g.aliases = map[string]string{}
	}
	g.aliases[importPath], g.imports = name, append(g.imports, gosource.NewImport{Path: importPath, Text: text})
	return name
}

func (g *merger) nameTaken(name string) bool {
	for _, alias := range g.aliases {
		if alias == name {
			return true
		}
	}
	return slices.ContainsFunc(g.file.AST.Imports, func(spec *ast.ImportSpec) bool { return gosource.ImportName(spec) == name }) ||
		slices.Contains(g.file.Declared(), name) || g.Surroundings.Declared(name)
}

// usesOf returns the identifiers in a file that need an import.
func (g *merger) usesOf(file *parsed, spec *ast.ImportSpec) []*ast.Ident {
	name := gosource.ImportName(spec)
	if name == "." {
		_, declared := g.Surroundings.Package(gosource.ImportPath(spec))
		return slices.DeleteFunc(slices.Clone(file.Unresolved()), func(id *ast.Ident) bool {
			return !id.IsExported() || !slices.Contains(declared, id.Name)
		})
	}
	uses := file.Uses(name)
	if len(uses) == 0 && spec.Name == nil && !slices.ContainsFunc(g.original.Unresolved(), func(id *ast.Ident) bool { return id.Name == name }) {
		name, _ = g.Surroundings.Package(gosource.ImportPath(spec)) // it is not named like its folder
		uses = file.Uses(name)
	}
	return uses
}

// removeUnusedImports removes the imports whose last use the merge has taken away. One that was unused
// already is its user's business, unless its package is no longer generated.
func (g *merger) removeUnusedImports() error {
	if g.file == g.original {
		return nil
	}
	for {
		i := slices.IndexFunc(g.file.AST.Imports, g.leftUnused)
		if i < 0 {
			return nil
		}
		spec := g.file.AST.Imports[i]
		saved := slices.ContainsFunc(g.Orphans, func(o Orphan) bool { return slices.Contains(o.imports, g.file.ImportText(spec)) })
		g.file.RemoveImport(spec, saved)
		if err := g.commit(); err != nil {
			return err
		}
	}
}

func (g *merger) leftUnused(spec *ast.ImportSpec) bool {
	if gosource.ImportName(spec) == "_" || len(g.usesOf(g.file, spec)) > 0 {
		return false
	}
	// A generated package may have lost the name that was used, and a restored import may never be.
	return len(g.usesOf(g.original, spec)) > 0 || strings.HasPrefix(gosource.ImportPath(spec), g.Spec.Output+"/") ||
		!slices.ContainsFunc(g.original.AST.Imports, func(old *ast.ImportSpec) bool { return old.Path.Value == spec.Path.Value })
}
