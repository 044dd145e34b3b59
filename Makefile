# Needs only Go and make, but micromamba for lint-python and test-callers, MiniZinc with Gecode for test-callers, npm for lint-js, and Chromium for test-browser.
# Everything that is built or fetched goes into .bin/.

GO ?= go
BIN := $(CURDIR)/.bin

LINT_VERSION := v2.15.0
LINT := .bin/golangci-lint-$(LINT_VERSION)/golangci-lint

# A fixed seed makes the property tests repeat. RAPID_SEED=0 draws a new one.
RAPID_SEED ?= 1

# What test, soak, lint and bench look at, and which benchmarks run.
PACKAGES ?= ./...
BENCH ?= .

.PHONY: build test soak race lint bench

build:
	CGO_ENABLED=0 $(GO) build -trimpath -o "$(BIN)/" ./cmd/cinch

# The compiler and the properties make much garbage on small heaps. Collecting less often saves a quarter of their time.
test soak mutate: export GOGC := 800
test soak mutate: export GOMEMLIMIT := 1GiB

# proptest takes longest, so it is named first. Vetting is left to go vet.
test:
	RAPID_SEED=$(RAPID_SEED) $(GO) test -vet=off $(if $(filter ./...,$(PACKAGES)),./proptest) $(PACKAGES)

# The race detector needs a C compiler.
race:
	$(GO) test -race -run 'Share|Threads' ./linear/... ./proptest

# Every property, with a new seed and far more cases.
SOAK_CHECKS ?= 20000

soak:
	RAPID_SEED=0 RAPID_CHECKS=$(SOAK_CHECKS) $(GO) test -count=1 -timeout=0 $(PACKAGES)

lint: $(LINT)
	$(LINT) run $(PACKAGES)

# The Python is a script in the manual, the class for PuLP, and the tests of the callers, which need no types.
# The libraries that they import are not installed here, so calls to those go unchecked.
CALLERS := cmd/cinch/callers
RUFF_VERSION := 0.16.9
MYPY_VERSION := 2.3.0
PYTHON_TOOLS := .bin/python-$(RUFF_VERSION)-$(MYPY_VERSION)/bin

.PHONY: lint-python

lint-python: $(PYTHON_TOOLS)/mypy
	$(PYTHON_TOOLS)/ruff check --no-cache docs/examples $(CALLERS)
	$(PYTHON_TOOLS)/mypy --strict --ignore-missing-imports --cache-dir .bin/mypy docs/examples $(CALLERS)/cinch_pulp.py

$(PYTHON_TOOLS)/mypy:
	micromamba create --yes --quiet --prefix "$(CURDIR)/$(dir $(@D))" --override-channels -c conda-forge ruff=$(RUFF_VERSION) mypy=$(MYPY_VERSION)

# The real PuLP and Pyomo call the built command.
PYTHON_VERSION := 3.12
PULP_VERSION := 3.3.2
PYOMO_VERSION := 6.10.1
CALLER_TOOLS := .bin/callers-$(PYTHON_VERSION)-$(PULP_VERSION)-$(PYOMO_VERSION)/bin

.PHONY: test-callers

test-callers: build $(CALLER_TOOLS)/python
	PATH="$(BIN):$$PATH" $(CALLER_TOOLS)/python -B -m unittest discover --start-directory $(CALLERS)

$(CALLER_TOOLS)/python:
	micromamba create --yes --quiet --prefix "$(CURDIR)/$(dir $(@D))" --override-channels -c conda-forge \
		python=$(PYTHON_VERSION) pulp=$(PULP_VERSION) pyomo=$(PYOMO_VERSION)

# The page of a schedule is plain JavaScript, and its tests are a Go module of their own.
PAGE := linear/schedule/internal/chart/page
BROWSER_TESTS := linear/schedule/internal/chart/browsertest

ESLINT_VERSION := 10.17.0
ESLINT_RULES_VERSION := 10.0.1
TYPESCRIPT_VERSION := 7.1.2
JS_TOOLS := .bin/js-$(ESLINT_VERSION)-$(ESLINT_RULES_VERSION)-$(TYPESCRIPT_VERSION)/node_modules

.PHONY: test-browser lint-browser lint-js

test-browser:
	$(GO) -C $(BROWSER_TESTS) test -count=1 .

lint-browser: $(LINT)
	$(GO) -C $(BROWSER_TESTS) vet .
	cd $(BROWSER_TESTS) && "$(abspath $(LINT))" run .

lint-js: $(JS_TOOLS)/.bin/tsc
	cd $(PAGE) && NODE_PATH="$(CURDIR)/$(JS_TOOLS)" "$(CURDIR)/$(JS_TOOLS)/.bin/eslint" --max-warnings 0 *.js
	$(JS_TOOLS)/.bin/tsc --project $(PAGE)

$(JS_TOOLS)/.bin/tsc:
	npm install --prefix "$(CURDIR)/$(dir $(JS_TOOLS))" --no-save --ignore-scripts --no-audit --no-fund \
		eslint@$(ESLINT_VERSION) @eslint/js@$(ESLINT_RULES_VERSION) typescript@$(TYPESCRIPT_VERSION)

