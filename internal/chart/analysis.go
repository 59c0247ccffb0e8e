package chart

import "slices"

// options are the transitions that are tried while a machine is in one innermost state.
type options struct {
	// live are those that can be taken there, from the inside out.
	live []*Transition
	// shadows holds, for each of the others, the one that is taken in its place.
	shadows map[*Transition]*Transition
}

func optionsIn(leaf *State) options {
	o := options{shadows: map[*Transition]*Transition{}}
	type trigger struct {
		event *Event
		timer *Timer
	}
	tried := map[trigger][]*Transition{}
	for _, state := range leaf.Lineage() {
		for _, t := range state.Transitions {
			key := trigger{t.Event, t.Timer}
			shadow := covering(tried[key], t.Member, t.Guard)
			if shadow == nil && t.Timer != nil {
				shadow = t.Timer.cutShortBy()
			}
			if shadow != nil {
				o.shadows[t] = shadow
				continue
			}
			tried[key] = append(tried[key], t)
			o.live = append(o.live, t)
		}
	}
	return o
}

// answers returns the live transitions of an event.
func (o options) answers(event *Event) []*Transition {
	return slices.DeleteFunc(slices.Clone(o.live), func(t *Transition) bool { return t.Event != event })
}

// covering returns one of an event's transitions that is sure to be taken when it happens to a member of a bank, or to
// any for "", and a guard holds. It returns nil where the event may pass them all.
func covering(transitions []*Transition, member string, guard *Name) *Transition {
	members := map[string]bool{}
	for _, t := range transitions {
		if t.Guard != nil && t.Guard != guard {
			continue
		}
		members[t.Member] = true
		if t.Member == "" || t.Member == member || member == "" && len(members) == t.Event.Port.Keys.Len() {
			return t
		}
	}
	return nil
}

// cutShortBy returns the transition by which an earlier timer always leaves the state, or nil.
func (t *Timer) cutShortBy() *Transition {
	for _, state := range t.State.Lineage() {
		for _, other := range state.Timers {
			earlier := other.Length < t.Length || other.Length == t.Length && state == t.State && other.Index < t.Index
			if exit := other.sureExit(); other.Length > 0 && earlier && exit != nil {
				return exit
			}
		}
	}
	return nil
}

// sureExit returns the unguarded transition of a timer that leaves its state whatever the guards say, or nil.
func (t *Timer) sureExit() *Transition {
	for _, transition := range t.Transitions {
		if transition.Target == nil {
			break
		}
		if transition.Guard == nil {
			return transition
		}
	}
	return nil
}

// analysis is what a machine can do, if every guard may say either.
type analysis struct {
	*Chart
	leaves  []*State
	options map[*State]options
	reached map[*State]bool
}

func (c *Chart) analyse() *analysis {
	a := &analysis{Chart: c, options: map[*State]options{}, reached: map[*State]bool{}}
	for _, state := range c.States {
		if state.Innermost() {
			a.leaves = append(a.leaves, state)
			a.options[state] = optionsIn(state)
		}
	}
	a.reach(c.Top[0])
	return a
}

// reach enters a state. Resuming leads nowhere new.
func (a *analysis) reach(target *State) {
	for !target.Innermost() {
		target = target.Children[0]
	}
	if a.reached[target] {
		return
	}
	for _, state := range target.Lineage() {
		a.reached[state] = true
	}
	for _, t := range a.options[target].live {
		if t.Target != nil {
			a.reach(t.Target)
		}
	}
}

// shadowOf returns a transition that is taken in the place of one that never is, or else nil.
func (a *analysis) shadowOf(t *Transition) *Transition {
	leaves := t.Source.Leaves()
	if slices.ContainsFunc(leaves, func(leaf *State) bool { return a.options[leaf].shadows[t] == nil }) {
		return nil
	}
	return a.options[leaves[0]].shadows[t]
}
