package std

import _ "embed" // for Manifest

// Manifest is for robogen itself, which knows the library by it before any module exists. This file is not bundled.
//
//go:embed library_gen.yaml
var Manifest string
