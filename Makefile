GO ?= go
PYTHON ?= python3
PREFIX ?= /usr/local

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' python/pyproject.toml)
SONAME := libmatroidint.so.0
LIBRARY := build/libmatroidint.so
SOURCES := go.mod go.sum $(wildcard include/*) $(shell find core capi -type f ! -name '*_test.go')
PYTHON_SOURCES := python/pyproject.toml python/hatch_build.py python/README.md $(shell find python/matroidint -name '*.py' -o -name '*.c')
VENV := build/venv
STATICCHECK := honnef.co/go/tools/cmd/staticcheck@v0.8.2

.PHONY: all install wheel test lint test-go test-python demo fuzz bench bench-quick bench-setup clean
.DELETE_ON_ERROR:

all: $(LIBRARY)

$(LIBRARY): $(SOURCES)
	GO=$(GO) sh capi/build.sh build/$(SONAME)
	ln -sf $(SONAME) $@

FILL := sed -e 's|@PREFIX@|$(abspath $(PREFIX))|' -e 's|@VERSION@|$(VERSION)|'
LIBDIR := $(DESTDIR)$(PREFIX)/lib

install: $(LIBRARY)
	install -D -m 644 -t '$(DESTDIR)$(PREFIX)/include' include/matroidint.h include/matroidint.hpp
	install -D -m 755 build/$(SONAME) '$(LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(LIBDIR)/libmatroidint.so'
	install -D -m 644 -t '$(LIBDIR)/cmake/matroidint' packaging/matroidintConfig.cmake
	$(FILL) packaging/matroidintConfigVersion.cmake.in >'$(LIBDIR)/cmake/matroidint/matroidintConfigVersion.cmake'
	install -d '$(LIBDIR)/pkgconfig'
	$(FILL) packaging/matroidint.pc.in >'$(LIBDIR)/pkgconfig/matroidint.pc'

# An sdist, and from it a manylinux wheel that needs no Go. Zig can link for an older glibc than the machine's.
DIST ?= build/dist
OLD_GLIBC_CC = $(abspath $(VENV))/bin/python-zig cc -target $(shell uname -m)-linux-gnu.2.17
wheel: $(VENV)/tools
	CC='$(OLD_GLIBC_CC)' $(VENV)/bin/python -m build --outdir '$(DIST)' python
	PATH="$(abspath $(VENV))/bin:$$PATH" auditwheel repair --wheel-dir '$(DIST)' '$(DIST)'/*-linux_*.whl
	rm '$(DIST)'/*-linux_*.whl
	$(VENV)/bin/twine check --strict '$(DIST)'/*

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: $(VENV)/pyvenv.cfg $(SOURCES) $(PYTHON_SOURCES)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check './python[networkx]'
	touch $@

# Compiling every module of the tools would take several times as long as installing them.
$(VENV)/tools: python/requirements-test.txt | $(VENV)/pyvenv.cfg
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --no-compile -r python/requirements-test.txt
	touch $@

demo: $(VENV)/installed
	$(VENV)/bin/python examples/demo.py

# Set-up comes first, so that two pips never share the environment.
test:
	$(MAKE) --no-print-directory -j 2 $(LIBRARY) $(VENV)/tools
	$(MAKE) --no-print-directory $(VENV)/installed
	$(MAKE) --no-print-directory -j 2 test-python lint test-go

# With the library's own flags, the checks use the packages that it has compiled.
lint test-go: export GOFLAGS += -trimpath -buildmode=pie

lint: $(VENV)/installed $(VENV)/tools
	@unformatted=$$(gofmt -l capi core fuzz internal tests); test -z "$$unformatted" || { echo "gofmt: $$unformatted"; exit 1; }
	$(GO) vet ./...
	GOARCH=arm64 $(GO) vet -gcflags='all=-N -l' ./core/...
	$(GO) run $(STATICCHECK) ./...
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	cd python && ../$(VENV)/bin/lint-imports --no-cache
	$(VENV)/bin/mypy --strict --cache-dir build/mypy python/matroidint python/hatch_build.py bench examples

test-go: $(LIBRARY)
	$(GO) test -count=1 ./...
	$(GO) test -count=1 -race -buildmode=default -gcflags=all=-l -run Concurrent ./core ./core/internal/system/parallel ./capi

test-python: $(VENV)/installed $(VENV)/tools
	$(VENV)/bin/pytest -q python/tests

# Each of the seven fuzzers runs this long. A finding of a native one lands in core/testdata/fuzz.
FUZZTIME ?= 10m

fuzz: $(LIBRARY)
	$(GO) test ./fuzz -count=1 -v -timeout 0 -duration $(FUZZTIME) -seed $$(date +%s)000000
	for target in Exact Approximate SpecialPaths Matching Scales Resume; do \
		$(GO) test ./core -run '^$$' -fuzz "Fuzz$$target" -fuzztime $(FUZZTIME) || exit 1; done

BENCH := build/bench-venv

# A peer that cannot be installed is shown as missing, so those steps may fail.
bench-setup:
	test -d $(BENCH) || $(PYTHON) -m venv $(BENCH)
	$(BENCH)/bin/pip install --quiet --disable-pip-version-check ./python matplotlib
	-xargs -n 1 $(BENCH)/bin/pip install --quiet --disable-pip-version-check --upgrade <bench/requirements.txt
	-test -e /usr/include/lemon/matching.h || { apt-get update -qq && apt-get install -y -qq liblemon-dev; }
	-ldconfig -p | grep -q libbtf || { apt-get update -qq && apt-get install -y -qq libsuitesparse-dev; }
	-$(CXX) -O3 -DNDEBUG -std=c++14 -w bench/lemon.cpp -o build/lemon -llemon

bench: bench-setup
	$(BENCH)/bin/python bench/run.py

bench-quick: bench-setup
	$(BENCH)/bin/python bench/run.py --quick

clean:
	rm -rf build
