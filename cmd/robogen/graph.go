package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/robogen/robogen/internal/diagram"
	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/rules/spec"
)

type graphFlags struct {
	diagram.Options
	format, output, states string
	frames                 bool
}

func newGraph() *cobra.Command {
	var flags graphFlags
	cmd := takesModel(&cobra.Command{
		Use:   "graph [MODEL]",
		Short: "Draw a model as DOT, Mermaid or SVG",
		Long: `Graph draws composites as borders, leaves with their ports, policies and rates, and connections with
their types and buffers. SVG needs Graphviz's dot on PATH.`,
		Example: `  robogen graph model.yaml -o robot.svg
  robogen graph model.yaml --format mermaid   # for a Markdown page
  robogen graph model.yaml --depth 1          # only the root's parts
  robogen graph model.yaml --root autonomy    # only one composite
  robogen graph model.yaml --states mission   # the state machine of a leaf
  robogen graph model.yaml --frames           # the tree of coordinate frames`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if implied := map[string]string{".svg": "svg", ".mmd": "mermaid"}[filepath.Ext(flags.output)]; implied != "" && !cmd.Flags().Changed("format") {
				flags.format = implied
			}
			if flags.format != "dot" && flags.format != "mermaid" && flags.format != "svg" {
				return usagef("--format is dot, mermaid or svg, not %q", flags.format)
			}
			for _, other := range []string{"root", "depth", "flat", "members"} {
				if cmd.Flags().Changed("states") && cmd.Flags().Changed(other) {
					return usagef("--states draws one machine, so --%s does not apply", other)
				}
			}
			for _, other := range []string{"root", "depth", "flat", "members", "states"} {
				if flags.frames && cmd.Flags().Changed(other) {
					return usagef("--frames draws the coordinate frames, so --%s does not apply", other)
				}
			}
			if flags.Depth < 0 {
				return usagef("--depth cannot be negative")
			}
			return flags.draw(cmd, modelPath(args))
		},
	})
	cmd.Flags().StringVar(&flags.format, "format", "dot", "dot, mermaid or svg; an output named *.svg or *.mmd implies it")
	cmd.Flags().StringVarP(&flags.output, "output", "o", "", "write to this `FILE`, in place of standard output")
	cmd.Flags().StringVar(&flags.Root, "root", "", "draw only this instance, named by its `PATH` or its component")
	cmd.Flags().StringVar(&flags.states, "states", "", "draw the state machine of a leaf, named by its `PATH` or its component")
	cmd.Flags().BoolVar(&flags.frames, "frames", false, "draw the tree of the fixed coordinate frames and the joints")
	cmd.Flags().IntVar(&flags.Depth, "depth", 0, "draw `N` levels of parts, and deeper composites as boxes")
	cmd.Flags().BoolVar(&flags.Flat, "flat", false, "leave out the borders of composites")
	cmd.Flags().BoolVar(&flags.Members, "members", false, "draw each member of a bank, in place of one stacked box")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions([]string{"dot", "mermaid", "svg"}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func (f graphFlags) draw(cmd *cobra.Command, path string) error {
	model, err := checked(cmd, loadModel(path, metamodel.Options{}))
	if err != nil {
		return err
	}
	if len(model.Components) == 0 && model.System == nil {
		return fmt.Errorf("%s has no components to draw", path)
	}
	choose := f.parts
	if cmd.Flags().Changed("states") {
		choose = f.machine
	} else if f.frames {
		choose = frameTree
	}
	d, err := choose(model)
	if err != nil {
		return usageError{err}
	}
	switch f.format {
	case "dot":
		return deliver(cmd, f.output, []byte(d.DOT()))
	case "mermaid":
		return deliver(cmd, f.output, []byte(d.Mermaid()))
	}
	svg, err := d.SVG(cmd.Context())
	if errors.Is(err, diagram.ErrNoDot) {
		return fmt.Errorf("%w, or use --format mermaid", err)
	} else if err != nil {
		return err
	}
	return deliver(cmd, f.output, svg)
}

// drawing is a diagram in any format.
type drawing interface {
	DOT() string
	Mermaid() string
	SVG(context.Context) ([]byte, error)
}

func (f graphFlags) parts(model *metamodel.Model) (drawing, error) {
	system := model.System
	if model.IsLibrary {
		i := slices.IndexFunc(model.Components, func(c *metamodel.Component) bool { return c.Name == f.Root })
		if i < 0 {
			return nil, fmt.Errorf("a library has no root, so name one of its components, as in --root %s", model.Components[len(model.Components)-1].Name)
		}
		system, f.Root = model.Components[i].Flatten(), ""
	}
	f.Docs = docsOf(model)
	return diagram.New(new(inspection.Describe(model.Name, system)), f.Options)
}

func (f graphFlags) machine(model *metamodel.Model) (drawing, error) {
	graph := inspection.Graph{Name: model.Name}
	if model.System != nil {
		graph = inspection.Describe(model.Name, model.System)
	}
	declared := map[string]*spec.Machine{}
	add := func(prefix string, components []*metamodel.Component) {
		for _, c := range components {
			if c.Machine != nil {
				declared[prefix+c.Name] = c.Machine.Spec
			}
		}
	}
	add("", model.Components)
	for _, use := range model.Uses {
		add(use.Prefix+"/", use.Components)
	}
	return diagram.StatesOf(&graph, f.states, declared)
}

func frameTree(model *metamodel.Model) (drawing, error) {
	if model.Geometry.Empty() {
		return nil, fmt.Errorf(`%s has no frames to draw; give it the key "frames", or import a "urdf"`, model.Name)
	}
	return diagram.FramesOf(model.Name, model.Geometry), nil
}

// docsOf returns the docs of a model's components, and of its libraries'.
func docsOf(model *metamodel.Model) map[string]string {
	var components []*metamodel.Component
	for _, library := range model.Libraries() {
		components = append(components, library.Components...)
	}
	docs := map[string]string{}
	for _, c := range append(components, model.Components...) {
		docs[c.Name] = c.Doc
	}
	return docs
}

// deliver writes a result to a file, or to standard output where none is named.
func deliver(cmd *cobra.Command, file string, result []byte) error {
	if file != "" {
		return os.WriteFile(file, result, 0o666)
	}
	_, err := cmd.OutOrStdout().Write(result)
	return err
}
