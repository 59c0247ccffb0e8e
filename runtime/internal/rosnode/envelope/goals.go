package envelope

import "github.com/robogen/robogen/runtime/cdr"

// Status is the state of a goal, as action_msgs/GoalStatus numbers it.
type Status int8

// The states of a goal.
const (
	Unknown Status = iota
	Accepted
	Executing
	Canceling
	Succeeded
	Canceled
	Aborted
)

// Ended reports whether a goal in this state has a result.
func (s Status) Ended() bool { return s >= Succeeded && s <= Aborted }

// CancelCode is the answer to a request to cancel.
type CancelCode int8

// The codes of action_msgs/CancelGoal.
const (
	CancelAccepted CancelCode = iota
	CancelRejected
	CancelUnknownGoal
	CancelGoalEnded
)

// GoalInfo is a goal's ID, and when it was accepted, in nanoseconds since 1970.
type GoalInfo struct {
	ID    GoalID
	Stamp int64
}

// GoalStatus is one entry of an action's status.
type GoalStatus struct {
	GoalInfo
	Status Status
}

const goalInfoSize = prefixSize + 8

func (g GoalInfo) put(e *cdr.Encoder) {
	cdr.PutAll(e, g.ID[:])
	cdr.PutTime(e, g.Stamp)
}

func (g *GoalInfo) get(d *cdr.Decoder) {
	cdr.GetAll(d, g.ID[:])
	cdr.GetTime(d, &g.Stamp)
}

func encode(put func(*cdr.Encoder)) []byte {
	var e cdr.Encoder
	e.Begin()
	put(&e)
	return e.Bytes
}

func decode(payload []byte, get func(*cdr.Decoder)) error {
	var d cdr.Decoder
	d.Reset(payload)
	get(&d)
	return d.Finish()
}

// Verdict returns the response of send_goal.
func Verdict(accepted bool, stamp int64) []byte {
	return encode(func(e *cdr.Encoder) {
		cdr.PutBool(e, accepted)
		cdr.PutTime(e, stamp)
	})
}

// ReadVerdict is the reverse of Verdict.
func ReadVerdict(response []byte) (accepted bool, stamp int64, err error) {
	err = decode(response, func(d *cdr.Decoder) {
		cdr.GetBool(d, &accepted)
		cdr.GetTime(d, &stamp)
	})
	return accepted, stamp, err
}

// ResultRequest returns the request of get_result, which CutGoalID reads.
func ResultRequest(id GoalID) []byte {
	return encode(func(e *cdr.Encoder) { cdr.PutAll(e, id[:]) })
}

// CancelRequest returns the request of cancel_goal.
func CancelRequest(which GoalInfo) []byte { return encode(which.put) }

// ReadCancelRequest is the reverse of CancelRequest.
func ReadCancelRequest(request []byte) (which GoalInfo, err error) {
	err = decode(request, which.get)
	return which, err
}

// CancelResponse returns the response of cancel_goal.
func CancelResponse(code CancelCode, canceling []GoalInfo) []byte {
	return encode(func(e *cdr.Encoder) {
		cdr.Put(e, code)
		cdr.PutLen(e, len(canceling))
		for _, goal := range canceling {
			goal.put(e)
		}
	})
}

// StatusList returns a sample of an action's status.
func StatusList(goals []GoalStatus) []byte {
	return encode(func(e *cdr.Encoder) {
		cdr.PutLen(e, len(goals))
		for _, goal := range goals {
			goal.put(e)
			cdr.Put(e, goal.Status)
		}
	})
}

// ReadStatusList is the reverse of StatusList.
func ReadStatusList(sample []byte) (goals []GoalStatus, err error) {
	err = decode(sample, func(d *cdr.Decoder) {
		cdr.GetLen(d, &goals, goalInfoSize+1, 0)
		for i := range goals {
			goals[i].get(d)
			cdr.Get(d, &goals[i].Status)
		}
	})
	return goals, err
}
