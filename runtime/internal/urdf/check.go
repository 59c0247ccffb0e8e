package urdf

import (
	"slices"
	"strconv"
	"strings"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// checkNames finds names that are declared twice, or not at all.
func checkNames(robot *Robot, list *diag.List) {
	declare := func(places map[string]diag.Pos, what, name string, pos diag.Pos) {
		if first, taken := places[name]; taken {
			list.Errorf(pos, "a second %s is named %q", what, name).Note(first, "the first is here")
			return
		}
		places[name] = pos
	}
	links := map[string]diag.Pos{}
	for _, link := range robot.Links {
		declare(links, "link", link.Name, link.Pos)
	}
	needLink := func(name string, pos diag.Pos) {
		if !links[name].Known() {
			list.Errorf(pos, "unknown link %q", name).Hintf("mend the name, or add <link name=%q/>", name)
		}
	}
	joints := map[string]diag.Pos{}
	for _, j := range robot.Joints {
		declare(joints, "joint", j.Name, j.Pos)
		needLink(j.Parent, j.ParentPos)
		needLink(j.Child, j.ChildPos)
	}
	for _, j := range robot.Joints {
		if j.Mimic != nil && !joints[j.Mimic.Joint].Known() {
			list.Errorf(j.Mimic.Pos, "unknown joint %q", j.Mimic.Joint).Hintf("name the joint that %q follows", j.Name)
		}
	}
}

// checkTree sees that the links form one tree, and notes its root.
func checkTree(robot *Robot, list *diag.List) {
	failed := list.Mark()
	above := map[string]*Joint{}
	for i, j := range robot.Joints {
		if first := above[j.Child]; first != nil {
			list.Errorf(j.ChildPos, "the link %q has two parents, %q and %q", j.Child, first.Parent, j.Parent).
				Note(first.ChildPos, "the joint %q gives it the first", first.Name).
				Hintf("links form a tree: remove one of the joints, or swap its parent and child")
			continue
		}
		above[j.Child] = &robot.Joints[i]
	}
	for _, cycle := range cycles(robot.Joints, func(j *Joint) *Joint { return above[j.Parent] }) {
		list.Errorf(cycle[0].ParentPos, "links form a cycle, from child to parent: %s", path(cycle, func(j *Joint) string { return j.Child })).
			Hintf("links form a tree: remove one of these joints, or give it another parent")
	}
	if failed() {
		return
	}
	var root Link
	for _, link := range robot.Links {
		switch {
		case above[link.Name] != nil:
		case root.Name == "":
			root = link
		default:
			list.Errorf(link.Pos, "the links %q and %q both have no parent", root.Name, link.Name).
				Note(root.Pos, "the first is here").Hintf("a robot has one root: join them with a joint")
		}
	}
	robot.Root = root.Name
}

func checkMimics(robot *Robot, list *diag.List) {
	byName := map[string]*Joint{}
	for i, j := range robot.Joints {
		byName[j.Name] = &robot.Joints[i]
	}
	followed := func(j *Joint) *Joint {
		if j.Mimic == nil {
			return nil
		}
		return byName[j.Mimic.Joint]
	}
	for _, cycle := range cycles(robot.Joints, followed) {
		list.Errorf(cycle[0].Mimic.Pos, "joints mimic one another in a cycle: %s", path(cycle, func(j *Joint) string { return j.Name })).
			Hintf("remove the <mimic> of the joint that is driven")
	}
}

// cycles returns each cycle that following next runs into, once.
func cycles(joints []Joint, next func(*Joint) *Joint) (found [][]*Joint) {
	seen := map[*Joint]bool{}
	for i := range joints {
		var walk []*Joint
		j := &joints[i]
		for ; j != nil && !seen[j]; j = next(j) {
			seen[j] = true
			walk = append(walk, j)
		}
		if start := slices.Index(walk, j); start >= 0 {
			found = append(found, walk[start:])
		}
	}
	return found
}

func path(cycle []*Joint, name func(*Joint) string) string {
	var names []string
	for _, j := range cycle {
		names = append(names, strconv.Quote(name(j)))
	}
	return strings.Join(append(names, names[0]), " -> ")
}
