"""Run work in other threads, or at once on a platform that has none.

The threads are daemons. With those of concurrent.futures, a server that hangs would keep the
process from ending.
"""

from __future__ import annotations

import sys
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from functools import partial
from threading import Event, Thread
from typing import Generic, Self, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

HAS_THREADS = sys.platform not in ("emscripten", "wasi")
_MOST_THREADS = 32


class Task(Generic[Result]):
    """A call of `work` that starts at once in a thread of its own. `done` is set when it ends."""

    def __init__(self, work: Callable[[], Result]) -> None:
        self.done = Event()
        self._error: BaseException | None = None
        if HAS_THREADS:
            Thread(target=self._run, args=(work,), daemon=True).start()
        else:
            self._run(work)

    def _run(self, work: Callable[[], Result]) -> None:
        try:
            self._result = work()
        except BaseException as error:
            self._error = error
        self.done.set()

    def result(self) -> Result:
        """Wait for the work, and return what it returned or raise what it raised."""
        self.done.wait()
        if self._error:
            raise self._error
        return self._result


def start_if_possible(work: Callable[[], Result]) -> Task[Result] | None:
    """Start `work` in a thread, or leave it undone on a platform that has none."""
    return Task(work) if HAS_THREADS else None


class Background:
    """Runs one piece of work at a time while the caller goes on. The block waits for the last."""

    def __init__(self) -> None:
        self._task: Task[object] | None = None

    def run(self, work: Callable[[], object], last: bool = False) -> None:
        """Wait for the previous piece of work, and start this one.

        The `last` piece is done without a thread, which would cost more than a small file does.
        """
        if self._task:
            self._task.result()
        if last:
            work()
        else:
            self._task = Task(work)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if self._task:
            self._task.done.wait()
            if not kind:
                self._task.result()


def side_by_side(
    work: Callable[[Item], Result], items: Iterable[Item], lane: Callable[[Item], Hashable]
) -> list[Result]:
    """Return `work(item)` for each item, in order. Nothing is still running when this ends.

    Items with the same `lane(item)` are handled one after another, and lanes at the same time.
    """
    numbers: dict[Hashable, int] = {}
    lanes: defaultdict[int, list[tuple[int, Item]]] = defaultdict(list)
    for place, item in enumerate(items):
        lanes[numbers.setdefault(lane(item), len(numbers)) % _MOST_THREADS].append((place, item))
    results: dict[int, Result] = {}

    def run(members: list[tuple[int, Item]]) -> None:
        for place, item in members:
            results[place] = work(item)

    first, *others = lanes.values() or [[]]
    tasks = [Task(partial(run, members)) for members in others]
    try:
        run(first)
    finally:
        for task in tasks:
            task.done.wait()
    for task in tasks:
        task.result()
    return [results[place] for place in range(len(results))]
