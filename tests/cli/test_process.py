"""`dcc` as a real process: installed, piped, interrupted and on a poor terminal."""

import errno
import io
import json
import os
import signal
import subprocess
import sys
import venv
from importlib.util import find_spec
from pathlib import Path

import pytest

from dcc_core.cli import main
from tests.cli.runner import dcc
from tests.support import ROOT

pytestmark = pytest.mark.slow

DCC = [sys.executable, "-m", "dcc_core"]
CODE = ["--q", "11", "--d", "7"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


def test_it_works_installed_from_the_wheel(tmp_path):
    def run(*command, stdin=None):
        return subprocess.run(
            command, input=stdin, cwd=tmp_path, env=bare, capture_output=True, check=True
        ).stdout

    bare = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    pip = (sys.executable, "-m", "pip", "--disable-pip-version-check")
    offline = ["--no-build-isolation", "--no-index"] if find_spec("flit_core") else []
    run(*pip, "wheel", "--no-deps", *offline, ROOT)
    venv.create(tmp_path / "env", symlinks=os.name == "posix")
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(*pip, "--python", tmp_path / "env", "install", "--no-index", *tmp_path.glob("*.whl"))
    sent = run(scripts / "dcc", "encode", *CODE, "--json", stdin=b"1, z, 0, 0, z^4")
    received = run(scripts / "dcc", "corrupt", "--count", "3", "--json", stdin=sent)
    result = json.loads(run(scripts / "dcc", "decode", "--json", stdin=received))
    assert (result["message"], len(result["positions"])) == (["1", "z", "0", "0", "z^4"], 3)


@posix_only
@pytest.mark.parametrize("degree", ["1", "3000"])
def test_a_closed_pipe_is_quiet(degree):
    reader, writer = os.pipe()
    os.close(reader)
    command = [*DCC, "encode", *CODE, "--random", "--degree", degree, "--json"]
    run = subprocess.run(command, cwd=ROOT, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, b"")


def test_a_closed_pipe_on_windows_is_quiet(monkeypatch, capsys):
    class ClosedPipe(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", ClosedPipe())
    assert (main(["info", *CODE]), capsys.readouterr().err) == (141, "")


def test_redirected_output_is_utf_8_whatever_the_code_page():
    windows = os.environ | {"PYTHONIOENCODING": "cp1252"}
    command = [*DCC, "decode", *CODE, "--word", "z*x", "--trace", "--check"]
    report = subprocess.run(command, cwd=ROOT, env=windows, capture_output=True, check=True).stdout
    assert "×" in report.decode("utf-8")
    assert dcc("weight --q 11 --d 7", report).fields["weight"] == "0"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_is_reported():
    with Path("/dev/full").open("w") as full:
        command = [*DCC, "info", *CODE]
        run = subprocess.run(command, cwd=ROOT, stdout=full, stderr=subprocess.PIPE, check=False)
    assert run.returncode == 2
    assert run.stderr.startswith(b"dcc: cannot write the output")


@posix_only
def test_ctrl_c_at_the_prompt():
    keyboard, terminal = os.openpty()
    with subprocess.Popen(
        [*DCC, "decode", *CODE],
        cwd=ROOT,
        stdin=terminal,
        stderr=subprocess.PIPE,
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stderr.readline().startswith(b"Type the word")
        process.send_signal(signal.SIGINT)
        os.write(keyboard, b"\x04")
        assert (process.wait(), process.stderr.read()) == (130, b"dcc: interrupted\n")
    os.close(keyboard)
    os.close(terminal)


def test_an_ascii_terminal():
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    options = {"cwd": ROOT, "env": ascii_only, "capture_output": True, "check": False}
    run = subprocess.run([*DCC, "encode", *CODE], input="z², β, 0, 0, 0".encode(), **options)
    assert run.returncode == 2
    *_, excerpt, carets = run.stderr.decode("ascii").splitlines()
    assert excerpt[carets.index("^") :].startswith("\\u03b2")
    assert subprocess.run([*DCC, "info", *CODE, "--check"], **options).returncode == 0
