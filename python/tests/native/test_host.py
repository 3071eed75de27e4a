"""The library inside someone else's process. Each test has a process of its own."""

import subprocess
import sys
import textwrap

import pytest

PRELUDE = """
import os, signal, threading, time
import numpy as np
import matroidint as mi

def small():
    return mi.intersect(mi.PartitionMatroid("aab"), mi.UniformMatroid(3, 3), [1, 2, 3]).value

def long_problem(n=400_000):
    random = np.random.default_rng(0)
    first, second = (mi.GraphicMatroid(edges) for edges in random.integers(0, n // 5, (2, n, 2)))
    return first, second, random.integers(1, 10**6, n)
"""


def run(script):
    """What the script prints. It must end cleanly, and nothing may reach stderr."""
    code = PRELUDE + textwrap.dedent(script)
    done = subprocess.run(
        [sys.executable, "-W", "ignore", "-c", code], capture_output=True, text=True, timeout=120
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


def test_the_library_leaves_room_for_others_thread_local_data():
    assert (
        run("""
        import ctypes, pathlib, shutil, tempfile
        with tempfile.TemporaryDirectory() as folder:
            library = next(pathlib.Path(mi.__file__).parent.glob("libmatroidint*"))
            print(len([ctypes.CDLL(shutil.copy(library, f"{folder}/{i}.so")) for i in range(3)]))
    """)
        == "3"
    )


def test_ctrl_c_stops_a_native_solve():
    assert "interrupted 5 True" == run("""
        problem = long_problem()
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            mi.intersect(*problem)
        except KeyboardInterrupt:
            print("interrupted", small(), signal.getsignal(signal.SIGINT) is signal.default_int_handler)
    """)


def test_no_ctrl_c_is_lost_among_callbacks():
    assert "100" == run("""
        n, caught = 3000, 0
        endless = mi.OracleMatroid(n, independent=lambda s: len({e // 2 for e in s}) == len(s))
        other = mi.OracleMatroid(n, independent=lambda s: len({e % 1400 for e in s}) == len(s))
        for trial in range(100):
            try:
                threading.Timer(0.001 + trial / 20000, os.kill, (os.getpid(), signal.SIGINT)).start()
                mi.intersect(endless, other, np.arange(n) % 97)
            except KeyboardInterrupt:
                caught += 1
        print(caught)
    """)


def test_a_signal_reaches_a_callback_that_is_blocked():
    assert "timed out" == run("""
        def give_up(*_):
            raise TimeoutError("timed out")
        signal.signal(signal.SIGALRM, give_up)
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        try:
            mi.OracleMatroid(1, rank=lambda s: time.sleep(1000)).rank()
        except TimeoutError as error:
            print(error)
    """)


def test_other_threads_run_while_go_works():
    assert "True" == run("""
        problem, ticks = long_problem(), 0
        worker = threading.Thread(target=lambda: mi.intersect(*problem, time_limit=0.5))
        worker.start()
        while worker.is_alive():
            time.sleep(0.001)
            ticks += 1
        print(ticks > 20)
    """)


def test_fork_before_use_works_and_after_use_is_refused():
    assert "5\nTrue\n5" == run("""
        if os.fork() == 0:
            print(small(), flush=True)
            os._exit(0)
        os.wait()
        kept = mi.UniformMatroid(3, 1)
        if os.fork() == 0:
            del kept
            try:
                small()
            except mi.MatroidError as error:
                print("spawn" in str(error), flush=True)
            os._exit(0)
        os.wait()
        print(small())
    """)


def test_a_low_address_space_limit_is_an_exception():
    assert "ulimit -v" in run("""
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (900 << 20, 900 << 20))
        try:
            small()
        except MemoryError as error:
            print(error)
    """)


def test_work_that_cannot_fit_is_refused():
    assert "needs about" in run("""
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
        huge = mi.UniformMatroid(10**9, 5)
        try:
            mi.intersect(huge, huge)
        except MemoryError as error:
            print(error, small())
    """)


def test_every_phase_of_every_solver_hears_an_interrupt_within_100_ms():
    """Interrupts are heard at progress calls. Gaps are in the thread's own time, so load does not count."""
    assert "[] 5" == run("""
        n, slow = 200_000, []
        random = np.random.default_rng(0)
        a, b, c, d = random.integers(0, n // 5, (4, n))
        w = random.integers(1, 10**6, n)
        rows, columns, heads = mi.PartitionMatroid(a), mi.PartitionMatroid(b), mi.PartitionMatroid(d)
        graph, other = mi.GraphicMatroid(np.c_[c, d]), mi.GraphicMatroid(np.c_[a, b])
        matrix, few = random.integers(0, 3, (300, 3000)), mi.PartitionMatroid(a[:3000] % 280)
        table = lambda: [{"a": a, "c": c, "d": d, "w": w % 3}]
        sides = mi.stream.Partition("a"), mi.stream.Graphic("c", "d")
        solves = {
            "matching": (mi.intersect, (rows, columns, w / 3), {"size": "max"}),
            "cardinality": (mi.intersect, (rows, columns), {}),
            "branching": (mi.intersect, (heads, graph, w), {}),
            "auction": (mi.intersect, (rows, graph, w), {"epsilon": 0.01, "method": "auction"}),
            "scaling": (mi.intersect, (rows, graph, w), {"size": 30000}),
            "phases": (mi.intersect, (heads.truncate(n), columns), {}),
            "forecast": (mi.intersect, (other, graph, w), {}),
            "rounds": (mi.intersect, (rows, graph), {"epsilon": 0.1, "method": "rounds"}),
            "operations": (mi.intersect, (rows, mi.union(graph, other.dual()), w), {}),
            "transversal": (mi.intersect, (rows, mi.TransversalMatroid(np.c_[c, d]), w), {}),
            **{f: (mi.intersect, (few, mi.LinearMatroid(matrix, f), w[:3000]), {}) for f in (2, 5, "real")},
            "pricing": (mi.intersect_stream, (table, *sides), {"weight": "w"}),
            "unfold": (mi.intersect_stream, (table, *sides), {"weight": "w", "method": "unfold"}),
        }
        for name, (solve, arguments, options) in solves.items():
            times = [time.thread_time()]
            def note(*_):
                times.append(time.thread_time())
                if times[-1] - times[0] > 1:
                    os.kill(os.getpid(), signal.SIGINT)
            try:
                solve(*arguments, progress=note, **options)
            except KeyboardInterrupt:
                times.append(time.thread_time())
            if np.diff(times).max() > 0.1:
                slow.append((name, np.diff(times).max()))
        print(slow, small())
    """)


def test_process_pools_take_pickled_matroids():
    assert "[2, 1] [2, 1]" == run("""
        import concurrent.futures, functools, multiprocessing
        forests = mi.GraphicMatroid([(0, 1), (1, 2), (0, 2)], elements="abc")
        solve, others = functools.partial(mi.intersect, forests), [forests, forests.dual()]
        with concurrent.futures.ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            print([result.size for result in pool.map(solve, others)], [solve(m).size for m in others])
    """)


def test_eight_threads_share_matroids():
    assert "1" == run("""
        import concurrent.futures
        a, b, w = np.random.default_rng(0).integers(0, 30, (3, 100))
        rows, columns = mi.PartitionMatroid(a), mi.PartitionMatroid(b)
        shared = [columns, mi.OracleMatroid(100, rank=columns.rank)]
        with concurrent.futures.ThreadPoolExecutor(8) as pool:
            print(len(set(pool.map(lambda i: mi.intersect(rows, shared[i % 8 // 7], w).value, range(128)))))
    """)


def test_memory_stays_flat_over_100000_solves():
    assert "True True" == run("""
        import gc, resource
        a, w = np.arange(20) % 5, np.arange(20)

        def failing(subset):
            raise KeyError(subset)

        def usage_after(solves):
            for i in range(solves):
                other = mi.OracleMatroid(20, rank=failing) if i % 10 == 0 else mi.UniformMatroid(20, 3)
                try:
                    weights, size = w[: 20 - (i % 10 == 1)], 9 if i % 10 == 2 else None
                    mi.intersect(mi.PartitionMatroid(a), other, weights, size=size)
                except (KeyError, ValueError):
                    pass
            gc.collect()
            return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, len(gc.get_objects())

        (early, objects), (late, later) = usage_after(20_000), usage_after(80_000)
        print(late - early < 4096, later - objects < 100)
    """)


def test_the_interpreter_exits_cleanly_with_live_objects_and_a_running_solve():
    assert "exit" == run("""
        big = mi.UniformMatroid(10**6, 10**6)
        kept = [big.dual(), mi.intersect(big, big).indices, mi.OracleMatroid(3, rank=len)]
        kept.append(kept)
        threading.Thread(target=mi.intersect, args=long_problem(), daemon=True).start()
        chatty = mi.OracleMatroid(10**5, independent=lambda s: len(s) < 2)
        threading.Thread(target=lambda: mi.check_matroid(chatty, trials=10**9), daemon=True).start()
        time.sleep(0.2)
        print("exit")
    """)


def test_limits_are_refused_under_a_memory_cap():
    assert "Limit Limit Limit Memory Memory Memory 100000 2 5" == run("""
        import resource, scipy.sparse
        resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))

        def nested(depth, wrap):
            m = mi.UniformMatroid(0 if depth == 30 else 4, 2)
            for _ in range(depth):
                m = wrap(m)
            return m

        for attempt in (
            lambda: mi.UniformMatroid(2**30, 1),
            lambda: nested(1001, mi.direct_sum),
            lambda: nested(30, lambda m: mi.direct_sum(m, m)),
            lambda: mi.LinearMatroid(scipy.sparse.identity(10**5)).rank(),
            lambda: mi.LaminarMatroid(10**9, [], 1),
            lambda: mi.direct_sum([mi.UniformMatroid(10**8, 1)] * 10),
        ):
            try:
                attempt()
            except mi.MatroidError as error:
                kinds = {"Memory": MemoryError, "Limit": OverflowError}
                print(*(name for name, kind in kinds.items() if isinstance(error, kind)), end=" ")
        print(mi.LinearMatroid(scipy.sparse.identity(10**5), 3).rank(), end=" ")
        deep = nested(500, lambda m: mi.direct_sum(m).dual())
        print(mi.intersect(deep, deep).size, small())
    """)


@pytest.mark.parametrize("spare", [1600, 1750, 2000, 2600])
def test_no_address_space_limit_aborts(spare):
    assert run(f"""
        import resource
        problem = np.random.default_rng(0).integers(0, 10**5, (3, 10**6))
        limit = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + ({spare} << 20)
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        try:
            m1, m2 = mi.PartitionMatroid(problem[0]), mi.GraphicMatroid(problem[1:].T)
            print(mi.intersect(m1, m2, epsilon=0.5).status)
        except MemoryError:
            print("refused")
    """) in ("optimal", "approximate", "refused")
