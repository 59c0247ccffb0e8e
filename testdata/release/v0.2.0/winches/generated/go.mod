module robot.local/winches

go 1.26.0

require github.com/robogen/robogen v0.2.0

require (
	github.com/klauspost/compress v1.20.5 // indirect
	github.com/pierrec/lz4/v4 v4.1.34 // indirect
	golang.org/x/sys v0.50.0 // indirect
	gopkg.in/yaml.v3 v3.0.1 // indirect
)

replace github.com/robogen/robogen => ./third_party/robogen
