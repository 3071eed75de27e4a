"""Builds libmatroidint into the wheel, and copies the Go sources into the sdist."""

from __future__ import annotations

import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

NATIVE_SOURCES = ("go.mod", "go.sum", "capi", "core", "include")


class NativeLibraryHook(BuildHookInterface[Any]):
    scratch: Path | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        project = Path(self.root)
        native = project / "native" if (project / "native").is_dir() else project.parent
        included = build_data["force_include"]
        if self.target_name == "sdist":
            included.update({str(native / name): f"native/{name}" for name in NATIVE_SOURCES})
            return
        if shutil.which("go") is None:
            raise RuntimeError("building matroidint needs Go 1.26 or later, and `go` is not on PATH")
        if version == "editable":
            library = project / "matroidint" / "libmatroidint.so"
        else:
            self.scratch = Path(tempfile.mkdtemp())
            library = self.scratch / "libmatroidint.so"
            included[str(library)] = "matroidint/libmatroidint.so"
        subprocess.run(["sh", str(native / "capi" / "build.sh"), str(library)], check=True)
        # ctypes needs no particular Python, only the platform.
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self.scratch is not None:
            shutil.rmtree(self.scratch)
