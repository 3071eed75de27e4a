"""Each way to install, in a clean environment outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from shared_data import ROOT

TOOLS = Path(sys.executable).parent
ENVIRONMENT = {
    name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS", "PYTHONPATH"))
}
MAIN_JOB = """
import pathlib, pickle, numpy as np, matroidint as mi
a, b, c, w = np.random.default_rng(0).integers(0, 1000, (4, 5000))
m1, m2 = pickle.loads(pickle.dumps((mi.PartitionMatroid(a), mi.GraphicMatroid(np.c_[b, c]))))
result = mi.intersect(m1, m2, w)
mi.verify(m1, m2, result, w)
rows = lambda: [{"a": a, "b": b, "w": w}]
streamed = mi.intersect_stream(rows, mi.stream.Partition("a"), mi.stream.Partition("b"), weight="w")
streamed.verify()
assert mi.bipartite_matching([[1, 2], [3, 5.0]]).value == 6 and mi.LinearMatroid(np.eye(3)).rank() == 3
assert pathlib.Path(mi.get_include(), "matroidint.h").exists()
try:
    result.plot()
except ImportError as error:
    print(result.status, np.__version__, error)
"""


def run(*command, cwd=ROOT, **environment):
    done = subprocess.run(
        list(map(str, command)), cwd=cwd, env=ENVIRONMENT | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run("make", "wheel", f"DIST={folder}")
    return folder


@pytest.fixture
def without_go(tmp_path):
    """A PATH with the compiler and the basic tools alone."""
    (tmp_path / "path").mkdir()
    for tool in [
        "sh",
        "gcc",
        "cc",
        "as",
        "ld",
        "mkdir",
        "mktemp",
        "dirname",
        "basename",
        "cksum",
        "cut",
        "cp",
        "mv",
        "rm",
    ]:
        (tmp_path / "path" / tool).symlink_to(shutil.which(tool))
    return {"PATH": str(tmp_path / "path"), "GOROOT": ""}


def install_and_run(folder, *requirements, **environment):
    run(sys.executable, "-m", "venv", "--without-pip", folder / "venv")
    python = folder / "venv" / "bin" / "python"
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-compile",
        *requirements,
        cwd=folder,
        **environment,
    )
    printed = run(python, "-c", MAIN_JOB, cwd=folder, **environment)
    assert printed.startswith("optimal") and "pip install networkx" in printed
    return printed


def test_the_wheel_needs_no_go_and_runs_on_the_oldest_numpy(dist, tmp_path, without_go):
    (wheel,) = dist.glob("*-py3-none-manylinux*.whl")
    assert "is consistent with" in " ".join(run(TOOLS / "auditwheel", "show", wheel).split())
    oldest = re.search(r'"numpy>=([\d.]+)"', (ROOT / "python/pyproject.toml").read_text())[1]
    pinned = oldest if sys.version_info < (3, 12) else "2"  # the oldest has no wheel for later Pythons
    assert f" {pinned}." in install_and_run(tmp_path, wheel, f"numpy=={pinned}.*", **without_go)


def test_the_wheel_suits_old_systems_and_carries_its_licences(dist):
    (wheel,) = dist.glob("*.whl")
    assert "manylinux_2_17" in wheel.name
    with zipfile.ZipFile(wheel) as archive:
        notices = archive.read("matroidint/THIRD_PARTY_NOTICES.txt").decode()
        (own,) = (archive.read(name) for name in archive.namelist() if name.endswith("licenses/LICENSE"))
    assert own == (ROOT / "LICENSE").read_bytes()
    assert "The Go Authors" in notices and "The Gonum Authors" in notices and "golang.org/x/sys" in notices


def test_the_sdist_builds_without_go_on_the_machine(dist, tmp_path, without_go):
    unoptimised = "'-gcflags=all=-N -l'"  # another Go has nothing cached, and so compiles twice as fast
    install_and_run(tmp_path, *dist.glob("*.tar.gz"), GOFLAGS=unoptimised, **without_go)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_install_from_git(tmp_path):
    install_and_run(tmp_path, f"git+{ROOT.as_uri()}#subdirectory=python")


def test_clients_build_with_pkg_config_and_cmake(tmp_path):
    prefix = tmp_path / "prefix"
    run("make", "install", f"PREFIX={prefix}")
    flags = run(
        TOOLS / "pkgconf", "--cflags", "--libs", "matroidint", PKG_CONFIG_PATH=str(prefix / "lib/pkgconfig")
    )
    run("cc", ROOT / "examples/rainbow_forest.c", *flags.split(), "-o", tmp_path / "from_c")
    assert run(tmp_path / "from_c", LD_LIBRARY_PATH=str(prefix / "lib")).startswith("value 10")

    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.16)
        project(client CXX)
        set(CMAKE_CXX_STANDARD 17)
        find_package(matroidint 0.1 REQUIRED)
        add_executable(client "{ROOT}/examples/assignment.cpp")
        target_link_libraries(client matroidint::matroidint)
    """)
    run(TOOLS / "cmake", "-S", tmp_path, "-B", tmp_path / "out", f"-DCMAKE_PREFIX_PATH={prefix}")
    run(TOOLS / "cmake", "--build", tmp_path / "out")
    assert run(tmp_path / "out/client").startswith("cost 5")
