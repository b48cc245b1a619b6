import runpy
import socket
import sys

import pytest

from tools import environment
from tools.checks import Check, run_all
from tools.environment import is_supported_node
from tools.server import listen
from tools.workspace import ROOT, BuildError, run


def test_one_failing_check_fails_the_run_and_the_rest_still_run(tmp_path, capsys):
    failing = Check("first", [sys.executable, "-c", "raise SystemExit(3)"])
    passing = Check("second", [sys.executable, "-c", "open('ran', 'w').close()"], tmp_path)
    assert not run_all([failing, passing])
    assert (tmp_path / "ran").exists()
    assert "Failed: first\n" in capsys.readouterr().out
    assert run_all([passing], [passing])
    assert not run_all([passing], [failing])


def test_a_failed_command_shows_its_output():
    with pytest.raises(BuildError, match="disk is full"):
        run(sys.executable, "-c", "raise SystemExit('disk is ' + 'full')")


def test_node_versions_follow_eslints_requirement():
    assert all(map(is_supported_node, ["v20.19.0", "v22.13.1", "v24.0.0\n", "v100.0.0"]))
    assert not any(map(is_supported_node, ["v18.20.4", "v20.18.9", "v21.7.0", "v22.12.0", ""]))


def test_a_port_in_use_is_reported(tmp_path):
    with listen(tmp_path, 0) as first, pytest.raises(BuildError, match="Choose another --port"):
        listen(tmp_path, first.server_port)


@pytest.mark.parametrize(("platform", "reuses"), [("win32", False), ("linux", True)])
def test_on_windows_the_server_does_not_ask_to_share_a_port(
    monkeypatch, tmp_path, platform, reuses
):
    monkeypatch.setattr("sys.platform", platform)
    with runpy.run_path(ROOT / "tools/server.py")["listen"](tmp_path, 0) as server:
        assert bool(server.socket.getsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR)) == reuses


def test_on_windows_npm_is_the_batch_file_and_not_the_shell_script(monkeypatch):
    # As in Python 3.12.0, a file of exactly the name asked for wins.
    folder = {name: f"C:/nodejs/{name}" for name in ("node.exe", "npm", "npm.cmd")}
    monkeypatch.setattr("shutil.which", lambda name: folder.get(name) or folder[f"{name}.exe"])
    monkeypatch.setattr("sys.platform", "win32")
    monkeypatch.setattr(environment, "run", lambda *_: "v24.0.0")
    assert environment._node_and_npm.__wrapped__() == ("C:/nodejs/node.exe", ("C:/nodejs/npm.cmd",))
