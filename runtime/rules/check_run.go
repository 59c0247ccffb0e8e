package rules

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// CheckRun checks that an instance's run settings fit each other and its inputs.
func CheckRun(instance *spec.Instance, diags *diag.List) {
	if instance.Composite {
		checkCompositeRun(instance, diags)
		return
	}
	run, name := instance.Run, instance.Component
	at := func(key string) diag.Pos { return run.Where[key].Or(instance.Pos) }
	inputs, policy := instance.InputNames(), instance.Policy()

	if run.Policy == "" && len(inputs) > 0 && !run.Period.IsZero() {
		diags.Errorf(at("period"), "%s has a period and inputs, so it must name its policy", name).
			Hintf(`add "policy: periodic" to take the inputs at each tick, or another policy to add ticks to it`)
		return
	}
	for _, setting := range []struct {
		key    string
		set    bool
		policy spec.Policy
	}{
		{"trigger", run.Trigger != "", spec.Triggered},
		{"sync", run.Sync != nil, spec.Synchronized},
		{"tolerance", run.Tolerance != nil, spec.Synchronized},
		{"match", run.Match != "", spec.Synchronized},
	} {
		if setting.set && policy != setting.policy {
			diags.Errorf(at(setting.key), "%s needs policy %s, but the policy of %s is %s", setting.key, setting.policy, name, policy).
				Hintf(`set "policy: %s", or remove %s`, setting.policy, setting.key)
			return
		}
	}
	checkFrameSync(instance, diags)
	checkInput := func(input string, pos diag.Pos) {
		if !slices.ContainsFunc(instance.Inputs, func(port *spec.Port) bool { return port.AnswersTo(input) }) {
			d := diags.Errorf(pos, "%s has no input %q", name, input).Suggest(input, "inputs", inputs)
			if i := slices.IndexFunc(inputs, func(now string) bool { return instance.RenamedFrom["input "+now] == input }); i >= 0 {
				d.Hintf("it is now called %q", inputs[i])
			}
		}
	}
	switch {
	case policy == spec.Periodic && run.Period.IsZero():
		diags.Errorf(at("policy"), "%s is periodic but has no period", name).Hintf(`add one, such as "period: 100ms"`)
	case (policy == spec.Triggered || policy == spec.Synchronized) && len(inputs) == 0:
		diags.Errorf(at("policy"), "%s is %s but has no inputs", name, policy)
	case policy == spec.Triggered && run.Trigger == "" && len(inputs) > 1:
		diags.Errorf(at("policy"), "%s has several inputs, so it must name its trigger", name).
			Hintf(`add one, such as "trigger: %s"`, inputs[0])
	case run.Trigger != "":
		checkInput(run.Trigger, at("trigger"))
	default:
		for _, input := range run.Sync {
			checkInput(input, at("sync "+input))
		}
	}
}

func checkCompositeRun(instance *spec.Instance, diags *diag.List) {
	for _, key := range RunKeys {
		if pos, set := instance.Run.Where[key]; set && key != "thread" {
			diags.Errorf(pos, "%s applies to a leaf, but %s is a composite", key, instance.Component).
				Hintf("set it on one of the parts; of the run settings a composite takes only thread")
		}
	}
}

// CheckOverflow checks that a leaf's input may be fed with the given settings.
func CheckOverflow(input *spec.Port, link spec.Link, pos diag.Pos, diags *diag.List) {
	if link.Overflow != spec.Block || input.Activates() && !input.Synchronized() || input.FeedsFrames() {
		return
	}
	leaf := input.Owner
	blocked := input.Declared()
	if leaf.Policy() == spec.Triggered && strings.HasPrefix(leaf.Run.Trigger, input.Bank+"_") {
		blocked = input.Name // another member is the trigger
	}
	diags.Errorf(link.Where["overflow"].Or(leaf.Run.Where["policy"]).Or(pos),
		"overflow block needs a fifo input or a trigger, but input %q of the %s %s is neither", blocked, leaf.Policy(), leaf.Component).
		Hintf("its writer could wait for ever; use drop_oldest or drop_newest, with a larger buffer if need be")
}

// CheckEnds checks that both ends of a connection carry one type, and that its settings suit them. The names are
// the ends as they are written.
func CheckEnds(from, to *spec.Port, fromName, toName string, link spec.Link, pos diag.Pos, diags *diag.List) bool {
	if from.Carries() != to.Carries() {
		diags.Errorf(pos, "cannot connect %s, which carries %s, to %s, which takes %s", fromName, from.Carries(), toName, to.Carries()).
			Note(from.Pos, "%s is declared here", fromName).
			Note(to.Pos, "%s is declared here", toName)
		return false
	}
	for _, key := range ConnectionKeys {
		switch at, set := link.Where[key]; {
		case set && from.IsAction():
			diags.Errorf(at, "%s does not apply to a connection that carries %s", key, from.Carries()).
				Hintf("nothing waits for a goal and none is dropped, so it takes no settings; to give up on a goal, cancel it")
		case set && (key == "timeout") != (from.Service != nil):
			diags.Errorf(at, "%s does not apply to a connection that carries %s", key, from.Carries()).
				Hintf("service ports take a timeout, and data ports the other settings")
		}
	}
	return true
}
