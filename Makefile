# Every target uses the release profile, so that they share one build of the dependencies.
CARGO ?= cargo
RELITAB = $(CARGO) run --release --locked --
TARGET = $(abspath $(or $(CARGO_TARGET_DIR),target))
# Storm, Snakemake, NumPy, Matplotlib, Graphillion, Typst, openpyxl, ruff and mypy, in a virtual environment.
PEERS = $(TARGET)/peers
# maturin, in another.
PACKAGER = $(TARGET)/packager
# What `make dist` builds with, and where it puts what it has built.
PROFILE ?= dist
DIST ?= dist
# Where the models of the Quantitative Verification Benchmark Set are, which belong to others.
PRISM_MODELS ?= ../shared/prism
# Likewise the Aralia trees and the dynamic ones, with their reference values.
STRUCTURES ?= ../shared/structures
# Likewise the specs of stiff chains, each with its true values.
STIFF_CHAINS ?= ../shared/hard/chains
# The seeds of `make audit`, and how many rounds each generator makes; its own number if this is empty.
SEEDS ?= 1 2 3 4 5
ROUNDS ?=

.PHONY: reproduce check test test-tools test-installs audit dist bench peers packager lint lint-python pdf

# Makes a virtual environment with the packages of a list, unless it has them.
environment = @cmp -s $(2) "$(1)/installed.txt" && "$(1)/bin/python" -c '' || { \
  python3 -m venv --clear "$(1)" && "$(1)/bin/pip" install --quiet -r $(2) && cp $(2) "$(1)/installed.txt"; }

# Rebuilds outputs/ from experiments/.
reproduce:
	$(RELITAB) run

# Builds each appendix.pdf beside its appendix.tex.
pdf: reproduce
	@set -e; for source in outputs/*/appendix.tex; do \
	  (cd "$$(dirname "$$source")" && pdflatex -interaction=batchmode -halt-on-error appendix.tex >/dev/null) \
	    || { echo "pdflatex failed; see $${source%.tex}.log" >&2; exit 1; }; \
	  echo "$${source%.tex}.pdf"; \
	done

# Fails on a verdict that is a mismatch or inconclusive, or if outputs/ is stale.
check:
	$(RELITAB) check --strict --outputs outputs
	$(RELITAB) check --strict examples/gallery

test:
	$(CARGO) test --release --locked

# The tests that need other programs: pdflatex, pdftotext, Chromium, LibreOffice, pandoc, Storm, SCRAM, Snakemake, Python and git.
test-tools: peers
	PATH="$(PEERS)/bin:$$PATH" PRISM_MODELS="$(PRISM_MODELS)" STRUCTURES="$(STRUCTURES)" \
	  $(CARGO) test --release --locked --test suite -- --ignored
	$(MAKE) audit SEEDS=1 ROUNDS=1
	$(MAKE) test-installs

# Random questions at engineering scales, against mpmath and SciPy.
audit: peers
	$(CARGO) build --release --locked
	RELITAB="$(TARGET)/release/relitab" "$(PEERS)/bin/python" tests/audit/run.py --rounds="$(ROUNDS)" $(SEEDS)

# Installs relitab in each way that a user can. It replaces the command in the target folder, so no test may run beside it.
test-installs:
	rm -rf "$(TARGET)/installs/dist"
	$(MAKE) dist PROFILE=release DIST="$(TARGET)/installs/dist"
	CARGO_TARGET_DIR="$(TARGET)" tests/installs.sh "$(TARGET)/installs/dist"

dist: packager
	PATH="$(PACKAGER)/bin:$$PATH" CARGO="$(CARGO)" "$(PACKAGER)/bin/python" python/dist.py "$(PROFILE)" "$(DIST)"

bench: peers
	$(CARGO) build --release --locked
	"$(PEERS)/bin/python" benches/prism.py "$(TARGET)/release/relitab" "$(PRISM_MODELS)"
	"$(PEERS)/bin/python" benches/scaling.py "$(TARGET)/release/relitab"
	"$(PEERS)/bin/python" benches/compare.py "$(TARGET)/release/relitab"
	"$(PEERS)/bin/python" benches/chains.py "$(TARGET)/release/relitab" "$(STIFF_CHAINS)"
	"$(PEERS)/bin/python" benches/growth.py "$(TARGET)/release/relitab" "$(PRISM_MODELS)/cluster.prism"
	"$(PEERS)/bin/python" benches/clocks.py "$(TARGET)/release/relitab"
	"$(PEERS)/bin/python" benches/estimation.py "$(TARGET)/release/relitab"
	"$(PEERS)/bin/python" benches/structures.py "$(TARGET)/release/relitab" "$(STRUCTURES)"
	"$(PEERS)/bin/python" benches/uncertainty.py "$(TARGET)/release/relitab" "$(STRUCTURES)"
	"$(PEERS)/bin/pip" install --quiet --force-reinstall .
	"$(PEERS)/bin/python" benches/calls.py

peers:
	$(call environment,$(PEERS),benches/requirements.txt)

packager:
	$(call environment,$(PACKAGER),python/requirements.txt)

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings

lint-python: peers
	"$(PEERS)/bin/ruff" check --no-cache .
	"$(PEERS)/bin/mypy" --cache-dir "$(PEERS)/mypy-cache"
