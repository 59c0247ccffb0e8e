package rostype

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// parse reads a type from the texts of .msg files: its own, and then each other's name and text.
func parse(t *testing.T, name, text string, others ...string) *spec.Type {
	for i := 0; i < len(others); i += 2 {
		text += "\n" + strings.Repeat("=", 80) + "\nMSG: " + others[i] + "\n" + others[i+1]
	}
	parsed, err := ros2msg.Parse(name, strings.ReplaceAll(text, "; ", "\n"))
	require.NoError(t, err)
	return parsed
}

// The hashes in these tests are those that ROS 2 Jazzy's own build gives the types.
func TestHashesOfMessages(t *testing.T) {
	const header = "builtin_interfaces/Time stamp; string frame_id"
	const xyz = "float64 x; float64 y; float64 z"
	for hash, typ := range map[string]*spec.Type{
		"df668c740482bbd48fb39d76a70dfd4bd59db1288021743503259e948f6b1a18": {Kind: spec.String},
		"b106235e25a4c5ed35098aa0a61a3ee9c9b18d197f398b0e4206cea9acf9c197": {Kind: spec.Time},
		"20b625256f32d5dbc0d04fee44f43c41e51c70d3502f84b4a08e7a9c26a96312": spec.None(),
		"3cc97dc7fb7502f8714462c526d369e35b603cfc34d946e3f2eda2766dfec6e0": parse(t, "nav_msgs/msg/Odometry",
			"std_msgs/Header header; string child_frame_id; geometry_msgs/PoseWithCovariance pose; geometry_msgs/TwistWithCovariance twist",
			"std_msgs/Header", header, "geometry_msgs/PoseWithCovariance", "Pose pose; float64[36] covariance",
			"geometry_msgs/TwistWithCovariance", "Twist twist; float64[36] covariance", "geometry_msgs/Pose", "Point position; Quaternion orientation",
			"geometry_msgs/Twist", "Vector3 linear; Vector3 angular", "geometry_msgs/Point", xyz, "geometry_msgs/Vector3", xyz,
			"geometry_msgs/Quaternion", xyz+"; float64 w 1"),
		"52175dbfda6c51153101d33d2a9da05743f66f02d5ab2ca9ec4709b46b73d704": parse(t, "rcl_interfaces/msg/ParameterDescriptor",
			"string name; uint8 type; string description; string additional_constraints; bool read_only false; bool dynamic_typing false; "+
				"FloatingPointRange[<=1] floating_point_range; IntegerRange[<=1] integer_range",
			"rcl_interfaces/FloatingPointRange", "float64 from_value; float64 to_value; float64 step",
			"rcl_interfaces/IntegerRange", "int64 from_value; int64 to_value; uint64 step"),
		"043e627780fcad87a22d225bc2a037361dba713fca6a6b9f4b869a5aa0393204": parse(t, "rcl_interfaces/msg/ParameterEvent",
			"builtin_interfaces/Time stamp; string node; Parameter[] new_parameters; Parameter[] changed_parameters; Parameter[] deleted_parameters",
			"rcl_interfaces/Parameter", "string name; ParameterValue value",
			"rcl_interfaces/ParameterValue", "uint8 type; bool bool_value; int64 integer_value; float64 double_value; string string_value; "+
				"byte[] byte_array_value; bool[] bool_array_value; int64[] integer_array_value; float64[] double_array_value; string[] string_array_value"),
	} {
		assert.Equal(t, "RIHS01_"+hash, MessageOf("rover", typ).Hash, "%s", typ)
	}
}

// wholeService returns the hash of a service as such, which is published more widely than those of its halves, and covers them.
func wholeService(d definitions, name string) string {
	d.define("builtin_interfaces/msg/Time", "int32 sec\nuint32 nanosec")
	d.define("service_msgs/msg/ServiceEventInfo", "uint8 event_type\nbuiltin_interfaces/Time stamp\nchar[16] client_gid\nint64 sequence_number")
	d.define(name+"_Event", "service_msgs/ServiceEventInfo info\n"+name+"_Request[<=1] request\n"+name+"_Response[<=1] response")
	d.define(name, name+"_Request request_message\n"+name+"_Response response_message\n"+name+"_Event event_message")
	return d.message(name).Hash
}

func TestHashesOfAService(t *testing.T) {
	const name = "example_interfaces/srv/AddTwoInts"
	request := parse(t, "example_interfaces/AddTwoInts_Request", "int64 a; int64 b")
	response := parse(t, "example_interfaces/AddTwoInts_Response", "int64 sum")
	d := definitions{}
	d.definePart("rover", name+"_Request", request)
	d.definePart("rover", name+"_Response", response)
	assert.Equal(t, "RIHS01_e118de6bf5eeb66a2491b5bda11202e7b68f198d6f67922cf30364858239c81a", wholeService(d, name))
	assert.Equal(t, d.service(name), ServiceOf("rover", request, &spec.Service{Name: "example_interfaces/AddTwoInts", Response: response}))
	assert.Equal(t, d.service(name).Request, MessageOf("rover", request), "a half that is used as a message")
}

