package emit

import (
	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// schemaFile keeps what only the runtime needs out of package datatypes, where it would take names from users.
func (e Emitter) schemaFile() *file {
	f := e.newFile(SchemaDir+"/schema_gen.go", "schema")
	f.PackageComment("// Package schema describes the model's datatypes to the runtime.")
	for _, d := range e.Model.Datatypes {
		if d.Alias == nil {
			f.declareDescriptor(d)
		}
	}
	return f
}

func (f *file) declareDescriptor(d *metamodel.Datatype) {
	items := []jen.Code{keyed("Spec", jen.Op("&").Qual(specPath, "Type").Add(f.typeSpec(d)))}
	if d.Type.HasLists() {
		items = append(items, keyed("Clone", f.goType(d.Type).Dot("Clone")))
	}
	if d.Type.HasBounds() {
		items = append(items, keyed("Check", jen.Id("check"+d.GoName)))
	}
	f.declare(d.GoName+" describes the datatype "+d.Name+".",
		jen.Var().Id(d.GoName).Op("=").Qual(wirePath, "Type").Index(f.goType(d.Type)).Add(lines("{", "}", items)))
	if d.Type.HasBounds() {
		f.declare("", jen.Func().Id("check"+d.GoName).Params(jen.Id("v").Op("*").Add(f.goType(d.Type))).Error().BlockFunc(func(g *jen.Group) {
			for _, field := range d.Fields {
				for _, statement := range checkBounds("v."+field.GoName, d.Name+"."+field.Name, field.Type, 0) {
					g.Add(statement)
				}
			}
			g.Return(jen.Nil())
		}))
	}
}

func (f *file) typeSpec(d *metamodel.Datatype) jen.Code {
	items := []jen.Code{keyed("Kind", specConstant(d.Type.Spec.Kind)), keyed("Name", jen.Lit(d.Name))}
	var members, fields []jen.Code
	for _, member := range d.Members {
		members = append(members, jen.Values(keyed("Name", jen.Lit(member.Name)), keyed("Value", jen.Lit(int(member.Value)))))
	}
	for _, field := range d.Fields {
		fields = append(fields, f.fieldSpec(field, true))
	}
	if len(members) > 0 {
		items = append(items, keyed("Members", jen.Index().Qual(specPath, "Member").Add(lines("{", "}", members))))
	}
	if len(fields) > 0 {
		items = append(items, keyed("Fields", jen.Index().Qual(specPath, "Field").Add(lines("{", "}", fields))))
	}
	return lines("{", "}", items)
}

// checkBounds returns the statements that return an error where the expression target is beyond a bound.
func checkBounds(target, what string, t *metamodel.Type, depth int) (statements []jen.Code) {
	returnError := func(call jen.Code) jen.Code {
		return jen.If(jen.Id("err").Op(":=").Add(call), jen.Id("err != nil")).Block(jen.Return(jen.Id("err")))
	}
	if t = t.Underlying(); !t.HasBounds() {
		return nil
	}
	if t.Decl != nil {
		return []jen.Code{returnError(jen.Id("check" + t.Decl.GoName).Call(jen.Id("&" + target)))}
	}
	if t.Spec.Kind != spec.Array && t.Spec.Len > 0 {
		statements = append(statements, returnError(jen.Qual(wirePath, "CheckLen").Call(jen.Lit(what), jen.Len(jen.Id(target)), jen.Lit(t.Spec.Len))))
	}
	if t.Elem != nil && t.Elem.HasBounds() {
		statements = append(statements, forEach(target, depth, func(item string) []jen.Code {
			return checkBounds(item, "an element of "+what, t.Elem, depth+1)
		}))
	}
	return statements
}
