package ros2

import (
	"github.com/robogen/robogen/runtime/rules/roslayout"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// refusalOf returns the first reason why no ROS package can define what a port carries, or nil.
func refusalOf(model string, port *spec.Port) *roslayout.Refusal {
	pkg := roslayout.Package(model)
	var set roslayout.Set
	if port.Service == nil {
		set.Add(pkg, port.Type)
		return refusalAmong(set.Messages)
	}
	if refusal := roslayout.RefuseName(roslayout.Name(pkg, port.Service.Name)); refusal != nil {
		return refusal
	}
	for _, t := range carriedTypes(port) {
		if refusal := refusedField(set.Part(pkg, t)); refusal != nil {
			return refusal
		}
	}
	return refusalAmong(set.Messages)
}

func refusalAmong(messages []*roslayout.Message) *roslayout.Refusal {
	seen := map[string]*roslayout.Message{}
	for _, m := range messages {
		key := roslayout.ClashKey(m.Name)
		if other := seen[key]; other != nil {
			return roslayout.Clash(other.Type.String(), m.Type.String())
		}
		seen[key] = m
		if refusal := roslayout.RefuseName(m.Name); refusal != nil {
			return refusal
		}
		if refusal := refusedField(m); refusal != nil {
			return refusal
		}
	}
	return nil
}

func refusedField(m *roslayout.Message) *roslayout.Refusal {
	for i := range m.Fields {
		if refusal := m.RefuseField(i); refusal != nil {
			return refusal
		}
	}
	return nil
}