func TestHashesOfAnAction(t *testing.T) {
	const short, name = "action_tutorials_interfaces/Fibonacci", "action_tutorials_interfaces/action/Fibonacci"
	goal := parse(t, short+"_Goal", "int32 order")
	result := parse(t, short+"_Result", "int32[] sequence")
	feedback := parse(t, short+"_Feedback", "int32[] partial_sequence")
	action := ActionOf("rover", goal, &spec.Service{Name: short, Response: result, Action: &spec.Action{Feedback: feedback}})
	assert.Equal(t, name, action.Name)
	assert.Equal(t, Message{name + "_FeedbackMessage", "RIHS01_50fc26b9cac313652ecbeab3adf9b5414d59fd4d4d5f9058ddcc7525169927f1"}, action.Feedback)
	assert.Equal(t, "RIHS01_6c1684b00f177d37438febe6e709fc4e2b0d4248dca4854946f9ed8b30cda83e", action.Status.Hash)
	assert.Equal(t, "RIHS01_3d3c84653c1f96918086887e1dcb236faec88b81a5b14fd4cf4840065bcdf8af", action.CancelGoal.Request.Hash)
	assert.Equal(t, "RIHS01_35e682cf3f510e83c70a82a4aac888496dedee56773bf9d8e5e0aa81f9e1c960", action.CancelGoal.Response.Hash)

	d := definitions{}
	d.definePart("rover", name+"_Goal", goal)
	d.definePart("rover", name+"_Result", result)
	d.defineCarriers(name)
	assert.Equal(t, "RIHS01_a0603060ed69fe2dfbd1a6f3b982a1749957ef346e4a4d2b311a05e305ec37bb", wholeService(d, name+"_SendGoal"))
	assert.Equal(t, "RIHS01_8b47e383f1e31f6d8df6417ab54957e7d5ea24dad315646ad711ac3fdea81d58", wholeService(d, name+"_GetResult"))
	assert.Equal(t, d.service(name+"_SendGoal"), action.SendGoal)
	assert.Equal(t, d.service(name+"_GetResult"), action.GetResult)
}

func TestAModelsOwnTypeIsHashedAsItIsRecorded(t *testing.T) {
	mode := &spec.Type{Kind: spec.Enum, Name: "Mode", Members: []spec.Member{{Name: "idle"}, {Name: "busy", Value: 1}}}
	row := &spec.Type{Kind: spec.Array, Elem: &spec.Type{Kind: spec.Float32}, Len: 3}
	own := &spec.Type{Kind: spec.Struct, Name: "Report", Fields: []spec.Field{
		{Name: "mode", Type: mode, RenamedFrom: "state"},
		{Name: "rows", Type: &spec.Type{Kind: spec.List, Elem: row, Len: 4}},
		{Name: "age", Type: &spec.Type{Kind: spec.Duration}},
		{Name: "names", Type: &spec.Type{Kind: spec.List, Elem: &spec.Type{Kind: spec.String, Wide: true, Len: 8}}},
	}}
	d := definitions{}
	name, text := d.render("Rover", own)
	d.define(name, text)
	assert.Equal(t, []field{
		{name: "mode", typeID: 6},
		{name: "rows", typeID: 97, capacity: 4, nested: "rover_msgs/msg/Float32Array3"},
		{name: "age", typeID: 1, nested: "builtin_interfaces/msg/Duration"},
		{name: "names", typeID: 166, stringCapacity: 8},
	}, d["rover_msgs/msg/Report"])
	assert.Equal(t, []field{{name: "data", typeID: 58, capacity: 3}}, d["rover_msgs/msg/Float32Array3"])
	assert.Equal(t, d.message("rover_msgs/msg/Report"), MessageOf("Rover", own))

	d.define("rover_msgs/srv/Ask_Request", "float64 data")
	d.define("rover_msgs/srv/Ask_Response", "")
	assert.Equal(t, d.service("rover_msgs/srv/Ask"), ServiceOf("Rover", &spec.Type{Kind: spec.Float64}, &spec.Service{Name: "Ask"}))
}

func TestDDSNames(t *testing.T) {
	assert.Equal(t, "std_srvs::srv::dds_::SetBool_Request_", DDSName("std_srvs/srv/SetBool_Request"))
	assert.Equal(t, "std_srvs/srv/SetBool_Request", FromDDSName("std_srvs::srv::dds_::SetBool_Request_"))
	assert.Equal(t, "Shapes::Circle", FromDDSName("Shapes::Circle"))
}
