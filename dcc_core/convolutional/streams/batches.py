"""Many blocks as one run of bytes, so that a long list is handled a node at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, overload

SHORTEST_BATCH = 48  # blocks; fewer are handled faster one by one


class PackedBlocks(Sequence[tuple[int, ...]]):
    """Blocks without losses over a field whose scalars each fit a byte, one block after another."""

    def __init__(self, data: bytes, width: int) -> None:
        self.data, self.width = data, width

    @staticmethod
    def of(blocks: Sequence[Any], width: int, q: int) -> PackedBlocks | None:
        """Pack many lists or tuples of `width` ints below q, or return None for anything else."""
        if type(blocks) is PackedBlocks:
            return blocks
        if len(blocks) < SHORTEST_BATCH or not width or not {list, tuple} >= set(map(type, blocks)):
            return None
        try:
            data = bytes(chain.from_iterable(blocks))
        except (TypeError, ValueError):
            return None
        is_sound = set(map(len, blocks)) == {width} and not data.translate(None, bytes(range(q)))
        return PackedBlocks(data, width) if is_sound else None

    def columns(self) -> list[bytes]:
        """Return the scalars of each node."""
        return [self.data[j :: self.width] for j in range(self.width)]

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return zip(*self.columns(), strict=True)

    def __len__(self) -> int:
        return len(self.data) // self.width

    @overload
    def __getitem__(self, index: int) -> tuple[int, ...]: ...
    @overload
    def __getitem__(self, index: slice) -> list[tuple[int, ...]]: ...
    def __getitem__(self, index: int | slice) -> tuple[int, ...] | list[tuple[int, ...]]:
        return list(self)[index]
