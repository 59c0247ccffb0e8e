package wire

// Release is the version of robogen that this runtime belongs to.
const Release = "v0.2.0"

// Generated code names one of these, and therefore does not compile with a runtime that is too old for it.
// A runtime keeps the constant of every generator that it still serves.
const (
	SupportsGeneratorV1 = true // v0.1.0
	SupportsGeneratorV2 = true // v0.2.0
)
