import sys
from pathlib import Path

import pytest

from tools import chromium
from tools.checks import Check, run_all
from tools.environment import is_supported_node
from tools.server import listen
from tools.workspace import BuildError, run


def test_one_failing_check_fails_the_run_and_the_rest_still_run(tmp_path, capsys):
    failing = Check("first", [sys.executable, "-c", "raise SystemExit(3)"])
    passing = Check("second", [sys.executable, "-c", "open('ran', 'w').close()"], tmp_path)
    assert not run_all([failing, passing])
    assert (tmp_path / "ran").exists()
    assert "Failed: first\n" in capsys.readouterr().out
    assert run_all([passing])


def test_a_failed_command_shows_its_output():
    with pytest.raises(BuildError, match="disk is full"):
        run(sys.executable, "-c", "raise SystemExit('disk is ' + 'full')")


def test_node_versions_follow_eslints_requirement():
    assert all(map(is_supported_node, ["v20.19.0", "v22.13.1", "v24.0.0\n", "v100.0.0"]))
    assert not any(map(is_supported_node, ["v18.20.4", "v20.18.9", "v21.7.0", "v22.12.0", ""]))


def test_a_port_in_use_is_reported(tmp_path):
    with listen(tmp_path, 0) as first, pytest.raises(BuildError, match="Choose another --port"):
        listen(tmp_path, first.server_port)


@pytest.mark.skipif(sys.platform != "linux", reason="apt is for Linux")
@pytest.mark.parametrize("user", [0, 1000])
def test_apt_is_the_last_resort_and_only_for_root(monkeypatch, user):
    commands = []

    def run_without_playwrights_download(*command, env=None):
        commands.append(" ".join(map(str, command)))
        if "playwright" in command:
            raise BuildError("no connection")

    monkeypatch.delenv("DCC_CHROMIUM", raising=False)
    monkeypatch.setattr("shutil.which", lambda name: name if name == "apt-get" else None)
    monkeypatch.setattr("os.geteuid", lambda: user)
    monkeypatch.setattr(chromium, "run", run_without_playwrights_download)
    if user == 0:
        chromium.prepare_chromium(Path("python"))
        assert commands[-1].startswith("apt-get install")
    else:
        with pytest.raises(BuildError, match="Install Chrome or Chromium"):
            chromium.prepare_chromium(Path("python"))
        assert len(commands) == 1
    assert "playwright install" in commands[0]
