GO ?= go
PYTHON ?= python3

SONAME := libmatroidint.so.0
LIBRARY := build/libmatroidint.so
SOURCES := go.mod go.sum include/matroidint.h $(shell find core capi -type f ! -name '*_test.go')
PYTHON_SOURCES := python/pyproject.toml python/hatch_build.py $(shell find python/matroidint -name '*.py')
VENV := build/venv
STATICCHECK := honnef.co/go/tools/cmd/staticcheck@v0.8.2

.PHONY: all test lint test-go test-python demo clean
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

clean:
	rm -rf build
