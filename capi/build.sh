#!/bin/sh
# Builds the shared library at the given path. The Makefile and the Python package both use this.
set -eu
mkdir -p "$(dirname "$1")"
target="$(cd "$(dirname "$1")" && pwd)/$(basename "$1")"
cd "$(dirname "$0")"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT
cp exports.map "$scratch"
# Go's cache does not see headers outside the package, so their checksum goes into the flags. The
# version script hides cgo's own symbols.
CGO_ENABLED=1 CGO_CPPFLAGS="${CGO_CPPFLAGS:-} -DMI_HEADER_SUM=$(cksum <../include/matroidint.h | cut -d' ' -f1)" \
    "${GO:-go}" build -buildmode=c-shared -trimpath -buildvcs=false -o "$scratch/library.so" \
    -ldflags "-w -extldflags '-Wl,-soname,libmatroidint.so.0 -Wl,--version-script=$scratch/exports.map'" .
mv -f "$scratch/library.so" "$target"
