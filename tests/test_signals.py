import signal

import pytest

from macronets.signals import interrupted_afterwards


def test_ctrl_c_waits_for_the_end_of_the_block():
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    finished = False
    try:
        with pytest.raises(KeyboardInterrupt), interrupted_afterwards():
            signal.raise_signal(signal.SIGINT)
            finished = True
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, usual)
    assert finished
