GO       ?= go
PREFIX   ?= /usr/local
BUILD    ?= bin
FUZZTIME ?= 30s
TARGETS  ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
# The latest tag without its v, or 0.0.0 and the commit.
VERSION  ?= $(shell git describe --tags --match 'v[0-9]*' 2>/dev/null | sed 's/^v//' | grep . \
	|| echo 0.0.0+$$(git rev-parse --short HEAD 2>/dev/null || echo unknown))

# Tools are run by version, so that they stay out of go.mod. `make dist NFPM=` builds no RPM.
GOLANGCI_LINT ?= $(GO) run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.12.2
NFPM          ?= $(GO) run github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.48.0

# Only the race detector and `TAGS=pcap` need a C compiler.
export CGO_ENABLED ?= $(if $(findstring pcap,$(TAGS)),1,0)

# TESTFLAGS=-no-skips fails a test that skips for want of a tool or of root.
TEST = $(GO) run ./internal/tools/packaging/testreport $(TESTFLAGS) -- $(GO) test -json
PACKAGES ?= ./...

.PHONY: build test race lint generate fuzz bench screenshot install uninstall cross dist distcheck clean

build:
	$(GO) build -tags '$(TAGS)' -ldflags '-X main.version=$(VERSION)' -o $(BUILD)/pcepdump ./cmd/pcepdump

test:
	@$(TEST) $(PACKAGES)

# These tests run one goroutine many thousands of times, or check the manual and the wording.
SEQUENTIAL = TestLossNeverCreatesBlame|TestLawfulSpeakers|TestScenarios|LosesNothingThatTheDecoder|OfAStorm|OnAnyScreen|PastTheCap|TestAScanIs|ComeBackAs
WORDING    = Examples$$|PlainWords|SampleOutput|TestTranscripts/(usage|explain|config|names|decode)
# This comes last: it matches every test in part, and go test looks no further than the first match.
SUBTESTS   = /LossNeverCreatesBlame

race:
	@CGO_ENABLED=1 GORACE=atexit_sleep_ms=0 $(TEST) -race -skip '$(SEQUENTIAL)|$(WORDING)|$(SUBTESTS)' $(PACKAGES)

lint:
	@unformatted=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .) && test -z "$$unformatted" \
		|| { echo "gofmt would change:" $$unformatted; exit 1; }
	$(GOLANGCI_LINT) run --build-tags dist $(PACKAGES)

generate:
	$(GO) generate ./...

# go test fuzzes one target at a time.
fuzz:
	@set -e; for package in $$($(GO) list $(PACKAGES)); do \
		tests=$$($(GO) test -list '^Fuzz' $$package); \
		for target in $$(echo "$$tests" | grep '^Fuzz'); do \
			echo "$$package $$target"; \
			$(GO) test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 1s $$package; \
		done; \
	done

bench: build
	$(GO) run ./internal/tools/bench

screenshot:
	$(GO) run ./tui/internal/screenshot docs/ui.svg

# Each entry is a file under BUILD, and its place under PREFIX.
SHARED_FILES = \
	docs/pcepdump.bash:share/bash-completion/completions/pcepdump \
	docs/_pcepdump:share/zsh/site-functions/_pcepdump \
	docs/pcepdump.fish:share/fish/vendor_completions.d/pcepdump.fish \
	docs/LICENSE:share/doc/pcepdump/LICENSE \
	docs/pcepdump.service:lib/systemd/system/pcepdump.service \
	$(foreach schema,$(wildcard docs/*.schema.json),$(schema):share/pcepdump/$(notdir $(schema)))

install: build
	rm -rf $(BUILD)/docs
	$(GO) run ./internal/tools/gendocs $(BUILD)/docs
	cp LICENSE docs/*.schema.json $(BUILD)/docs/
	sed 's|/usr/bin/pcepdump|$(PREFIX)/bin/pcepdump|' internal/tools/packaging/pcepdump.service > $(BUILD)/docs/pcepdump.service
	@set -e; umask 022; \
	put() { to="$(DESTDIR)$(PREFIX)/$$3"; echo "$$to"; mkdir -p "$${to%/*}"; install -m $$1 "$(BUILD)/$$2" "$$to"; }; \
	put 755 pcepdump bin/pcepdump; \
	for page in $(BUILD)/docs/*.1; do put 644 docs/$${page##*/} share/man/man1/$${page##*/}; done; \
	for file in $(SHARED_FILES); do put 644 $${file%:*} $${file#*:}; done

uninstall:
	for file in :bin/pcepdump $(SHARED_FILES); do rm -f "$(DESTDIR)$(PREFIX)/$${file#*:}"; done
	rm -f "$(DESTDIR)$(PREFIX)"/share/man/man1/pcepdump.1 "$(DESTDIR)$(PREFIX)"/share/man/man1/pcepdump-*.1

# This only shows that each target compiles and links, so it does not optimize.
cross: PACKAGES = ./cmd/pcepdump
cross:
	@set -e; for target in $(TARGETS); do \
		echo "building for $$target"; \
		GOOS=$${target%/*} GOARCH=$${target#*/} $(GO) build -gcflags='all=-N -l -dwarf=false' -ldflags='-s -w' -o /dev/null $(PACKAGES); \
	done

dist:
	$(GO) run ./internal/tools/packaging/dist '$(VERSION)' '$(TARGETS)' $(NFPM)

distcheck: dist
	$(GO) test -count=1 -tags dist -run '^TestRelease' ./internal/tools/packaging -targets '$(TARGETS)' -rpm=$(if $(NFPM),true,false)

clean:
	rm -rf bin dist
