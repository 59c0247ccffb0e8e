// Package rostype gives robogen's types the names and the hashes by which ROS 2 knows them.
package rostype

import (
	"fmt"
	"strings"

	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Message is the type of a topic, or of one half of a service.
type Message struct {
	Name string // such as "sensor_msgs/msg/LaserScan"
	Hash string // "RIHS01_" and 64 hexadecimal digits
}

// Service is the type of a service.
type Service struct {
	Name              string // such as "std_srvs/srv/SetBool"
	Request, Response Message
}

// Action is the type of an action, with those of the services and topics that carry it.
type Action struct {
	Name                            string // such as "nav2_msgs/action/NavigateToPose"
	SendGoal, CancelGoal, GetResult Service
	Feedback, Status                Message
	// Result is needed to align a result anew, since it travels after a single byte.
	Result *spec.Type
}

// MessageOf returns a type as a recording spells it. model names the package of the model's own types.
func MessageOf(model string, t *spec.Type) Message {
	d := definitions{}
	name, text := d.render(model, t)
	d.define(name, text)
	return d.message(name)
}

// ServiceOf returns the type of a service. Each half has the fields of its struct, or else the one field "data".
func ServiceOf(model string, request *spec.Type, s *spec.Service) Service {
	d := definitions{}
	name := interfaceName(model, "srv", s.Name)
	d.definePart(model, name+"_Request", request)
	d.definePart(model, name+"_Response", s.Response)
	return d.service(name)
}

// ActionOf returns the type of an action, whose parts are made as those of a service are.
func ActionOf(model string, goal *spec.Type, s *spec.Service) Action {
	d := definitions{}
	name := interfaceName(model, "action", s.Name)
	d.definePart(model, name+"_Goal", goal)
	d.definePart(model, name+"_Result", s.Response)
	d.definePart(model, name+"_Feedback", s.Action.Feedback)
	d.defineCarriers(name)
	result := s.Response
	if result == nil {
		result = spec.None()
	}
	return Action{
		Name:     name,
		SendGoal: d.service(name + "_SendGoal"), CancelGoal: d.service(cancelGoal), GetResult: d.service(name + "_GetResult"),
		Feedback: d.message(name + "_FeedbackMessage"), Status: d.message(goalStatusArray),
		Result: result,
	}
}

const (
	cancelGoal      = "action_msgs/srv/CancelGoal"
	goalStatusArray = "action_msgs/msg/GoalStatusArray"
)

// defineCarriers adds the messages in which an action's parts travel.
func (d definitions) defineCarriers(action string) {
	const id, stamp = "unique_identifier_msgs/UUID goal_id\n", "builtin_interfaces/Time stamp\n"
	d.define("unique_identifier_msgs/msg/UUID", "uint8[16] uuid")
	d.define("builtin_interfaces/msg/Time", "int32 sec\nuint32 nanosec")
	d.define("action_msgs/msg/GoalInfo", id+stamp)
	d.define("action_msgs/msg/GoalStatus", "action_msgs/GoalInfo goal_info\nint8 status")
	d.define(goalStatusArray, "action_msgs/GoalStatus[] status_list")
	d.define(cancelGoal+"_Request", "action_msgs/GoalInfo goal_info")
	d.define(cancelGoal+"_Response", "int8 return_code\naction_msgs/GoalInfo[] goals_canceling")
	d.define(action+"_SendGoal_Request", id+action+"_Goal goal")
	d.define(action+"_SendGoal_Response", "bool accepted\n"+stamp)
	d.define(action+"_GetResult_Request", id)
	d.define(action+"_GetResult_Response", "int8 status\n"+action+"_Result result")
	d.define(action+"_FeedbackMessage", id+action+"_Feedback feedback")
}

func (d definitions) definePart(model, name string, t *spec.Type) {
	switch {
	case t == nil:
		t = spec.None()
	case t.Kind != spec.Struct:
		t = &spec.Type{Kind: spec.Struct, Name: name, Fields: []spec.Field{{Name: "data", Type: t}}}
	}
	_, text := d.render(model, t)
	d.define(name, text)
}

func (d definitions) service(name string) Service {
	return Service{Name: name, Request: d.message(name + "_Request"), Response: d.message(name + "_Response")}
}

// interfaceName returns the full name of a service or an action: that of a message so named, in another folder.
func interfaceName(model, folder, name string) string {
	message, _ := ros2msg.Render(model, &spec.Type{Kind: spec.Struct, Name: name})
	return strings.Replace(message, "/msg/", "/"+folder+"/", 1)
}

// partFolders says where the parts of services and actions lie, which a model may use as messages.
var partFolders = map[string]string{"Request": "srv", "Response": "srv", "Goal": "action", "Result": "action", "Feedback": "action"}

// fullName puts the folder into a name such as "std_msgs/Header".
func fullName(name string) string {
	pkg, message, _ := strings.Cut(name, "/")
	if strings.Contains(message, "/") {
		return name
	}
	folder := "msg"
	if _, part, _ := strings.Cut(message, "_"); partFolders[part] != "" {
		folder = partFolders[part]
	}
	return fmt.Sprintf("%s/%s/%s", pkg, folder, message)
}
