"""Reading around the bad sectors of a failing disk."""

from collections.abc import Callable
from itertools import pairwise

# The unit in which disks and page caches fail.
SECTOR_BYTES = 4096
# A disk may take seconds over each failed read. After this many in a row, sectors are skipped.
_FAILURES_BEFORE_SKIPPING = 8


class UnreadableBytes(OSError):
    """The file can be opened, but some of the bytes that were asked for cannot be read."""


def read_around_bad_sectors(
    read: Callable[[int, int], bytes], offset: int, length: int
) -> tuple[bytes, list[range]]:
    """Call `read(offset, length)`, and if that raises `UnreadableBytes`, read sector by sector.

    A long run of bad sectors is crossed in growing steps. From the first good sector after it, the
    skipped ones are read backwards up to the end of the run.

    Returns:
        The bytes, with zeros for those that were not read, and the ranges of offsets of the zeros.
    """
    try:
        return read(offset, length), []
    except UnreadableBytes:
        pass
    end = offset + length
    boundaries = range(offset - offset % SECTOR_BYTES + SECTOR_BYTES, end, SECTOR_BYTES)
    sectors = [range(start, stop) for start, stop in pairwise([offset, *boundaries, end])]
    found: dict[range, bytes] = {}

    def is_readable(sector: range) -> bool:
        try:
            found[sector] = read(sector.start, len(sector))
        except UnreadableBytes:
            return False
        return True

    previous, failures = -1, 0
    while previous < len(sectors) - 1:
        step = 1 << max(failures - _FAILURES_BEFORE_SKIPPING, 0)
        index = min(previous + step, len(sectors) - 1)
        if is_readable(sectors[index]):
            failures = 0
            for skipped in reversed(sectors[previous + 1 : index]):
                if not is_readable(skipped):
                    break
        else:
            failures += 1
        previous = index
    return _assemble(sectors, found)


def _assemble(sectors: list[range], found: dict[range, bytes]) -> tuple[bytes, list[range]]:
    """Join the sectors up to the end of the file, and merge the adjacent ones that are missing."""
    parts: list[bytes] = []
    holes: list[range] = []
    for sector in sectors:
        parts.append(found.get(sector, bytes(len(sector))))
        if sector not in found:
            adjacent = holes and holes[-1].stop == sector.start
            holes.append(range(holes.pop().start if adjacent else sector.start, sector.stop))
        elif len(found[sector]) < len(sector):
            break
    return b"".join(parts), holes
