from types import SimpleNamespace

import pytest

from dcc_core.storage import split
from tests.storage.damage import contents, noise


@pytest.fixture
def stored(tmp_path):
    """A file of 20,000 bytes, split 7+4."""
    file, folder = tmp_path / "data.bin", tmp_path / "shards"
    file.write_bytes(noise(20_000))
    split(file, folder)
    return SimpleNamespace(
        file=file,
        data=file.read_bytes(),
        folder=folder,
        paths=sorted(folder.iterdir()),
        original=contents(folder),
        output=tmp_path / "out.bin",
    )
