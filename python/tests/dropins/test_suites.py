"""SciPy's and NetworkX's own tests, from the installed packages, run on our functions."""

import os
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest


def run_suite(tmp_path, modules, *flags, **environment):
    path = os.pathsep.join(filter(None, [str(Path(__file__).parent), os.environ.get("PYTHONPATH")]))
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "pytest",
            "-q",
            "-rxX",
            *flags,
            "-p",
            "no:cacheprovider",
            "--pyargs",
            *modules,
        ],
        cwd=tmp_path,
        env=os.environ | environment | {"PYTHONPATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_scipy_s_suites(tmp_path):
    modules = "scipy.optimize.tests.test_linear_assignment", "scipy.sparse.csgraph.tests.test_matching"
    printed = run_suite(tmp_path, modules, "-p", "patch_scipy")
    assert int(re.search(r"(\d+) passed", printed)[1]) >= 40, printed


def test_networkx_s_suites(tmp_path):
    modules = (
        "networkx.algorithms.tree.tests.test_branchings",
        "networkx.algorithms.bipartite.tests.test_matching",
    )
    printed = run_suite(
        tmp_path,
        modules,
        NETWORKX_TEST_BACKEND="matroidint",
        NETWORKX_FALLBACK_TO_NX="True",
    )
    assert all("another optimum" in line for line in printed.splitlines() if line.startswith("XFAIL")), (
        printed
    )


def test_importing_networkx_does_not_import_us():
    subprocess.run(
        [sys.executable, "-c", "import networkx, sys; assert 'matroidint' not in sys.modules"], check=True
    )


@pytest.mark.filterwarnings("ignore::UserWarning:networkx")
def test_which_calls_dispatch_by_priority(monkeypatch):
    from matroidint import _networkx as backend

    called = []
    for name in "maximum_branching", "minimum_spanning_arborescence", "hopcroft_karp_matching":
        own = getattr(backend, name)
        monkeypatch.setattr(
            backend, name, lambda *a, name=name, own=own, **k: (called.append(name), own(*a, **k))[1]
        )
    G = nx.DiGraph([(0, 1, {"weight": 2}), (1, 2), (0, 2, {"weight": 5})])
    with nx.config.backend_priority(algos=["matroidint"], generators=["matroidint"]):
        nx.bipartite.maximum_matching(nx.path_graph(4))
        nx.minimum_spanning_arborescence(G.copy())
    tree = nx.minimum_spanning_arborescence(G, backend="matroidint")
    assert called == ["hopcroft_karp_matching", "maximum_branching", "minimum_spanning_arborescence"]
    assert sorted(tree.edges(data="weight")) == [(0, 1, 2), (1, 2, 1)] and G[1][2] == {}


@pytest.mark.filterwarnings("ignore::UserWarning:networkx")
@pytest.mark.parametrize("minimum", [True, False])
def test_the_iterator_gives_the_same_weights_among_ties(minimum):
    G = nx.DiGraph([(u, v, {"weight": 1 + (3 * u + v) % 4}) for u in range(4) for v in range(4) if u != v])
    expected = [tree.size("weight") for tree in nx.ArborescenceIterator(G, minimum=minimum)]
    with nx.config.backend_priority(generators=["matroidint"]):
        assert [tree.size("weight") for tree in nx.ArborescenceIterator(G, minimum=minimum)] == expected
    assert len(expected) == 4**3
