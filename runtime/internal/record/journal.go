package record

import (
	"strings"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
)

// Times are int64 nanoseconds here, since builtin_interfaces/Time cannot hold every stamp.
var (
	journalSchema = mcap.Schema{Name: "robogen_msgs/msg/Activation", Encoding: ros2msg.Encoding, Data: strings.Join([]string{
		`uint8 ACTIVATION=0
uint8 START=1
uint8 STOP=2
uint8 SERVE=3
uint8 TUNE=4
uint8 MISSED=5
uint8 STILL_MISSED=6
uint8 ACCEPT=7
uint8 CANCEL=8
uint8 FEEDBACK=9
uint8 DONE=10
uint8 TIMER=11
uint8 HALT=12
uint8 EFFECT_FAILED=13
uint8 NEXT_TIMER=14
uint8 TRANSFORMS=15
string instance
uint8 kind
uint64 number
int64 stamp
int64 now
bool now_read
bool ticked
string name
string value
string error
robogen_msgs/Taken[] taken
robogen_msgs/Call[] calls
bool[] connected
robogen_msgs/Wrote[] wrote
`,
		"robogen_msgs/Taken\nstring port\nstring source\nuint64 seq\nint64 stamp\n",
		"robogen_msgs/Call\nuint8 ANSWERED=0\nuint8 TIMEOUT=1\nuint8 UNAVAILABLE=2\nuint8 REFUSED=3\nuint8 outcome\nstring error\nrobogen_msgs/Taken reply\n",
		"robogen_msgs/Wrote\nstring port\nuint64 first\nuint64 count\n",
	}, strings.Repeat("=", 80)+"\nMSG: ")}

	dropsSchema = mcap.Schema{Name: "robogen_msgs/msg/Dropped", Encoding: ros2msg.Encoding, Data: "string topic\nuint64 count\n"}
)

// coder is an encoder or a decoder, so that the layout of an entry is written down once.
type coder struct {
	e *cdr.Encoder
	d *cdr.Decoder
}

func number[T cdr.Number](c coder, v *T) {
	if c.e != nil {
		cdr.Put(c.e, *v)
	} else {
		cdr.Get(c.d, v)
	}
}

func (c coder) text(v *string) {
	if c.e != nil {
		cdr.PutString(c.e, *v)
	} else {
		cdr.GetString(c.d, v, 0)
	}
}

func (c coder) flag(v *bool) {
	if c.e != nil {
		cdr.PutBool(c.e, *v)
	} else {
		cdr.GetBool(c.d, v)
	}
}

func list[T any](c coder, items *[]T, leastSize int, each func(coder, *T)) {
	if c.e != nil {
		cdr.PutLen(c.e, len(*items))
	} else {
		cdr.GetLen(c.d, items, leastSize, 0)
	}
	for i := range *items {
		each(c, &(*items)[i])
	}
}

func (c coder) taken(t *journal.Taken) {
	c.text(&t.Port)
	c.text(&t.Source)
	number(c, &t.Seq)
	number(c, &t.Stamp)
}

func (c coder) call(call *journal.Call) {
	number(c, &call.Outcome.Kind)
	c.text(&call.Outcome.Text)
	c.taken(&call.Reply)
}

func (c coder) wrote(w *journal.Wrote) {
	c.text(&w.Port)
	number(c, &w.First)
	number(c, &w.Count)
}

func (c coder) entry(instance *string, e *journal.Entry) {
	c.text(instance)
	number(c, &e.Kind)
	number(c, &e.Number)
	number(c, &e.Stamp)
	number(c, &e.Now)
	c.flag(&e.NowRead)
	c.flag(&e.Ticked)
	c.text(&e.Name)
	c.text(&e.Value)
	c.text(&e.Error)
	list(c, &e.Taken, 24, coder.taken)
	list(c, &e.Calls, 29, coder.call)
	list(c, &e.Answers, 1, coder.flag)
	list(c, &e.Wrote, 20, coder.wrote)
}

// ReadEntry decodes a message of JournalTopic.
func ReadEntry(payload []byte) (instance string, e *journal.Entry, err error) {
	d, e := new(cdr.Decoder), new(journal.Entry)
	d.Reset(payload)
	coder{d: d}.entry(&instance, e)
	return instance, e, d.Err()
}

// ReadDrops decodes a message of DropsTopic: how many more messages of a topic are missing.
func ReadDrops(payload []byte) (topic string, count uint64) {
	var d cdr.Decoder
	d.Reset(payload)
	cdr.GetString(&d, &topic, 0)
	return topic, cdr.Next[uint64](&d)
}
