package ros2

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/dynamic"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

type verdict struct {
	success bool
	message string
}

var (
	verdictType = wire.Type[verdict]{
		Spec: &spec.Type{Kind: spec.Struct, Name: "Verdict", Fields: []spec.Field{
			{Name: "success", Type: wire.Bool.Spec}, {Name: "message", Type: wire.String.Spec},
		}},
		Encode: func(e *cdr.Encoder, v *verdict) {
			cdr.PutBool(e, v.success)
			cdr.PutString(e, v.message)
		},
		Decode: func(d *cdr.Decoder, v *verdict) {
			cdr.GetBool(d, &v.success)
			cdr.GetString(d, &v.message, 0)
		},
	}
	halve = wire.NewService("Halve", wire.Float64, wire.Float64)
	check = wire.NewService("Check", wire.Float64, verdictType)

	errNegative = errors.New("it is negative")
)

func serviceType[Req, Resp any](s wire.Service[Req, Resp]) rostype.Service {
	return rostype.ServiceOf(model, s.Request.Spec, &spec.Service{Name: s.Name, Response: s.Response.Spec})
}

// provider halves a number, or takes two seconds to check one. It refuses one that is negative.
func (l *lab) provider(s *wire.Scope) {
	s.Leaf("Provider", new(code), func() {})
	wire.Provide(s, "halve", halve, "Halve", func(x float64) (float64, error) {
		l.did.add("halve %v", x)
		if x < 0 {
			return 0, errNegative
		}
		return x / 2, nil
	})
	wire.Provide(s, "check", check, "Check", func(x float64) (verdict, error) {
		if x < 0 {
			return verdict{true, "ignored"}, errNegative
		}
		time.Sleep(2 * time.Second)
		return verdict{true, "fine"}, nil
	})
}

// caller returns what calls a service of the program, and notes the response in heard.
func caller[Resp any](l *lab, name string, s wire.Service[float64, Resp]) func(request []byte) {
	client, err := l.ros.Client(name, serviceType(s))
	require.NoError(l, err)
	return func(request []byte) {
		client.Call(request, 10*time.Second, func(reply []byte, err error) {
			if err != nil {
				l.heard.add("timeout: %v", errors.Is(err, rosnode.ErrTimeout))
			} else {
				l.heard.add("%v", decode(s.Response, reply))
			}
		})
	}
}

func TestROSCallsAServiceAndHearsOfAnErrorWhereItCan(t *testing.T) {
	inLab(t, func(l *lab) {
		r := l.start(l.provider, "connections: [/halve -> halve, /check -> check]", "--stats")
		askHalve, askCheck := caller(l, "/halve", halve), caller(l, "/check", check)
		for _, x := range []float64{8, -1, 6} {
			askHalve(encode(wire.Float64, x))
		}
		time.Sleep(time.Minute)
		assert.Equal(t, []string{"4", "3", "timeout: true"}, l.heard.take())

		askCheck(encode(wire.Float64, 1))
		askCheck(encode(wire.Float64, -1))
		askCheck(encode(wire.Uint8, 1))
		time.Sleep(time.Minute)
		assert.Equal(t, []string{"{true fine}", "{false it is negative}", "{false the payload is too short}"}, l.heard.take())

		output := r.stop()
		assert.Zero(t, r.status)
		assert.Regexp(t, `WARN.*gets no response.*ros_name=/halve error="it is negative"`, output)
		assert.Contains(t, output, "/halve service server halve 1 2 1 (failed 1)\n")
		assert.Contains(t, output, "/check service server check 1 1 2 (failed 1, malformed 1)\n")
	})
}

func TestAConnectionCanAskForAZeroResponseInPlaceOfSilence(t *testing.T) {
	inLab(t, func(l *lab) {
		r := l.start(l.provider, "connections: [{from: /halve, to: halve, on_failure: zero}]", "--stats")
		ask := caller(l, "/halve", halve)
		ask(encode(wire.Float64, -1))
		ask(encode(wire.Float64, 6))
		l.settle()
		assert.Equal(t, []string{"0", "3"}, l.heard.take())
		assert.Regexp(t, `(?s)WARN.*gets a zero response.*\(failed 1\)`, r.stop())
	})
}

