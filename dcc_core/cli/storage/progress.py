"""The progress bar of the storage commands."""

import sys
from time import monotonic
from typing import Self

_BAR_WIDTH = 24
_SECONDS_BETWEEN_UPDATES = 0.1


class ProgressLine:
    """A bar on standard error if that is a terminal, wiped at the end."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._visible = sys.stderr is not None and sys.stderr.isatty()
        self._width = 0
        self._next_update = 0.0

    def __call__(self, done: int, total: int) -> None:
        if self._visible and monotonic() >= self._next_update:
            self._next_update = monotonic() + _SECONDS_BETWEEN_UPDATES
            bar = "#" * (_BAR_WIDTH * done // total)
            amounts = f"{100 * done // total:3}%  {done / 1e6:,.1f} of {total / 1e6:,.1f} MB"
            self._show(f"{self._label} [{bar:-<{_BAR_WIDTH}}] {amounts}")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            self._show("")

    def _show(self, text: str) -> None:
        sys.stderr.write(f"\r{text:<{self._width}}\r")
        sys.stderr.flush()
        self._width = len(text)