bench:
	$(GO) test -p 1 -run '^$$' -bench '$(BENCH)' -benchmem $(PACKAGES)

# Mutation testing: Gremlins changes one operator at a time, and runs that package's own tests.
GREMLINS_VERSION := v0.6.0
GREMLINS := .bin/gremlins-$(GREMLINS_VERSION)/gremlins

# The packages that decide an answer, or single files of them. The rest of cuts/ only suggests
# multipliers, from which a Derivation works out each cut exactly.
MUTATE ?= intervals fixpoint $(addprefix cuts/,derivation.go inequality.go split.go) \
	$(addprefix linear/internal/,vipr engine model learn probe enumerate proof exact relax presolve worker tree search resource) linear/constraints \
	$(addprefix linear/schedule/,verify.go internal/shop internal/search)
MUTATE_FILES = $(foreach path,$(MUTATE:./%=%),$(if $(filter %.go,$(path)),$(path),$(wildcard $(path:/=)/*.go)))

# The most memory that a process may take, in KiB, since a mutant can allocate without end.
MUTATE_MEMORY ?= 2000000

.PHONY: mutate

# The time allowed to a mutant is a multiple of that of a first run, which must not come from the cache.
mutate: export GOFLAGS += -count=1 -vet=off -trimpath
mutate: export RAPID_SEED := $(RAPID_SEED)
mutate: export RAPID_NOFAILFILE := true
mutate: export RAPID_SHRINKTIME := 0s

# Gremlins takes a directory with all that is below it, so the other files are named as exclusions.
mutate: $(GREMLINS)
	$(if $(wildcard $(MUTATE_FILES)),,$(error MUTATE names no Go file))
	@set -e; ulimit -d $(MUTATE_MEMORY); \
	$(foreach package,$(sort $(dir $(MUTATE_FILES))),echo $(package); \
		$(GREMLINS) unleash --config .gremlins.yaml ./$(package) -E / \
		$(patsubst $(package)%,-E '^%$$',$(filter-out $(MUTATE_FILES) %_test.go,$(wildcard $(package)*.go)));)

$(GREMLINS):
	GOBIN="$(CURDIR)/$(@D)" $(GO) install github.com/go-gremlins/gremlins/cmd/gremlins@$(GREMLINS_VERSION)

# Archives of the command and its manual, with their checksums. Needs tar, zip, and sha256sum or shasum.
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64

.PHONY: dist portable

dist:
	rm -rf .dist
	set -e; for platform in $(PLATFORMS); do \
		name=cinch-$$platform; \
		CGO_ENABLED=0 GOOS=$${platform%-*} GOARCH=$${platform#*-} $(GO) build -trimpath -buildvcs=auto -ldflags=-s -o .dist/$$name/ ./cmd/cinch; \
		cp -R README.md docs .dist/$$name; \
		case $$platform in \
		windows-*) (cd .dist && zip -qr $$name.zip $$name) ;; \
		*) tar -C .dist -czf .dist/$$name.tar.gz $$name ;; \
		esac; \
		rm -r .dist/$$name; \
	done
	cd .dist && $$(command -v sha256sum || echo shasum -a 256) cinch-* >SHA256SUMS

# Builds for WebAssembly, and tests with 32-bit words. Needs a machine that runs 386 programs.
portable:
	GOOS=js GOARCH=wasm $(GO) build $(PACKAGES)
	CGO_ENABLED=0 GOARCH=386 $(MAKE) test

# The exported API is recorded in .ci/api, in a file for each public package whose first line is
# the import path. apidiff reports a break without failing, so any report is a failure.
APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
APIDIFF := .bin/apidiff-$(APIDIFF_VERSION)/apidiff

.PHONY: api api-record

# -trimpath keeps the place of the checkout out of the record.
api api-record: export GOFLAGS += -trimpath
api api-record: export CGO_ENABLED := 0

api: $(APIDIFF)
	@for record in .ci/api/*; do \
		package=$$(head -n 1 $$record); \
		breaks=$$($(APIDIFF) -incompatible $$record $$package) || exit 1; \
		[ -z "$$breaks" ] || { printf '%s\n%s\n' "incompatible changes in $$package:" "$$breaks"; status=1; }; \
	done; exit $${status:-0}

api-record: $(APIDIFF)
	set -e; mkdir -p .ci/api; \
	packages=$$($(GO) list ./...); \
	for package in $$(echo "$$packages" | grep -Ev '/(cmd|docs|internal)(/|$$)'); do \
		$(APIDIFF) -w .ci/api/$${package##*/}.export $$package; \
	done

$(APIDIFF):
	GOBIN="$(CURDIR)/$(@D)" $(GO) install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

# The version is part of the path, so a new pin fetches a new linter.
$(LINT):
	GOBIN="$(CURDIR)/$(@D)" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
