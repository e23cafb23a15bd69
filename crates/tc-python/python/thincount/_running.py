"""The limits of one call, and the showing of its progress."""

from __future__ import annotations

import os
import sys
import time
import warnings
from collections.abc import Mapping
from datetime import timedelta
from numbers import Real
from typing import Any

from . import _native
from ._keywords import whole

# The seconds before the status line appears, and between its changes.
_SHOW_AFTER = 0.3
_SHOW_EVERY = 0.2


class Run:
    """One call. The native half reads its attributes, and calls its methods while it waits for the work."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        threads, checkpoint = options.get("threads"), options.get("checkpoint")
        self.threads = 0 if threads is None else whole(threads, "`threads`", 0, 1024)
        self.memory = _bytes(options.get("memory"), "`memory`")
        self.plan_memory = _bytes(options.get("plan_memory"), "`plan_memory`")
        self.checkpoint = None if checkpoint is None else os.fspath(checkpoint)
        self._timeout = _seconds(options.get("timeout"))
        self._progress = options.get("progress")
        if not (self._progress in (None, True, False) or callable(self._progress)):
            raise TypeError(f"`progress` must be True, False or a function, not {self._progress!r}")
        self._started = time.monotonic()
        self._next_status = self._started + _SHOW_AFTER
        self._width = 0

    def tick(self, status: str, done: float) -> None:
        """Shows how far the work is. An exception from here stops it."""
        now = time.monotonic()
        if self._timeout is not None and now - self._started >= self._timeout:
            raise TimeoutError(f"over the time limit of {self._timeout:g} s")
        if callable(self._progress):
            self._progress(done)
        elif now >= self._next_status and self._is_shown():
            self._next_status = now + _SHOW_EVERY
            status = status[: _columns() - 1]
            _write(f"\r{status:<{self._width}}")
            self._width = len(status)

    def clear(self) -> None:
        """Takes the status line away."""
        if self._width:
            _write(f"\r{'':<{self._width}}\r")
            self._width = 0

    def forewarn(self, message: str) -> None:
        """Says that the work will take long, to one who has set no limit on that and has not asked for silence."""
        if self._timeout is None and self._progress is not False:
            self.warn(message)

    def warn(self, message: str) -> None:
        self.clear()
        warn(message, RuntimeWarning)

    def note(self, message: str) -> None:
        import logging

        logging.getLogger("thincount").info(message)

    def _is_shown(self) -> bool:
        if self._progress is not None:
            return bool(self._progress)
        # The workers of a pool would write over each other.
        processes = sys.modules.get("multiprocessing")
        if processes is not None and processes.parent_process() is not None:
            return False
        is_notebook = type(sys.stderr).__module__.startswith("ipykernel")
        return is_notebook or bool(getattr(sys.stderr, "isatty", bool)())


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warns at the line that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def _bytes(size: object, name: str) -> int | None:
    if size is None:
        return None
    if isinstance(size, str):
        return _native.parse_size(size)
    return whole(int(size) if isinstance(size, float) and size.is_integer() else size, name, 1)


def _seconds(timeout: object) -> float | None:
    if timeout is None:
        return None
    if isinstance(timeout, str):
        return _native.parse_seconds(timeout)
    seconds = timeout.total_seconds() if isinstance(timeout, timedelta) else timeout
    if not isinstance(seconds, Real):
        raise TypeError(f"`timeout` must be a number of seconds, not {type(timeout).__name__}")
    if not float(seconds) > 0:
        raise ValueError(f"`timeout` must be above zero, not {timeout!r}")
    return float(seconds)


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except (AttributeError, OSError, ValueError):
        return 80


def _write(text: str) -> None:
    """A stream that is closed, absent or narrow in its encoding must not cost the count."""
    try:
        sys.stderr.write(text)
        sys.stderr.flush()
    except (AttributeError, OSError, ValueError):
        pass
