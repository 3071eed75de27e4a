"""Compiled callbacks in every form. The manual's sample covers Numba's backtracking."""

import copy
import ctypes
import gc
import pickle
import shutil
import subprocess
import weakref
from ctypes import POINTER, c_int32, c_int64, c_void_p
from pathlib import Path
from types import SimpleNamespace

import cffi
import numpy as np
import pytest
from scipy import LowLevelCallable
from test_host import run

import matroidint as mi
from matroidint._native.compiled import SIGNATURES

N, NUMBERS = 200, POINTER(c_int64)
QUERY = (c_void_p, NUMBERS, c_int64, NUMBERS)
ARGUMENTS = {
    "rank": QUERY,
    "independent": QUERY,
    "open": (c_void_p, POINTER(c_void_p)),
    "try_add": (c_void_p, c_int64, NUMBERS),
    "can_add": (c_void_p, ctypes.c_longlong, c_void_p),
    "add": (c_void_p, c_int64),
    "remove": (c_void_p, c_int64),
    "circuit": (c_void_p, c_int64, NUMBERS, c_int64, NUMBERS),
    "undo": (NUMBERS,),
    "close": (c_void_p,),
}
RANDOM = np.random.default_rng(0)
GRAPH, WEIGHTS = mi.GraphicMatroid(RANDOM.integers(0, 150, (N, 2))), RANDOM.integers(1, 100, N)
ROUND, TEAMS = np.arange(N) % 64, RANDOM.integers(0, 40, N)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    built = tmp_path_factory.mktemp("compiled") / "quota.so"
    subprocess.run(["cc", "-shared", "-fPIC", Path(__file__).with_name("quota.c"), "-o", built], check=True)
    return str(built)


def bare(path):
    return {name: ctypes.CDLL(path)[f"quota_{name}"] for name in SIGNATURES}


def typed(path):
    functions = bare(path)
    for name, function in functions.items():
        function.argtypes, function.restype = ARGUMENTS[name], None if name == "close" else c_int32
    return functions


def by_cffi(path):
    ffi = cffi.FFI()
    ffi.cdef("".join(text.replace("(", f"quota_{name}(") + ";" for name, text in SIGNATURES.items()))
    shared = ffi.dlopen(path)
    return {name: getattr(shared, f"quota_{name}") for name in SIGNATURES}


def by_scipy(path):
    user = TEAMS.copy().ctypes.data_as(c_void_p)  # which alone holds the copy
    return {name: LowLevelCallable(function, user) for name, function in typed(path).items()}


def by_scipy_and_cffi(path):
    user = cffi.FFI().new("int64_t[]", TEAMS.tolist())
    return {name: LowLevelCallable(function, user) for name, function in by_cffi(path).items()}


def oracles(functions):
    holder = SimpleNamespace(**functions)
    both = {name: functions[name] for name in ("rank", "independent")}
    keywords = {"backtracking": holder}, {"incremental": holder}, both, {"independent": both["independent"]}
    made = [mi.OracleMatroid(N, **own).truncate(N) for own in keywords]
    vars(holder).clear()
    return made


@pytest.mark.parametrize(
    ("form", "teams"),
    [(bare, ROUND), (typed, ROUND), (by_cffi, ROUND), (by_scipy, TEAMS), (by_scipy_and_cffi, TEAMS)],
)
def test_every_form_solves_after_all_else_is_collected(form, teams, path, tmp_path):
    own_copy = shutil.copy(path, tmp_path)  # that nothing else keeps loaded
    matroids, quotas = oracles(form(own_copy)), mi.PartitionMatroid(teams, 2)
    gc.collect()
    for own in matroids:
        result = mi.intersect(own, GRAPH, WEIGHTS)
        assert result.status == "optimal"
        mi.verify(quotas, GRAPH, result, WEIGHTS)
        mi.check_matroid(own, trials=3)
    assert c_int64.in_dll(ctypes.CDLL(own_copy), "open_sets").value == 0


def test_a_function_lives_exactly_as_long_as_the_matroids():
    def count(_user, _set, size, answer):
        answer[0] = size
        return 0

    function = ctypes.CFUNCTYPE(c_int32, *QUERY)(count)
    dual, watch = mi.OracleMatroid(3, rank=function).dual(), weakref.ref(function)
    del function
    assert dual.rank() == 0 and watch() is not None
    del dual
    assert watch() is None


