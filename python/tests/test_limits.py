import faulthandler
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import desc_lang
import pytest


def test_a_limit_is_a_verdict_of_a_check_and_an_error_of_the_rest(endless):
    model = desc_lang.compile(endless)
    (outcome,) = model.check(timeout=0.05)
    assert (outcome.verdict, outcome.limit, outcome.witness) == ("unknown", "time", None)
    assert not outcome.is_expected and outcome.safe_below >= 0
    assert model.check(memory=1 << 20)[0].limit == "memory"
    with pytest.raises(desc_lang.LimitError, match="the time limit") as raised:
        model.supervise(timeout=0.05)
    assert raised.value.limit == "time"


@pytest.fixture
def watchdog():
    """Fails the run where a test hangs, even with the GIL held."""
    faulthandler.dump_traceback_later(120, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


def test_other_threads_run_during_a_check_and_ctrl_c_ends_it(endless, office, watchdog):
    model = desc_lang.compile(endless)
    for work in [model.check, model.repair, model.insert]:
        # The timer's thread needs the GIL to send the signal, and nothing else ends the work.
        threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            work()
    assert office.check()[0].verdict == "opaque"


def test_threads_share_a_model(office):
    with ThreadPoolExecutor(4) as pool:
        verdicts = pool.map(lambda n: office.check(n % 2)[0].verdict, range(40))
        assert list(verdicts) == ["opaque", "leak"] * 20