func TestRequestsThatWaitAtTheEndAreRefused(t *testing.T) {
	inLab(t, func(l *lab) {
		r := l.start(l.provider, "connections: [/check -> check]", "--stats")
		ask := caller(l, "/check", check)
		for range 20 {
			ask(encode(wire.Float64, 1))
		}
		l.settle()
		assert.Contains(t, r.stop(), "/check service server check 1 1 19 (stopped 19)\n")
		l.settle()
		want := append([]string{"{true fine}"}, slices.Repeat([]string{"{false the program is ending}"}, 19)...)
		assert.Equal(t, want, l.heard.take())
	})
}

// asker has ROS halve each number that it gets, and writes the answer.
func (l *lab) asker(s *wire.Scope) {
	s.Leaf("Asker", new(code), func() {})
	port, out := wire.Require(s, "halve", halve), wire.Output(s, "out", wire.Float64)
	wire.Input(s, "in", wire.Float64, "OnIn", func(msg *rt.Msg[float64]) error {
		half, err := port.Call(msg.Data)
		switch {
		case errors.Is(err, rt.ErrUnavailable):
			l.did.add("unavailable")
		case errors.Is(err, rt.ErrTimeout):
			l.did.add("timeout")
		case errors.Is(err, rt.ErrProvider):
			l.did.add("provider")
		default:
			l.did.add("%v", half)
		}
		out.Write(half)
		return nil
	})
}

const asking = "connections: [/in -> in, {from: halve, to: /halve, timeout: 2s}]"

// serveHalve does not answer 0, and answers a negative number with nonsense.
func (l *lab) serveHalve() {
	_, err := l.ros.Serve("/halve", serviceType(halve), func(r *rosnode.Request) {
		switch x := decode(wire.Float64, r.Payload); {
		case x < 0:
			r.Reply(encode(wire.String, fmt.Sprint("this is no half of ", x)))
		case x > 0:
			r.Reply(encode(wire.Float64, x/2))
		}
	})
	require.NoError(l, err)
}

func TestALeafCallsROS(t *testing.T) {
	inLab(t, func(l *lab) {
		write := l.publisher("/in", wire.Float64.Spec, rosnode.Default)
		l.start(l.asker, asking, "")
		l.settle()
		write(encode(wire.Float64, 2))
		time.Sleep(3 * time.Second)
		write(encode(wire.Float64, 4))
		time.Sleep(time.Second)
		l.serveHalve() // within that call's timeout
		for _, x := range []float64{0, -1, 6} {
			write(encode(wire.Float64, x))
		}
		time.Sleep(5 * time.Second)
		assert.Equal(t, []string{"unavailable", "2", "timeout", "provider", "3"}, l.did.take())
	})
}

func TestAFailureIsZeroButForItsMessage(t *testing.T) {
	fields := []spec.Field{{Name: "none", Type: spec.None()}, {Name: "success", Type: wire.Bool.Spec}}
	for _, kind := range spec.Primitives {
		fields = append(fields, spec.Field{Name: "a_" + string(kind), Type: &spec.Type{Kind: kind}}, spec.Field{Name: "b_" + string(kind), Type: wire.Uint8.Spec})
	}
	fields = append(fields,
		spec.Field{Name: "list", Type: wire.List(wire.Float64).Spec},
		spec.Field{Name: "pair", Type: &spec.Type{Kind: spec.Array, Len: 2, Elem: readingType.Spec}},
		spec.Field{Name: "message", Type: wire.BoundedString(3).Spec})
	response := &spec.Type{Kind: spec.Struct, Name: "Everything", Fields: fields}
	require.True(t, tellsFailure(response))
	text, err := dynamic.JSON{}.Append(nil, response, failureResponse(response, errors.New("noël")))
	require.NoError(t, err)
	assert.Contains(t, string(text), `"success":false`)
	assert.Contains(t, string(text), `"message":"no"}`)
}

func TestOtherCustomsOfReportingAFailureAreFollowed(t *testing.T) {
	response := &spec.Type{Kind: spec.Struct, Fields: []spec.Field{{Name: "ok", Type: wire.Bool.Spec}, {Name: "status_message", Type: wire.String.Spec}}}
	assert.True(t, tellsFailure(response))
	assert.Equal(t, verdict{false, "a b"}, decode(verdictType, failureResponse(response, errors.New("a\x00b"))))
	assert.False(t, tellsFailure(wire.Bool.Spec), "false may be a true answer")
}
