package chart

import (
	"fmt"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// check asks its questions of a machine that has been read without a mistake.
func (c *Chart) check(list *diag.List) {
	a := c.analyse()
	a.checkReach(list)
	a.checkShadows(list)
	a.checkEvents(list)
	a.checkPromises(list)
	a.checkFailures(list)
}

func (a *analysis) checkReach(list *diag.List) {
	for _, state := range a.States {
		if a.reached[state] || state.Parent != nil && !a.reached[state.Parent] {
			continue
		}
		d := list.Warnf(state.Pos(), "state %q cannot be reached", state).
			Hintf("give another state a transition to it, or remove it; only the first of its siblings is entered by itself")
		leadsIn := func(t *Transition) bool { return t.Target != nil && state.Holds(t.Target) && !state.Holds(t.Source) }
		if i := slices.IndexFunc(a.Transitions, leadsIn); i >= 0 {
			d.Note(a.Transitions[i].Pos, "this leads there, but is never taken")
		}
	}
}

func (a *analysis) checkShadows(list *diag.List) {
	for _, t := range a.Transitions {
		shadow := a.shadowOf(t)
		if shadow == nil {
			continue
		}
		d := list.Warnf(t.Pos, "this transition of %s on %q is never taken: an earlier one always shadows it", t.Source, t.Cause())
		switch {
		case shadow.Timer != t.Timer:
			d.Note(shadow.Pos, "this leaves the state first").Hintf("make this one shorter, give the other a guard, or remove one")
		case shadow.Source != t.Source:
			d.Note(shadow.Pos, "every state within %s answers it first, as %s does here", t.Source, shadow.Source).
				Hintf("give one of theirs a guard, or remove this one")
		case shadow.Guard != nil:
			d.Note(shadow.Pos, "this comes first, and has the same guard").Hintf("give one another guard, or join the two")
		default:
			d.Note(shadow.Pos, "this comes first, and has no guard").Hintf("put the one without a guard last")
		}
	}
}

func (a *analysis) checkEvents(list *diag.List) {
	for _, event := range a.Events {
		promised := slices.ContainsFunc(a.promises, func(p promise) bool { return p.event == event })
		if event.Kind == Raised && !promised && len(a.Answers(event)) == 0 {
			list.Warnf(event.Declared.Pos(), "nothing handles the event %q", event.Declared).
				Hintf("give a state on: {%s: STATE}, or remove it", event.Declared)
		}
	}
}

// checkPromises asks only of innermost states, since a machine is always in one of them.
func (a *analysis) checkPromises(list *diag.List) {
	for _, p := range a.promises {
		lacking := slices.DeleteFunc(slices.Clone(a.leaves), func(leaf *State) bool {
			return covering(a.options[leaf].answers(p.event), p.member, nil) != nil
		})
		if len(lacking) == 0 {
			continue
		}
		name := p.event.NameFor(p.member)
		d := list.Errorf(p.pos, "%q is not always handled: there is no unguarded transition for it in %s", name, nameStates(lacking)).
			Hintf("write on: {%s: STATE} there or in a state around; {%[1]s: {}} says that it needs no answer", name)
		for _, leaf := range lacking[:min(len(lacking), maxNotes)] {
			if guarded := a.options[leaf].answers(p.event); len(guarded) > 0 {
				d.Note(guarded[0].Pos, "in %s, this does not always apply", leaf)
			} else {
				d.Note(leaf.Pos(), "%s is declared here", leaf)
			}
		}
	}
}

const maxNotes = 5

// checkFailures looks for states that wait for a goal's success, and would wait for ever after any other outcome.
func (a *analysis) checkFailures(list *diag.List) {
	for _, success := range a.Transitions {
		if success.Event == nil || success.Event.Kind != Succeeded || success.Target == nil {
			continue
		}
		failure := &Event{Kind: Failed, Port: success.Event.Port}
		stuck := slices.DeleteFunc(success.Source.Leaves(), func(leaf *State) bool {
			return a.options[leaf].shadows[success] != nil || a.hasWayOut(leaf, a.EventOf(Failed, failure.Port.Name), success.Member)
		})
		if len(stuck) > 0 {
			list.Warnf(success.Pos, "%s leads on, but there is no way out of %s on %s", success.Cause(), nameStates(stuck), failure.NameFor(success.Member)).
				Hintf("a goal can be rejected, aborted or lost; write %s: STATE here or in a state around", failure.NameFor(success.Member))
		}
	}
}

// hasWayOut reports whether an event can lead out of an innermost state, for one member of a bank or for each.
func (a *analysis) hasWayOut(leaf *State, event *Event, member string) bool {
	if event == nil {
		return false
	}
	var exits []*Transition
	for _, t := range a.options[leaf].answers(event) {
		if t.Target != nil {
			exits = append(exits, &Transition{Event: event, Member: t.Member})
		}
	}
	return covering(exits, member, nil) != nil
}

func nameStates(states []*State) string {
	names := make([]string, len(states))
	for i, state := range states {
		names[i] = state.String()
	}
	if len(names) == 1 {
		return "the state " + names[0]
	}
	return fmt.Sprintf("the states %s and %s", strings.Join(names[:len(names)-1], ", "), names[len(names)-1])
}
