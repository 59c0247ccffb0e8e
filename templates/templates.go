// Package templates holds the first version of each file that people edit.
//
// What v0.1.0 exported stays. The names added since are for robogen's own use, and may change in any release.
package templates

import (
	"embed"
	"strings"
	"text/template"
)

//go:embed *.tmpl starter library
var files embed.FS

var all = template.Must(template.ParseFS(files, "*.tmpl", "starter/*.tmpl", "library/*.tmpl"))

// Skeleton is a leaf's editable file.
type Skeleton struct {
	Package   string
	Imports   []string // lines of the import block
	Doc       string   // as a comment
	Struct    string
	Callbacks []Callback
}

// Callback is a method with a user-code region.
type Callback struct {
	Doc       string // as a comment
	Struct    string
	Method    string
	Signature string // parameters and results
	Region    string
	Body      string
}

// Main is main.go.
type Main struct {
	Doc     string // as a comment
	Runtime string // the runtime's import path
}

// SchemaFile is where the starter's editor finds the JSON Schema, beside the model.
const SchemaFile = "robogen.schema.json"

// Starter is the project that robogen init writes.
type Starter struct {
	Name   string
	Output string // the output folder's import path
}

// Library is the project that robogen init --library writes.
type Library struct {
	Name    string
	Package string // of the output folder
	// BesideModel makes the model's folder its output.
	BesideModel bool
	Output      string // the output folder's import path
}

// Render returns the file.
func (s Skeleton) Render() string { return render("skeleton.go.tmpl", s) }

// Render returns the method, without a final newline.
func (c Callback) Render() string { return render("callback", c) }

// Render returns the file.
func (m Main) Render() string { return render("main.go.tmpl", m) }

// Model returns the starter model.
func (s Starter) Model() string { return render("model.yaml.tmpl", s) }

// Schema returns SchemaFile, for the templates.
func (Starter) Schema() string { return SchemaFile }

// CodeAt is Code for an output folder with that import path.
func (s Starter) CodeAt(importPath string) map[string]string {
	s.Output = importPath
	return s.Code()
}

// Code returns the starter's filled-in files, by their path within the output folder.
func (s Starter) Code() map[string]string {
	return map[string]string{
		"generate.go":                    render("generate.go.tmpl", s),
		"components/sensor/sensor.go":    render("sensor.go.tmpl", s),
		"components/brake/brake.go":      render("brake.go.tmpl", s),
		"components/brake/brake_test.go": render("brake_test.go.tmpl", s),
		"components/wheels/wheels.go":    render("wheels.go.tmpl", s),
	}
}

// Model returns the library's model.
func (l Library) Model() string { return render("library.yaml.tmpl", l) }

// Schema returns SchemaFile, for the templates.
func (Library) Schema() string { return SchemaFile }

// CodeAt returns the library's filled-in files, by their path within the output folder.
func (l Library) CodeAt(importPath string) map[string]string {
	l.Output = importPath
	return map[string]string{
		"generate.go":                        render("library_generate.go.tmpl", l),
		"components/limiter/limiter.go":      render("limiter.go.tmpl", l),
		"components/limiter/limiter_test.go": render("limiter_test.go.tmpl", l),
	}
}

func render[T Skeleton | Callback | Main | Starter | Library](name string, data T) string {
	var out strings.Builder
	if err := all.ExecuteTemplate(&out, name, data); err != nil {
		panic(err) // the templates and their data are both fixed at compile time
	}
	return out.String()
}
