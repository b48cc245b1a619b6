"""Notes on input that was read, though perhaps not as its author expects.

They reach a Python caller as warnings. The command and the page take them with `notes_to`.
"""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

_PACKAGE = "dcc_core."


class InputWarning(UserWarning):
    """The input was read, but a part was skipped or may mean something else."""


def _warn(message: str, topic: str) -> None:
    """Issue a warning that points at the line which called into this package."""
    frame: FrameType | None = sys._getframe()
    depth = level = 1
    while frame:
        depth += 1
        if str(frame.f_globals.get("__name__")).startswith(_PACKAGE):
            level = depth
        frame = frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)


_receiver: ContextVar[Callable[[str, str], object]] = ContextVar("receiver", default=_warn)


def add_note(message: str, topic: str = "") -> None:
    """Tell the user something about the input. Of the notes on one `topic`, the first is enough."""
    _receiver.get()(message, topic or message)


@contextmanager
def notes_to(
    receiver: Callable[[str], object] | None = None, told: set[str] | None = None
) -> Iterator[None]:
    """Pass on the notes that are added inside the `with` block, without repeats.

    Args:
        receiver: Gets each note. By default, notes go where they would have gone.
        told: The topics that have had their note, for a reader that works in several blocks.
    """
    outer, topics = _receiver.get(), set() if told is None else told

    def once(message: str, topic: str) -> None:
        if topic not in topics:
            topics.add(topic)
            if receiver:
                receiver(message)
            else:
                outer(message, topic)

    token = _receiver.set(once)
    try:
        yield
    finally:
        _receiver.reset(token)
