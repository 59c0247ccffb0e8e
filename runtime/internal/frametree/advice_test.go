package frametree

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAnUnknownFrameGetsASuggestionOrAList(t *testing.T) {
	tree := New(keep)
	failure := func(target, source string) error {
		_, err := tree.Lookup(target, source, 0)
		return err
	}
	require.ErrorContains(t, failure("base", "laser"), `unknown frames "laser" and "base"; there are no fixed frames`)
	require.NoError(t, tree.Fix("base", "laser", along(1)))
	require.ErrorContains(t, failure("bsae", "laser"), `unknown frame "bsae"; did you mean "base"?`)
	require.ErrorContains(t, failure("world", "/lasre"), `unknown frames "/lasre" and "world"; did you mean "laser"?`)
	earlier := failure("base", "camera")
	for i := range 20 {
		require.NoError(t, tree.Fix("base", fmt.Sprint("tag", i), along(1)))
	}
	require.ErrorContains(t, earlier, `unknown frame "camera"; known are ["base" "laser"]`)
	require.ErrorContains(t, failure("base", "camera"), `"tag13"] and 6 more`)
	assert.Equal(t, []bool{true, false, false}, []bool{tree.Misspelt("bsae"), tree.Misspelt("base"), tree.Misspelt("world")})
}

func TestAContradictionNamesTheFrameThatCanMove(t *testing.T) {
	tree := New(keep)
	require.NoError(t, tree.Fix("footprint", "base", along(1)))
	require.NoError(t, tree.Fix("base", "laser", along(1)))
	require.ErrorContains(t, tree.Add("odom", "laser", 0, along(2)), `"laser" has its place in "base"; to move it, have the writer name "footprint"`)
	assert.Regexp(t, `"laser" has its place in "base"$`, tree.Add("base", "laser", 0, along(2)).Error())
}
