"""Reading around bad sectors."""

import errno
import io
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core.storage.places.local import LocalFile
from dcc_core.storage.places.sectors import SECTOR_BYTES, UnreadableBytes, read_around_bad_sectors
from tests.storage.damage import noise

DISK = noise(40 * SECTOR_BYTES + 100)


def failing_disk(bad, data=DISK):
    def read(offset, length):
        read.calls += 1
        last = min(offset + length, len(data)) - 1
        if offset <= last and any(offset // SECTOR_BYTES <= s <= last // SECTOR_BYTES for s in bad):
            raise UnreadableBytes(errno.EIO, "Input/output error")
        return data[offset : offset + length]

    read.calls = 0
    return read


@given(
    st.sets(st.integers(0, 39), max_size=8), st.integers(0, len(DISK)), st.integers(1, len(DISK))
)
def test_exactly_the_bad_sectors_are_lost(bad, offset, length):
    data, holes = read_around_bad_sectors(failing_disk(bad), offset, length)
    expected = bytearray(DISK)
    for sector in bad:
        expected[sector * SECTOR_BYTES : (sector + 1) * SECTOR_BYTES] = bytes(SECTOR_BYTES)
    assert data == expected[offset : offset + length]
    lost = [at for at in range(offset, offset + length) if at // SECTOR_BYTES in bad]
    assert [at for hole in holes for at in hole] == lost


@pytest.mark.parametrize("run", [range(3, 700), range(1000), range(990, 1000)])
def test_a_long_run_of_bad_sectors_takes_few_failed_reads(run):
    good = failing_disk(run, b"x" * 1000 * SECTOR_BYTES)
    _, holes = read_around_bad_sectors(good, 0, 1000 * SECTOR_BYTES)
    assert holes == [range(run.start * SECTOR_BYTES, run.stop * SECTOR_BYTES)]
    assert good.calls - (1000 - len(run)) < 25


def test_a_local_file_is_salvaged_but_one_that_cannot_be_opened_is_not(tmp_path, monkeypatch):
    class BadSecondSector(io.FileIO):
        """Like the kernel, this returns what precedes a bad sector and fails on the next call."""

        def read(self, length):
            if self.tell() // SECTOR_BYTES == 1:
                raise OSError(errno.EIO, "Input/output error")
            before = SECTOR_BYTES - self.tell()
            return super().read(min(length, before) if before > 0 else length)

    (tmp_path / "f").write_bytes(DISK)
    monkeypatch.setattr(Path, "open", lambda path, *_, **__: BadSecondSector(path))
    data, holes = LocalFile(tmp_path / "f").salvage(10, 20_000)
    assert (data, holes) == (DISK[10:4096] + bytes(4096) + DISK[8192:20_010], [range(4096, 8192)])
    with pytest.raises(FileNotFoundError):
        LocalFile(tmp_path / "absent").salvage(0, 10)
