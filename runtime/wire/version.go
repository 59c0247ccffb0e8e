package wire

// Release is the version of robogen that this runtime belongs to.
const Release = "v0.2.0"

// SupportsGeneratorV1 is named by generated code, which therefore does not compile with a runtime that is too
// old for it. A runtime keeps the constant of every generator that it still serves.
const SupportsGeneratorV1 = true
