GO ?= go
PYTHON ?= python3

SONAME := libmatroidint.so.0
LIBRARY := build/libmatroidint.so
SOURCES := go.mod go.sum include/matroidint.h $(shell find core capi -type f ! -name '*_test.go')
PYTHON_SOURCES := python/pyproject.toml python/hatch_build.py $(shell find python/matroidint -name '*.py')
VENV := build/venv
STATICCHECK := honnef.co/go/tools/cmd/staticcheck@v0.8.2

.PHONY: all test lint test-go test-python demo fuzz bench bench-quick bench-setup clean
.DELETE_ON_ERROR:

all: $(LIBRARY)

$(LIBRARY): $(SOURCES)
	GO=$(GO) sh capi/build.sh build/$(SONAME)
	ln -sf $(SONAME) $@

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: $(VENV)/pyvenv.cfg $(SOURCES) $(PYTHON_SOURCES)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check './python[networkx]'
	touch $@

$(VENV)/tools: $(VENV)/pyvenv.cfg python/requirements-test.txt
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -r python/requirements-test.txt
	touch $@

demo: $(VENV)/installed
	$(VENV)/bin/python examples/demo.py

test: lint test-go test-python

lint: $(VENV)/tools
	@unformatted=$$(gofmt -l capi core fuzz internal tests); test -z "$$unformatted" || { echo "gofmt: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(GO) run $(STATICCHECK) ./...
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy --strict --cache-dir build/mypy python/matroidint python/hatch_build.py bench examples

test-go: $(LIBRARY)
	$(GO) test -count=1 ./...

test-python: $(VENV)/installed $(VENV)/tools
	$(VENV)/bin/pytest -q python/tests

# Each of the four fuzzers runs this long. A finding of a native one lands in core/testdata/fuzz.
FUZZTIME ?= 10m

fuzz: $(LIBRARY)
	$(GO) test ./fuzz -count=1 -v -timeout 0 -duration $(FUZZTIME) -seed $$(date +%s)000000
	for target in Exact Approximate SpecialPaths; do \
		$(GO) test ./core -run '^$$' -fuzz "Fuzz$$target" -fuzztime $(FUZZTIME) || exit 1; done

BENCH := build/bench-venv

# A peer that cannot be installed is shown as missing, so those steps may fail.
bench-setup:
	test -d $(BENCH) || $(PYTHON) -m venv $(BENCH)
	$(BENCH)/bin/pip install --quiet --disable-pip-version-check ./python matplotlib
	-xargs -n 1 $(BENCH)/bin/pip install --quiet --disable-pip-version-check --upgrade <bench/requirements.txt
	-test -e /usr/include/lemon/matching.h || { apt-get update -qq && apt-get install -y -qq liblemon-dev; }
	-$(CXX) -O3 -DNDEBUG -std=c++14 -w bench/lemon.cpp -o build/lemon -llemon

bench: bench-setup
	$(BENCH)/bin/python bench/run.py

bench-quick: bench-setup
	$(BENCH)/bin/python bench/run.py --quick

clean:
	rm -rf build
