import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from dcc_core.cli import main
from tests.storage.damage import contents, edit, forge, garble, noise, scramble
from tests.support import ROOT

DATA = noise(10_000)


@pytest.fixture
def dcc(tmp_path, monkeypatch, capsys):
    """Runs a command in a folder that holds the file `f` and its shards in `s`."""

    def dcc(command):
        return main(command.split()), *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    Path("f").write_bytes(DATA)
    assert dcc("split f -k 7 -m 4 -o s")[0] == 0
    return dcc


def shard(node):
    return Path(f"s/f.{node:02}.dcc")


def spoil(node):
    shard(node).write_bytes(garble(shard(node).read_bytes(), node))


def test_the_whole_story(dcc):
    original = contents(Path("s"))
    assert len(original) == 11
    code, out, err = dcc("verify s")
    assert (code, out.count(" ok "), err) == (0, 11, "")

    spoil(3)
    shard(0).unlink()
    shard(9).unlink()
    code, out, _ = dcc("join s -o out")
    assert (code, Path("out").read_bytes()) == (0, DATA)
    assert "Faulty: node 3.\nMissing: nodes 0, 9." in out

    code, out, _ = dcc("verify s --json")
    report = json.loads(out)
    assert (code, report["recoverable"], report["faulty"]) == (1, True, [3])

    assert dcc("repair s")[0] == 0
    assert contents(Path("s")) == original


@pytest.mark.parametrize("command", ["join s -o out", "verify s", "repair s"])
def test_past_capacity(dcc, command):
    for node in range(5):
        shard(node).unlink()
    code, _, err = dcc(command)
    assert code == 1
    assert "missing: nodes 0, 1, 2, 3, 4" in err
    code, out, _ = dcc(f"{command} --json")
    assert (code, json.loads(out)["missing"]) == (1, [0, 1, 2, 3, 4])
    assert set(contents(Path())) == {"f"}


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("split f -o s", "add --force"),
        ("split nothing -o t", "nothing: No such file"),
        ("split s -o t", "s is a folder"),
        ("split f -o f", "f exists and is not a folder"),
        ("split f -k 0 -o t", "k must be from 1"),
        ("split f -k 200 -m 56 -o t", "at most 255"),
        ("join s -o f", "add --force"),
        ("split - -o t", "give one with --name"),
        ("split f --to t --to ./t", "t is given twice"),
        ("verify s --timeout 0", "timeout must be above 0"),
        ("verify s --timeout nan", "timeout must be above 0"),
        ("repair s -o f", "f exists and is not a folder"),
        ("join nowhere -o out", "nowhere does not exist"),
        ("verify s --select g", "no shard belongs to"),
    ],
)
def test_bad_input_names_the_cause(dcc, command, cause):
    code, out, err = dcc(command)
    assert (code, out) == (2, "")
    assert cause in err
    assert cause in json.loads(dcc(f"{command} --json")[1])["error"]["message"]
    assert {path.name for path in Path().iterdir()} == {"f", "s"}


def test_three_places_one_lost_and_one_rotting(dcc):
    code, out, err = dcc("split f -k 4 -m 5 --to a --to b --to c")
    assert (code, err) == (0, "")
    assert "Wrote 3 shards to c." in out
    assert "Any 1 place may be lost." in out
    shutil.rmtree("c")
    edit(Path("b/f.01.dcc"), garble)
    assert "Faulty: node 1.\nMissing: nodes 2, 5, 8." in dcc("verify a b c")[1]
    assert dcc("repair a b new")[0] == dcc("verify a b new")[0] == 0
    assert len(contents(Path("new"))) == 3


def test_too_few_places_get_a_warning(dcc):
    code, out, err = dcc("split f --to a --to b --json")
    assert (code, json.loads(out)["spare_places"]) == (0, 0)
    assert "warning: no place may be lost" in err


def test_a_forger_is_told_from_an_accident(dcc):
    spoil(2)
    edit(shard(5), scramble)
    assert "Faulty: nodes 2, 5.\nForged: node 5." in dcc("verify s")[1]


