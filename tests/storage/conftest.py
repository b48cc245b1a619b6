import sys
from types import SimpleNamespace

import pytest

import dcc_core.storage.format
from dcc_core.storage import split
from tests.storage.damage import contents, edit, forge, noise
from tests.storage.servers import home, moto, s3, server, sftp, sshd  # noqa: F401


@pytest.fixture
def stored(tmp_path, request):
    """A file of 20,000 bytes, split 7+4; in the format `version`, if the test takes that."""
    file, folder = tmp_path / "data.bin", tmp_path / "shards"
    file.write_bytes(noise(20_000))
    split(file, folder)
    paths = sorted(folder.iterdir())
    if "version" in request.fixturenames:
        for path in paths:
            edit(path, lambda shard: forge(shard, version=request.getfixturevalue("version")))
    return SimpleNamespace(
        file=file,
        data=file.read_bytes(),
        folder=folder,
        paths=paths,
        original=contents(folder),
        output=tmp_path / "out.bin",
    )


@pytest.fixture(params=[1, 2], ids="version {}".format)
def version(request):
    return request.param


@pytest.fixture(params=["numpy", "pure"])
def arithmetic(request, monkeypatch):
    if request.param == "numpy":
        import numpy  # noqa: F401
    else:
        monkeypatch.setitem(sys.modules, "dcc_core.storage.format.frames_numpy", None)
        monkeypatch.delattr(dcc_core.storage.format, "frames_numpy", raising=False)


@pytest.fixture
def abc(tmp_path):
    """Three places that do not exist yet."""
    return [tmp_path / name for name in "abc"]
