"""A request to stop, such as `kill` or a closed terminal, unwinds like Ctrl-C, so that no half-written file stays."""

import atexit
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

# Windows has no SIGHUP, and only Windows has SIGBREAK.
_REQUESTS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


@contextmanager
def stopping_tidily() -> Iterator[None]:
    """Once everything has unwound, the process ends by the same signal, as whoever sent it expects."""
    received: list[int] = []

    def interrupt(number: int, frame: FrameType | None) -> None:
        if not received:  # a second request must not cut the tidying short
            received.append(number)
            raise KeyboardInterrupt

    is_main_thread = threading.current_thread() is threading.main_thread()
    # One that is ignored, as under nohup, stays so.
    handled = [number for number in _REQUESTS if is_main_thread and signal.getsignal(number) is signal.SIG_DFL]
    for number in handled:
        signal.signal(number, interrupt)

    def end_as_asked() -> None:
        signal.raise_signal(received[0])

    # Registered first, it runs last: after the libraries have removed their temporary files.
    atexit.register(end_as_asked)
    try:
        yield
    finally:
        for number in handled:
            signal.signal(number, signal.SIG_DFL)
        if not received:
            atexit.unregister(end_as_asked)