@pytest.mark.slow
def test_standard_output_gets_the_whole_file_and_nothing_else_or_nothing(dcc):
    def joined(*flags):
        command = [sys.executable, "-m", "dcc_core", "join", Path("s").resolve(), "-o", "-"]
        return subprocess.run([*command, *flags], capture_output=True, cwd=ROOT)

    done = joined("--json")
    assert (done.returncode, done.stdout, json.loads(done.stderr)["healthy"]) == (0, DATA, True)
    # Every stripe decodes, and only the SHA-256 tells.
    for node in range(11):
        edit(shard(node), lambda shard: forge(shard, digest=bytes(32)))
    done = joined()
    assert (done.returncode, done.stdout) == (1, b"")


def test_all_files_at_once(dcc):
    Path("g").write_bytes(b"second")
    dcc("split g -o s/sub")
    shard(0).unlink()
    assert "or take --all" in dcc("verify s --recursive")[2]
    code, out, _ = dcc("verify s --recursive --all --json")
    assert (code, [each["healthy"] for each in json.loads(out)["files"]]) == (1, [False, True])
    code, out, _ = dcc("repair s --recursive --all")
    assert (code, out.splitlines()[-1]) == (0, "2 files: 1 repaired, 1 sound.")
    assert dcc("verify s -r --all")[0] == 0
    Path("empty").mkdir()
    assert dcc("verify empty --all")[0] == 1


def test_a_shard_that_cannot_be_replaced(dcc, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "in use")

    spoil(3)
    monkeypatch.setattr(os, "replace", refuse)
    code, _, err = dcc("repair s")
    assert code == 2
    assert f"could not write {shard(3)}: in use" in err
    assert "with -o" in err
    assert json.loads(dcc("repair s --json")[1])["error"]["message"] == f"{shard(3)}: in use"
    code, out, _ = dcc("repair s -o spare")
    assert (code, f"Wrote {Path('spare/f.03.dcc')}" in out) == (0, True)


def test_two_files_in_one_folder(dcc):
    Path("g").write_bytes(b"second")
    dcc("split g -o s")
    code, _, err = dcc("join s -o out")
    assert code == 2
    assert "--select" in err
    assert dcc("join s -o out --select g")[0] == 0
    assert Path("out").read_bytes() == b"second"


@pytest.mark.skipif(os.name != "posix", reason="needs control characters in file names")
def test_names_cannot_steer_the_terminal(dcc):
    for node in range(11):
        shard(node).write_bytes(forge(shard(node).read_bytes(), name=b"\x1b[2J\xc2\x9b\n"))
    Path("s/\x1b]0;title\a\u202e").touch()
    for command in ("verify s", "verify s --json", "verify s --select \x1b"):
        assert "".join(dcc(command)[1:]).replace("\n", "").isprintable()


def test_progress_is_drawn_on_a_terminal_and_wiped(dcc, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    _, out, err = dcc("verify s --json")
    assert json.loads(out)["healthy"]
    assert "100%" in err
    assert err.endswith(" \r")


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_pipe_is_split_and_a_polite_kill_cleans_up(tmp_path):
    def start(folder):
        command = [sys.executable, "-m", "dcc_core", "split", "-", "--name=f", "-o", folder]
        return subprocess.Popen(command, stdin=subprocess.PIPE, cwd=ROOT)

    with start(tmp_path / "whole") as process:
        process.communicate(DATA)
    assert main(["join", str(tmp_path / "whole"), "-o", str(tmp_path / "out")]) == 0
    assert (tmp_path / "out").read_bytes() == DATA

    with start(tmp_path / "cut") as process:
        # More than a pipe holds, so the command is at work when this returns.
        process.stdin.write(bytes(3_000_000))
        process.send_signal(signal.SIGTERM)
    assert process.returncode == 130
    assert not (tmp_path / "cut").exists()
