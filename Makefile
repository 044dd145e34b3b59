# Needs only Go and make. Everything that is built or fetched goes into .bin/.

GO ?= go
BIN := $(CURDIR)/.bin

LINT_VERSION := v2.15.0
LINT := .bin/golangci-lint-$(LINT_VERSION)/golangci-lint

# A fixed seed makes the property tests repeat. RAPID_SEED=0 draws a new one.
RAPID_SEED ?= 1

# What test, lint and bench look at, and which benchmarks run.
PACKAGES ?= ./...
BENCH ?= .

.PHONY: build test race lint bench

build:
	CGO_ENABLED=0 $(GO) build -trimpath -o "$(BIN)/" ./cmd/cinch

test:
	RAPID_SEED=$(RAPID_SEED) $(GO) test $(PACKAGES)

# The race detector needs a C compiler.
race:
	$(GO) test -race -run 'Share|Threads' ./linear/...

lint: $(LINT)
	$(LINT) run $(PACKAGES)

bench:
	$(GO) test -p 1 -run '^$$' -bench '$(BENCH)' -benchmem $(PACKAGES)

# The version is part of the path, so a new pin fetches a new linter.
$(LINT):
	GOBIN="$(CURDIR)/$(@D)" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
