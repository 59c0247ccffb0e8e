package metamodel

import (
	"github.com/robogen/robogen/metamodel/internal/shape"
	"github.com/robogen/robogen/metamodel/internal/workspace"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// What the schema says of each key.

func namingProperties() shape.Properties {
	return shape.Properties{
		"doc":          shape.Text().Doc("What it is. This becomes its Go comment."),
		"go_name":      shape.Text().Doc("Its name in Go, where the derived one clashes or reads badly."),
		"renamed_from": shape.Text().Doc("Its former name, so that your code and old recordings follow the rename. A part that has moved gives a path, such as ../enc or base.enc."),
	}
}

func fileProperties() shape.Properties {
	rosImport := longForm([]string{"ros"}, shape.Properties{"ros": shape.Text().Doc("A ROS workspace, install tree or package, whose .msg, .srv and .action files the model may use.")}, "ros")
	libraryImport := longForm([]string{"use", "as"}, shape.Properties{
		"use": shape.Text().Doc("A library: its model file or folder, or the import path of its output. Its components come with their code."),
		"as":  shape.Text().Doc("The prefix for its names. By default it is the library's name."),
	}, "use")
	return shape.Properties{
		"library":    shape.Bool().Doc("Other models use this one, so it needs no root and gets no main."),
		"robogen":    shape.Count(formatVersion).Doc("The version of the model format."),
		"name":       shape.Text().Doc("The program's name. By default it is the file's."),
		"output":     shape.Text("generated").Doc("The folder for the generated program, relative to this file."),
		"root":       shape.Text().Doc("The component that the program runs. Optional where only one is part of no other."),
		"transport":  shape.Choice("nats").Doc("Lets the program be split into processes."),
		"bridges":    shape.List(shape.Choice("ros2")).Doc("Lets a configuration connect the program's ports to a live ROS 2 system."),
		"imports":    shape.List(shape.Either(shape.Text(), rosImport, libraryImport, urdfImportShape())).Doc("Other model files, libraries, URDFs, and folders of ROS definitions, relative to this file."),
		"frames":     fixedFramesShape().Doc("The frames that are fixed in a parent, by name."),
		"datatypes":  shape.ByName(shape.Defined("datatype")).Doc("Structs, enums and aliases, by name."),
		"services":   shape.ByName(shape.Defined("service")).Doc("Requests with their responses, by name."),
		"actions":    shape.ByName(shape.Defined("action")).Doc("Goals that take a while, with their feedback and their results, by name."),
		"components": shape.ByName(shape.Defined("component")).Doc("Leaves, which get a skeleton for your code, and composites, which have parts."),
	}
}

// typeShape offers the primitives and the built-in ROS types.
func typeShape() *shape.Shape {
	s := shape.Text().Doc("A primitive, a datatype or a ROS type; T[], T[N] or T[<=N]; or string<=N.")
	for _, kind := range spec.Primitives {
		s.Examples = append(s.Examples, string(kind))
	}
	s.Examples = append(s.Examples, builtInNames(workspace.Message)...)
	return s
}

func typedProperties() shape.Properties {
	return shape.Properties{
		"type":    shape.Defined("type").Doc("Its type."),
		"unit":    shape.Text("m", "m/s", "rad", "rad/s").Doc("Its unit, for comments and the monitor."),
		"default": shape.Anything().Doc("Its value unless another is given. Without this it is zero."),
	}
}

func datatypeProperties() shape.Properties {
	member := longForm(memberKeys, shape.Properties{
		"name":  shape.Text().Doc("The value's name."),
		"value": shape.Text().Doc("The value's number. By default it is one more than the last."),
	})
	numbered := shape.ByName(shape.Either(shape.Text(), member))
	constant := longForm(constantKeys, withProperties(typedProperties(), shape.Properties{"value": shape.Anything().Doc("The constant's value.")}), "type", "value")
	return shape.Properties{
		"fields":    shape.ByName(typedForms(fieldKeys, nil)).Doc("The fields of a struct, in order."),
		"constants": shape.ByName(constant).Doc("Named values that belong to the struct."),
		"enum":      shape.Either(shape.List(shape.Either(shape.Text(), member, numbered)), numbered).Doc("A list of names, numbered from 0, or a mapping of name to number."),
		"alias":     typedForms([]string{"type", "doc"}, nil).Doc("The type that this is another name for."),
	}
}

func serviceProperties() shape.Properties {
	return shape.Properties{
		"request":  typedForms([]string{"type", "doc"}, nil).Doc("The type that a caller sends."),
		"response": typedForms([]string{"type", "doc"}, nil).Doc("The type that a caller gets back."),
	}
}

func actionProperties() shape.Properties {
	return shape.Properties{
		"goal":     typedForms([]string{"type", "doc"}, nil).Doc("The type that a caller sends."),
		"feedback": typedForms([]string{"type", "doc"}, nil).Doc("The type that tells the caller how far the goal has come, if any."),
		"result":   typedForms([]string{"type", "doc"}, nil).Doc("The type that a goal ends with when it succeeds, if any."),
	}
}

func componentProperties() shape.Properties {
	param := typedForms(paramKeys, shape.Properties{
		"min":      shape.Text().Doc("The least value allowed."),
		"max":      shape.Text().Doc("The greatest value allowed."),
		"required": shape.Bool().Doc("Each instance must be given a value."),
		"tunable":  shape.Bool().Doc("It can change while the program runs, with robogen set or the monitor. A composite passes each change down."),
	})
	input := typedForms(inputKeys, withProperties(linkProperties(), shape.Properties{
		"optional":    shape.Bool().Doc("It may be left unconnected without a warning."),
		"borrow":      shape.Bool().Doc("A sample is used only until the next is taken, so that its storage can be recycled."),
		"deadline":    shape.Span("200ms").Doc("How long it may go without a sample before its Missed callback runs."),
		"each":        portBankShape(),
		"await_frame": shape.Text("odom").Doc("Hold each sample back until its header's frame can be looked up from this one, or from the one that a $parameter names."),
		"history":     shape.Count(rules.MaxBuffer).Doc("How many past samples are kept for your code."),
	}))
	output := typedForms(outputKeys, shape.Properties{
		"latched": shape.Bool().Doc("A reader that comes later gets the last sample."),
		"each":    portBankShape(),
	})
	servicePort := func(keys []string) *shape.Shape {
		return shape.ByName(shape.Either(shape.Text(), longForm(keys, shape.Properties{
			"type":     shape.Text().Doc("The service or the action."),
			"busy":     shape.Choice(spec.Preempt, spec.Reject).Doc("What a leaf's action does with a goal that comes while it works on another. The default is preempt."),
			"optional": shape.Bool().Doc("It may be left unconnected."),
			"each":     portBankShape(),
		}, "type")))
	}
	return withProperties(runProperties(), shape.Properties{
		"params":      shape.ByName(param).Doc("Settings of each instance, by name."),
		"inputs":      shape.ByName(input).Doc("The ports at which samples arrive, each with its type."),
		"outputs":     shape.ByName(output).Doc("The ports from which samples leave, each with its type."),
		"provides":    servicePort(providesKeys).Doc("The services that it answers and the actions that it carries out, by port."),
		"requires":    servicePort(requiresKeys).Doc("The services that it calls and the actions that it sends goals to, by port."),
		"parts":       shape.ByName(shape.Defined("part")).Doc("Instances of other components, by name. They make this one a composite."),
		"connections": shape.List(shape.Defined("connection")).Doc("What joins the parts' ports. A bare name is the composite's own port."),
		"hardware":    shape.Bool().Doc("The leaf touches the world, so replay and virtual time do not start it."),
		"frames":      frameUseShape().Doc("The leaf gets c.Frames: with true for the fixed frames alone, or with the inputs that bring transforms."),
		"machine":     machineShape().Doc("The leaf's state machine."),
		"on_demand":   shape.Bool().Doc("The leaf runs only while something reads one of its outputs, or it has a goal."),
	})
}

func partProperties() shape.Properties {
	return withProperties(runProperties(), shape.Properties{
		"type":   shape.Text().Doc("The component that this is an instance of."),
		"params": shape.ByName(shape.Anything()).Doc("Values for its parameters. $name passes down a parameter of the composite, and $name.field one of its fields."),
		"each": bankShape(maxInstances, shape.ByName(shape.Anything())).
			Doc("Makes it a bank, with a part NAME_KEY for each key: a count, a list of keys, or a mapping from each key to that member's own parameters."),
	})
}

func bankShape(most int, underKey *shape.Shape) *shape.Shape {
	return shape.Either(shape.Count(most), shape.List(shape.Text()), shape.ByName(underKey))
}

func portBankShape() *shape.Shape {
	return bankShape(maxPorts, shape.Mapping(nil, nil)).Doc("Makes it a bank, with a port NAME_KEY for each key: a count, or a list of keys. In Go it is an array.")
}

func runProperties() shape.Properties {
	return shape.Properties{
		"policy": shape.Choice(spec.FIFO, spec.Triggered, spec.Periodic, spec.Synchronized).
			Doc("When the leaf activates: for each sample (fifo, the default), for each sample of one input (triggered), " +
				"each period (periodic), or for each set of samples with matching stamps (synchronized)."),
		"trigger":   shape.Text().Doc("The input, or the bank of inputs, that activates a triggered leaf."),
		"period":    shape.Span("100ms", "10Hz").Doc("The time between ticks, or their rate."),
		"tolerance": shape.Span("10ms").Doc("How far apart the stamps of a synchronized set may be. By default they must be equal."),
		"match":     shape.Choice(spec.First, spec.Nearest).Doc("Whether to take the first set within tolerance (the default), or wait for the tightest."),
		"sync":      shape.List(shape.Text()).Doc("The inputs, or banks of inputs, that form synchronized sets. By default all do."),
		"thread":    shape.Text().Doc("Leaves that name the same thread share a goroutine. On a composite it covers all its leaves."),
		"on_error":  shape.Choice(spec.Stop, spec.Continue, spec.Restart).Doc("What follows an error or a panic in your code. The default is to stop the program."),
	}
}

func linkProperties() shape.Properties {
	return shape.Properties{
		"buffer":     shape.Count(rules.MaxBuffer).Doc("How many samples may wait. The default is 64 on an input that activates, and 1 on any other."),
		"overflow":   shape.Choice(spec.DropOldest, spec.DropNewest, spec.Block).Doc("What a full buffer does with one more sample. The default is drop_oldest."),
		"min_period": shape.Span("100ms", "10Hz").Doc("Pass at most one sample per period, by stamp."),
		"max_rate":   shape.Span("10Hz").Doc("Thin the samples to this rate on average, by stamp, so that jitter costs nothing."),
		"max_age":    shape.Span("200ms").Doc("Drop a sample that is older than this when its turn comes."),
	}
}

func connectionProperties() shape.Properties {
	return withProperties(linkProperties(), shape.Properties{
		"from":    shape.Text().Doc("A part's output, as part.port, or the composite's input."),
		"to":      shape.Either(shape.Text(), shape.List(shape.Text())).Doc("A part's input, as part.port, or the composite's output; or a list of them."),
		"timeout": shape.Span("1s").Doc("How long a call of a service waits for its response."),
	})
}

func arrowShape() *shape.Shape { return shape.Matching(`.->.`, "Write writer.output -> reader.input.") }
