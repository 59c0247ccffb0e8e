package chart

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// Leaf is what a machine's transitions can refer to.
type Leaf struct {
	Name    string
	Inputs  []*Port
	Actions []*Port // those that it requires
	Params  []string
	// CheckLength reports a $parameter that is no duration.
	CheckLength func(*Timer)
	// Incomplete means that ports may be missing, so an unknown event is no further mistake.
	Incomplete bool
}

type reader struct {
	rules.Reader
	*Chart
	leaf   Leaf
	states map[string]*State
}

// ReadBehaviour reads the events, effects and transitions, and checks the whole.
func (c *Chart) ReadBehaviour(read rules.Reader, leaf Leaf) {
	failed := read.Mark()
	r := &reader{Reader: read, Chart: c, leaf: leaf, states: map[string]*State{}}
	for _, state := range c.States {
		r.states[state.String()] = state
	}
	r.declareEvents()
	for _, state := range c.States {
		r.readState(state)
	}
	r.readPromises()
	if !c.faulty && !leaf.Incomplete && !failed() {
		c.check(read.List)
	}
}

func (r *reader) readState(s *State) {
	s.Entry = r.readEffects(s.Value.Get("entry"))
	s.Exit = r.readEffects(s.Value.Get("exit"))
	for _, entry := range r.Entries(s.Value.Get("on"), "on") {
		event, member := r.findEvent(entry.Key)
		for _, t := range r.readTransitions(s, entry) {
			t.Event = event
			t.Member = member
		}
	}
	for _, entry := range r.Entries(s.Value.Get("after"), "after") {
		timer := r.readTimer(s, entry.Key)
		timer.Transitions = r.readTransitions(s, entry)
		for _, t := range timer.Transitions {
			t.Timer = timer
		}
	}
}

func (r *reader) readTimer(s *State, key *rules.Node) *Timer {
	timer := &Timer{Index: len(r.Timers), State: s, Key: key}
	r.Timers = append(r.Timers, timer)
	s.Timers = append(s.Timers, timer)
	if strings.HasPrefix(key.Text, "$") {
		r.leaf.CheckLength(timer)
		return timer
	}
	if param, _, _ := strings.Cut(key.Text, "."); slices.Contains(r.leaf.Params, param) && !isDuration(key.Text) {
		r.Errorf(key.Pos, "the key of an after must be a duration or a $parameter, not %q", key.Text).Hintf("did you mean %q?", "$"+key.Text)
		return timer
	}
	length, ok := r.Duration(key, "the key of an after")
	if ok && length <= 0 {
		r.Errorf(key.Pos, "after needs a duration above zero, not %s", key.Text).Hintf("to move on at once, raise an event in the state's entry")
	}
	timer.Length = length
	return timer
}

// isDuration keeps a parameter with a name such as 5s from hiding that length.
func isDuration(text string) bool { return strings.IndexAny(text, "0123456789") == 0 }

// oneOrMore returns the items of a list, or else the node itself.
func oneOrMore(n *rules.Node) []*rules.Node {
	switch {
	case n.Empty():
		return nil
	case n.Kind == rules.Sequence:
		return n.Items
	}
	return []*rules.Node{n}
}

func (r *reader) readTransitions(source *State, entry rules.Entry) (transitions []*Transition) {
	items := oneOrMore(entry.Value)
	if len(items) == 0 || slices.ContainsFunc(items, (*rules.Node).Empty) {
		r.Errorf(entry.Key.Pos, "nothing says what follows %s", entry.Key.Text).
			Hintf("name a state, or write {do: EFFECT}; {} does nothing, and keeps the event from the states around this one")
		return nil
	}
	for _, item := range items {
		t := r.readTransition(item)
		t.Source = source
		t.Index = len(r.Transitions)
		if entry.Value.Kind != rules.Sequence {
			t.Pos = entry.Key.Pos
		}
		r.Transitions = append(r.Transitions, t)
		transitions = append(transitions, t)
	}
	source.Transitions = append(source.Transitions, transitions...)
	return transitions
}

func (r *reader) readTransition(n *rules.Node) *Transition {
	t := &Transition{Pos: n.Pos}
	if n.Kind == rules.Scalar {
		t.Target = r.findState(n)
		return t
	}
	r.Keys(n, "a transition", TransitionKeys...)
	r.Text(n.Get("doc"), "doc")
	t.Guard = r.readGuard(n.Get("if"))
	t.Effects = r.readEffects(n.Get("do"))
	t.Target = r.findState(n.Get("to"))
	return t
}

func (r *reader) readGuard(n *rules.Node) *Name {
	if n == nil {
		return nil
	}
	// YAML takes !low for a tag, which leaves no text.
	if n.Kind == rules.Scalar && (n.Text == "" || strings.ContainsAny(n.Text, " !<>=&|()")) {
		r.Errorf(n.Pos, "a guard names a Go method, and cannot be an expression").
			Hintf("write a name, such as if: low, and put the condition in the method IfLow that is generated for it")
		return nil
	}
	return r.mention(&r.Guards, n, "guard")
}

func (r *reader) readEffects(n *rules.Node) (effects []*Name) {
	for _, item := range oneOrMore(n) {
		if effect := r.mention(&r.Effects, item, "effect"); effect != nil {
			effects = append(effects, effect)
		}
	}
	return effects
}

func (r *reader) findState(n *rules.Node) *State {
	name, ok := r.Text(n, "a state's name")
	if state := r.states[name]; !ok || state != nil || r.faulty {
		return state
	}
	var known []string
	for _, state := range r.States {
		known = append(known, state.String())
	}
	d := r.Errorf(n.Pos, "unknown state %q", name).Suggest(name, "states", known)
	for _, state := range r.States {
		if state.wasCalled(name) {
			hintAtHeir(d, state.String())
		}
	}
	return nil
}

func hintAtHeir(d *diag.Diagnostic, name string) { d.Hintf("it is now called %q", name) }
