"""Git on Windows must check out the bytes that were committed."""

import shutil
import subprocess

import pytest

from tests.support import ROOT

FILES = {
    "dcc_core/module.py": b"x = 1\n",
    "web/main.js": b"let x;\n",
    "tests/storage/version2/shard.dcc": b"looks\r\nlike\ntext",
    "tests/data/word.csv": b"1\r\nz\r\n",
    "e2e/fixtures/state.link": b"#v=1\n",
}


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_autocrlf_changes_no_file(tmp_path):
    def git(*arguments):
        command = ["git", "-c", "core.autocrlf=true", *arguments]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)

    shutil.copy(ROOT / ".gitattributes", tmp_path)
    for name, content in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
    git("init")
    git("add", ".")
    git("checkout-index", "--all", "--prefix=clone/")
    assert {name: (tmp_path / "clone" / name).read_bytes() for name in FILES} == FILES
