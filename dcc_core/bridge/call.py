"""The files and the progress reports that go with one call from the page."""

from collections.abc import Callable
from pathlib import Path
from time import monotonic
from typing import Any

_SECONDS_BETWEEN_REPORTS = 0.05


class Call:
    """Gives a command its input files, a folder for output files and a way to report progress."""

    def __init__(
        self,
        inputs: tuple[Path, ...] = (),
        outputs: Path | None = None,
        report: Callable[[float, float, Any], object] | None = None,
    ) -> None:
        self.inputs = inputs
        self._outputs = outputs
        self._report = report
        self._next_report = 0.0

    @property
    def outputs(self) -> Path:
        """An empty folder. Each file left directly in it goes back to the page."""
        if self._outputs is None:
            raise RuntimeError("this call has no folder for output files")
        return self._outputs

    def progress(self, done: float, total: float, detail: Any = None) -> None:
        """Tell the page how far the work is. Frequent reports are dropped, but never the last."""
        if self._report is not None and (done >= total or monotonic() >= self._next_report):
            self._next_report = monotonic() + _SECONDS_BETWEEN_REPORTS
            self._report(done, total, detail)


Command = Callable[[dict[str, Any], Call], Any]