def test_a_ctypes_function_of_python_objects_is_an_ordinary_callable():
    length = ctypes.PYFUNCTYPE(ctypes.c_ssize_t, ctypes.py_object)(("PyList_Size", ctypes.pythonapi))
    assert mi.OracleMatroid(3, rank=length).rank() == 3


def test_a_failure_is_reported_and_every_set_is_closed(path):
    shared = ctypes.CDLL(path)
    own = mi.OracleMatroid(N, backtracking=SimpleNamespace(**bare(path) | {"undo": shared.quota_fail}))
    with pytest.raises(mi.MatroidError, match="undo callback failed with code 7"):
        mi.intersect(own, GRAPH, WEIGHTS)
    assert c_int64.in_dll(shared, "open_sets").value == 0


class Holder:
    pass


def test_only_what_has_a_name_pickles(path, monkeypatch):
    for form in typed, by_cffi, by_scipy:
        functions = form(path)
        for keywords in {"rank": functions["rank"]}, {"backtracking": SimpleNamespace(**functions)}:
            dual = mi.OracleMatroid(N, **keywords).dual()
            assert copy.deepcopy(dual).rank() == dual.rank()
            with pytest.raises(mi.MatroidError, match=f"pickled, because {next(iter(keywords))} is compiled"):
                pickle.dumps(dual)
    for name, function in typed(path).items():
        monkeypatch.setattr(Holder, name, function, raising=False)
    assert pickle.loads(pickle.dumps(mi.OracleMatroid(N, backtracking=Holder))).rank() == 128


def test_errors_name_their_cause(path):
    def refused(cause, **keywords):
        with pytest.raises(mi.MatroidError) as caught:
            mi.OracleMatroid(N, **keywords)
        assert cause in str(caught.value)

    for form in typed, by_cffi, by_scipy:
        own = form(path)
        refused(f"rank must have the signature {SIGNATURES['rank']}, not int", rank=own["try_add"])
        refused(SIGNATURES["undo"], backtracking=SimpleNamespace(**own | {"undo": own["close"]}))
        refused(SIGNATURES["open"], incremental=SimpleNamespace(**own | {"open": own["add"]}))
        refused("independent is a function, and another", rank=own["rank"], independent=lambda s: True)
        refused("undo is a function, and another", backtracking=SimpleNamespace(**own | {"undo": lambda: 0}))
        refused("SimpleNamespace has no open", backtracking=SimpleNamespace(try_add=own["try_add"]))
        refused("attributes open, try_add, undo and optionally close", backtracking=own["try_add"])
    for at, wrong in (0, c_int64), (1, POINTER(c_int32)), (2, c_int32), (3, POINTER(ctypes.c_double)):
        prototype = ctypes.CFUNCTYPE(c_int32, *QUERY[:at], wrong, *QUERY[at + 1 :])
        refused("must have the signature", rank=prototype(print))
    refused("must have the signature", rank=ctypes.CFUNCTYPE(c_int64, *QUERY)(print))
    refused("rank is a null pointer", rank=ctypes.CFUNCTYPE(c_int32, *QUERY)())
    refused("without the GIL", rank=ctypes.PyDLL(path).quota_rank)
    refused("different user_data", rank=own["rank"], independent=by_scipy(path)["independent"])
    refused("int64_t *answer), not void *", rank=cffi.FFI().NULL)


def test_ctrl_c_and_time_limits_stop_a_solve_that_runs_no_python(path):
    assert "interrupted 0 limit 0" == run(f"""
        import ctypes, types
        shared, n = ctypes.CDLL({path!r}), 400_000
        names = "open", "try_add", "undo", "close"
        functions = types.SimpleNamespace(**{{name: shared["quota_" + name] for name in names}})
        own = mi.OracleMatroid(n, backtracking=functions)
        open_sets = ctypes.c_int64.in_dll(shared, "open_sets")
        _, other, weights = long_problem(n)

        def interrupt():  # it can run only while the GIL is free
            while not open_sets.value:
                time.sleep(0.001)
            os.kill(os.getpid(), signal.SIGINT)

        threading.Thread(target=interrupt, daemon=True).start()
        try:
            mi.intersect(own, other, weights)
        except KeyboardInterrupt:
            print("interrupted", open_sets.value, end=" ")
        print(mi.intersect(own, other, weights, time_limit=0.001).status, open_sets.value)
    """)
