package app_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/wire"
)

type unstartable struct{ err error }

func (u unstartable) Start() error { return u.err }
func (unstartable) Step() error    { return nil }
func (unstartable) Stop() error    { return nil }

func TestAnErrorThatEndsTheRunKeepsItsLinesAndStaysText(t *testing.T) {
	text := "no image\n1 | \x1b[2J\r\nlevel=INFO\n"
	system := app.System{Name: "robot", Wire: func(s *wire.Scope) {
		s.Composite("Robot")
		s.Part("map").Leaf("Map", unstartable{errors.New(text)}, nil)
	}}
	var log strings.Builder
	assert.Equal(t, 1, app.Run(t.Context(), system, []string{"--virtual-time"}, io.Discard, &log))
	assert.Contains(t, log.String(), "error=\"no image\"\n    1 | \uFFFD[2J\n    level=INFO\n")
}
