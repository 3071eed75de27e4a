"""Signal handlers of the host. Each test has a process of its own."""

from test_host import run


def test_every_exception_of_a_handler_arrives():
    assert "True True" == run("""
        class Tick(Exception):
            pass

        armed, raised, caught = False, 0, 0

        def tick(*_):
            global armed, raised
            if armed:
                armed, raised = False, raised + 1
                raise Tick

        signal.signal(signal.SIGALRM, tick)
        signal.setitimer(signal.ITIMER_REAL, 0.0003, 0.0003)
        while raised < 3000:
            try:
                armed = True
                slots = mi.TransversalMatroid([[0, 1], [1], [2]])
                mi.intersect(slots, mi.OracleMatroid(3, rank=len), [1, 2, 3]).verify()
                mi.bipartite_matching([[1, 2], [3, 5]], progress=max)
                del slots
                armed = False
            except Tick:
                caught += 1
        signal.setitimer(signal.ITIMER_REAL, 0)
        print(caught == raised, signal.getsignal(signal.SIGINT) is signal.default_int_handler)
    """)


def test_any_signal_may_raise_during_a_solve():
    assert "virtual" == run("""
        def give_up(*_):
            raise TimeoutError("virtual")
        problem = long_problem()
        signal.signal(signal.SIGVTALRM, give_up)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.1)
        try:
            mi.intersect(*problem)
        except TimeoutError as error:
            print(error)
    """)


def test_flags_and_chained_handlers_are_left_alone():
    assert "True" == run("""
        import asyncio, ctypes, faulthandler

        def actions():
            raw = [ctypes.create_string_buffer(256) for _ in numbers]
            for number, action in zip(numbers, raw):
                ctypes.CDLL(None).sigaction(number, None, action)
            return [(action[:16], action[136:140]) for action in raw]  # handler, mask and flags

        numbers = signal.SIGINT, signal.SIGTERM, signal.SIGUSR1
        loop = asyncio.new_event_loop()
        loop.add_signal_handler(signal.SIGTERM, print)
        signal.signal(signal.SIGUSR1, print)
        faulthandler.register(signal.SIGUSR1, chain=True)
        before = actions()
        mi.intersect(mi.TransversalMatroid([[0], [1]]), mi.OracleMatroid(2, rank=len))
        print(actions() == before)
        loop.close()
    """)


def test_a_long_call_is_left_at_once_and_then_stops_by_itself():
    assert "True True" == run("""
        first, second, weights = long_problem(1_100_000)
        threads = set()

        def interrupt(value, bound, seconds):
            threads.add(threading.current_thread())
            if seconds > 0.05:
                os.kill(os.getpid(), signal.SIGINT)

        try:
            mi.intersect(first, second, weights.tolist(), progress=interrupt)
        except KeyboardInterrupt:
            del first, second, weights
        import _thread
        while _thread._count():
            time.sleep(0.01)
        print(threads == {threading.main_thread()}, small() == 5)
    """)
