"""The library inside someone else's process. Each test has a process of its own."""

import subprocess
import sys
import textwrap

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
