package frametree

import (
	"fmt"
	"slices"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// maxListed is the most frames that an error spells out.
const maxListed = 16

// Misspelt reports whether a name is unknown, and close to one that is known.
func (t *Tree) Misspelt(name string) bool {
	if t.find(name) != nil {
		return false
	}
	_, near := diag.Closest(plain(name), t.names)
	return near
}

// unknownFrames names each of the two frames that is unknown, and what may have been meant.
func (e *Error) unknownFrames() string {
	text := fmt.Sprintf("unknown frame %.256q", e.Child)
	meant, near := diag.Closest(plain(e.Child), e.known)
	if plain(e.Source) != plain(e.Child) && !slices.Contains(e.known, plain(e.Source)) {
		text = fmt.Sprintf("unknown frames %.256q and %.256q", e.Source, e.Child)
		if !near {
			meant, near = diag.Closest(plain(e.Source), e.known)
		}
	}
	switch {
	case near:
		return fmt.Sprintf("%s; did you mean %q?", text, meant)
	case len(e.known) == 0:
		return text + "; there are no fixed frames, and no transform has come"
	case len(e.known) > maxListed:
		return fmt.Sprintf("%s; known are %q and %d more", text, e.known[:maxListed], len(e.known)-maxListed)
	}
	return fmt.Sprintf("%s; known are %q", text, e.known)
}

// contradiction refuses a transform to a frame that is fixed, and says what to write instead.
func (t *Tree) contradiction(parent string, f *frame) *Refusal {
	refusal := refuse(ContradictsFixed, parent, f.name)
	refusal.detail = fmt.Sprintf("%q has its place in %q", f.name, t.frames[f.fixed.parent].name)
	if top, above := t.fixedTop(f), t.find(parent); above == nil || t.fixedTop(above) != top {
		refusal.detail += fmt.Sprintf("; to move it, have the writer name %q as the child, as with a DiffDrive's base_frame", top.name)
	}
	return refusal
}

// fixedTop returns the highest frame that f is rigidly joined to.
func (t *Tree) fixedTop(f *frame) *frame {
	for range t.frames {
		if f.fixed == nil {
			break
		}
		f = t.frames[f.fixed.parent]
	}
	return f
}
