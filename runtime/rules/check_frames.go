package rules

import (
	"slices"

	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// checkFrameSync keeps transforms out of a leaf's sets, where each that finds no partner would be lost.
func checkFrameSync(leaf *spec.Instance, diags *diag.List) {
	if leaf.Frames == nil || leaf.Policy() != spec.Synchronized || len(leaf.Inputs) == 0 {
		return
	}
	run := leaf.Run
	for _, name := range run.Sync {
		if slices.ContainsFunc(leaf.Inputs, func(input *spec.Port) bool { return input.AnswersTo(name) && input.FeedsFrames() }) {
			diags.Errorf(run.Where["sync "+name].Or(leaf.Pos), "the input %q feeds the frames of %s, so it cannot be synchronized", name, leaf.Component).
				Hintf("transforms that join no set would be lost; take it out of sync, and give the other inputs an await_frame")
		}
	}
	if run.Sync == nil && !slices.ContainsFunc(leaf.Inputs, (*spec.Port).Activates) {
		diags.Errorf(run.Where["policy"].Or(leaf.Pos), "%s is synchronized, but all its inputs feed its frames", leaf.Component).
			Hintf("transforms join no sets; choose another policy")
	}
}

// checkTransformRoute looks for settings that lose transforms. Each sample may be about other frames than the next.
func checkTransformRoute(route *spec.Route, diags *diag.List) {
	if !route.To.FeedsFrames() {
		return
	}
	link, input, leaf := route.Link, route.To.Declared(), route.To.Owner.Component
	at := func(key string) diag.Pos { return link.Where[key].Or(route.Pos) }
	if route.Buffer() == 1 && route.Overflow() != spec.Block {
		diags.Errorf(at("buffer"), "a buffer of 1 would lose transforms on the input %q of %s", input, leaf).
			Hintf("a later sample does not replace an earlier one here; leave buffer out, for the default of %d", spec.TransformBuffer)
	}
	for key, set := range map[string]bool{
		"min_period": spec.OrZero(link.MinPeriod) > 0,
		"max_rate":   !link.MaxRate.IsZero(),
		"max_age":    spec.OrZero(link.MaxAge) > 0 && route.To.FeedsStaticFrames(),
	} {
		if set {
			diags.Warnf(at(key), "%s drops transforms on the input %q of %s, whichever frames they are about", key, input, leaf).
				Hintf("a frame may never get through; leave it out, unless every sample holds all frames")
		}
	}
}
