# "make demo" and "make test" need only Go and make.

GO ?= go
TESTFLAGS ?=
# RACE=-race adds the race detector to the tests of what runs on a robot or watches one.
RACE ?=
CONCURRENT := ./runtime/... ./generated/... ./internal/e2e/... ./internal/statetest/... ./internal/foxglove ./internal/monitor ./internal/scope ./internal/meter
# Of those, these compute much and have no goroutines of their own, so the detector would only slow them.
SEQUENTIAL := ./generated/warehouse/... ./runtime/pose ./runtime/std/internal/... ./runtime/std/components/body \
	./runtime/internal/bag ./runtime/internal/frametree ./runtime/internal/urdf ./internal/statetest/generated/components/winch
FAULTFLAGS ?=
# A checkout of ROS 2's common_interfaces, for one row of "make bench".
ROS_INTERFACES ?= ../shared/data/ros2
GOLANGCI_LINT := bin/golangci-lint-v2.15.0/golangci-lint
# The script tests build this way, so that all share one build cache.
export GOFLAGS += -trimpath
STD := runtime/std/model.yaml
MODELS := $(wildcard models/*.yaml) internal/bench/model.yaml internal/ddstest/model.yaml internal/bench/fleet/model.yaml internal/e2e/model.yaml internal/statetest/model.yaml
# tested lists the packages with more than a generated harness, since each costs a link.
tested = $(or $(sort $(shell $(GO) list -f '{{range .TestGoFiles}}{{if ne . (print $$.Name "_gen_test.go")}}{{$$.ImportPath}} {{end}}{{end}}\
	{{if .XTestGoFiles}}{{.ImportPath}}{{end}}' $(1))),$(error cannot list $(1)))
raced = $(filter-out $(call tested,$(SEQUENTIAL)),$(call tested,$(CONCURRENT)))
STRESS := -race -vet=off -timeout 1h -run Stress -count 200 -cpu 1,2,8
RELEASES := linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
ROBOTS := linux/amd64 linux/arm64 linux/arm darwin/arm64 windows/amd64

.PHONY: demo monitor warehouse images build generate check test stress test-arm64 test-interop vet lint cross bench soak faults dist clean

demo: build
	bin/robogen generate models/rover.yaml
	$(GO) run ./generated/rover

# The rover patrols until the monitor is interrupted.
monitor:
	$(GO) build -o bin/ ./cmd/robogen ./generated/rover
	bin/rover --inspect 7411 --set autonomy.controller.patrol=true \
		--set 'mission.waypoints=[{x: 7, y: 5}, {x: 7, y: 1}, {x: 1, y: 5}, {x: 1, y: 1}]' >/dev/null & \
	trap "kill $$! 2>/dev/null" EXIT; bin/robogen monitor

# Its robots deliver until the monitor is interrupted.
warehouse:
	$(GO) build -o bin/ ./cmd/robogen ./generated/warehouse
	bin/warehouse --inspect 7411 --set orders=1000000 & \
	trap "kill $$! 2>/dev/null" EXIT; bin/robogen monitor

# This needs Chromium and Graphviz. The README's picture is drawn from the model that it shows.
images: build
	sed -n '/^```yaml/,/^```$$/p' README.md | grep -v '^```' > bin/robot.yaml
	bin/robogen graph bin/robot.yaml -o docs/images/robot.svg
	bin/robogen graph models/rover.yaml -o docs/images/rover.svg
	bin/robogen graph models/rover.yaml --states mission -o docs/images/mission.svg
	$(GO) test -tags interop ./internal/monitor -run Rover -screenshot "$(CURDIR)/docs/images/monitor.png"

build:
	$(GO) build -o bin/ ./cmd/robogen

# The standard library comes first, since robogen carries it for the other models.
generate: build
	bin/robogen generate $(STD)
	$(GO) build -o bin/ ./cmd/robogen
	for model in $(MODELS); do bin/robogen generate $$model || exit; done
	$(GO) test ./generator -run BuiltInMessages -update

check: build
	for model in $(STD) $(MODELS); do bin/robogen generate --check $$model || exit; done

# Most of the time goes to Go's own tools, which are quicker with more memory. Tests run them too, side by side, so
# what they share is built and vetted first, and only once.
test: export GOGC = 400
test:
	$(GO) vet ./generated/compass/...
	$(GO) build ./generated/rover/... ./runtime/transport/...
	$(GO) test -timeout 30m -vet=off $(TESTFLAGS) $(RACE) $(raced)
	$(GO) test -timeout 30m -vet=off $(TESTFLAGS) $(filter-out $(raced),$(call tested,./...))

# The tests that race goroutines, many times over.
stress:
	$(GO) test $(STRESS) ./runtime/internal/engine -systems 20
	$(GO) test $(STRESS) ./runtime/internal/engine/queue ./runtime/internal/engine/sched
	$(GO) test -race -vet=off -run NoSequence ./generator

# This needs Debian's qemu-user.
test-arm64:
	GOARCH=arm64 $(GO) test -exec qemu-aarch64 ./runtime/...

# docs/architecture.md lists what this needs. The DDS tests run in their own folder, since only there go test shows
# why they were skipped.
test-interop:
	cd internal/e2e/interop && npm install --no-package-lock --no-audit --no-fund
	$(GO) test $(TESTFLAGS) -tags interop -run "Interop|Page" ./internal/e2e ./internal/foxglove ./internal/monitor ./internal/rosexport ./internal/statetest ./metamodel ./runtime/internal/frametree
	$(GO) test -C internal/ddstest $(TESTFLAGS) -tags interop -run Interop

vet:
	$(GO) vet -tags interop ./...

lint: $(GOLANGCI_LINT)
	$(GOLANGCI_LINT) run

# Most of its linters are never run, so they are compiled without care for their speed.
$(GOLANGCI_LINT):
	GOBIN="$(CURDIR)/$(@D)" $(GO) install -ldflags=-s -gcflags='github.com/...=-N -l -dwarf=false' github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

cross:
	for target in $(ROBOTS); do GOOS=$${target%/*} GOARCH=$${target#*/} CGO_ENABLED=0 $(GO) build -o /dev/null ./generated/compass || exit; done

bench:
	ROBOGEN_ROS_INTERFACES="$(ROS_INTERFACES)" $(GO) run ./internal/bench

soak:
	$(GO) run ./internal/bench soak

# For example: make faults FAULTFLAGS="-seed 7 -count 20"
faults:
	$(GO) build -o bin/ ./generated/rover ./internal/faults
	bin/faults $(FAULTFLAGS)

dist:
	rm -rf dist
	for target in $(RELEASES); do \
		export GOOS=$${target%/*} GOARCH=$${target#*/} CGO_ENABLED=0; \
		$(GO) build -ldflags=-s -o dist/robogen-$$GOOS-$$GOARCH$$($(GO) env GOEXE) ./cmd/robogen || exit; \
	done
	cd dist && $(if $(shell command -v sha256sum),sha256sum,shasum -a 256) robogen-* > SHA256SUMS

# The folder generated holds hand-written code, so it stays.
clean:
	rm -rf bin dist internal/e2e/interop/node_modules
