"""Splitting the search for column distances into independent parts.

A sparse code, such as that of α = 1/z, is a direct sum of small codes that have no scalar in
common. A lightest codeword lies within one of them.
"""

from collections import defaultdict

from dcc_core.convolutional.distances.budget import Budget
from dcc_core.convolutional.distances.packed_rows import PackedRow, PackedRows


def separate_parts(rows: PackedRows, depth: int, budget: Budget) -> list[list[PackedRow]]:
    """Group the delayed rows up to time `depth`, so that no two groups share a scalar."""
    end, size = (depth + 1) * rows.period, rows.packing.size
    budget.spend((depth + 1) * rows.k)
    shifts = [
        PackedRow(time + start, rows.packing.trim(data[: end - time - start]), factor)
        for time in range(0, end, rows.period)
        for start, data, factor in rows.rows
    ]
    if any(rows.weight(row.data) > rows.n for row in rows.rows):
        return [shifts]
    offsets = {
        start: [i for i in range(0, len(data), size) if any(data[i : i + size])]
        for start, data, _ in rows.rows
    }
    budget.spend((depth + 1) * sum(map(len, offsets.values())) // 4)
    at_place = defaultdict(list)
    for row in shifts:
        for offset in offsets[row.start % rows.period]:
            at_place[row.start + offset].append(row)
    parts, taken = [], set()
    for first in shifts[: rows.k]:
        part, waiting = [], [first]
        while waiting:
            if (row := waiting.pop()).start not in taken:
                taken.add(row.start)
                part.append(row)
                for offset in offsets[row.start % rows.period]:
                    waiting += at_place.pop(row.start + offset, [])
        parts.append(part)
    return [part for part in parts if part]
