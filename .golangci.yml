version: "2"

run:
  build-tags: [interop]

linters:
  default: standard
  enable: [errorlint, nilerr, noctx, revive, testifylint, unconvert, unparam]
  disable: [govet] # "make vet" runs it
  settings:
    errcheck:
      # Messages for people: where they cannot be written, there is nobody to tell.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
  exclusions:
    # Generated code is held to the same standard.
    generated: disable
    rules:
      # A skeleton's callbacks name their argument for the code to come, and its package's doc is in the file beside it.
      - path: (generated/(\w+/)?|runtime/std/)components/
        linters: [revive]
        text: ^(unused-parameter|package-comments)
      - path: runtime/std/carried.go
        linters: [revive]
        text: ^package-comments

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
