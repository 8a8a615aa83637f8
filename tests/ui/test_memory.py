import gc
import threading
import weakref

import pytest

from planner.ui.memory import collected_afterwards


class Ring:
    def __init__(self):
        self.itself = self


def test_a_run_that_is_cut_short_still_has_its_garbage_collected():
    freed = threading.Event()

    @collected_afterwards()
    def run():
        weakref.finalize(Ring(), freed.set)
        raise InterruptedError

    gc.disable()
    try:
        with pytest.raises(InterruptedError):
            run()
        assert freed.wait(timeout=60)
    finally:
        gc.enable()
