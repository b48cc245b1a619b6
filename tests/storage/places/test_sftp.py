"""SFTP: the user's SSH settings, host keys, passwords, and servers with faults."""

import os
import shlex
import signal
import stat
import subprocess
import sys
from io import BytesIO
from pathlib import Path

import psutil
import pytest

from dcc_core.storage import join, repair, split, verify
from dcc_core.storage.places.sectors import UnreadableBytes
from dcc_core.storage.places.session import Session
from dcc_core.storage.places.sftp import client
from tests.storage.damage import contents, edit, garble, noise
from tests.storage.places.faults import password_server, why_unreachable
from tests.storage.places.sftp_relay import BAD_SECTOR
from tests.storage.servers import LOOPBACK, free_port, new_key, ssh_settings, start_sshd
from tests.support import ROOT

pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning"),
]


@pytest.fixture(params=["ssh", "paramiko"])
def channel(request, monkeypatch):
    if request.param == "paramiko":
        monkeypatch.setattr(client, "ssh_command", lambda: None)
    return request.param


@pytest.fixture
def other_sshd(tmp_path_factory):
    started = []

    def start(**changes):
        started.append(start_sshd(tmp_path_factory.mktemp("sshd"), **changes))
        return started[-1]

    yield start
    for server in started:
        server.kill()


def configure(home, text):
    edit(home / ".ssh/config", lambda config: config + text.encode())


def add_fault(monkeypatch, fault):
    relay = shlex.join([sys.executable, str(Path(__file__).with_name("sftp_relay.py")), fault])
    monkeypatch.setenv("DCC_SSH_COMMAND", f"{relay} {os.environ['DCC_SSH_COMMAND']}")


def stores_a_file(place):
    return split(BytesIO(b"data"), place, 1, 1, name="f").healthy


def check_replacing_and_repairing(place, folder):
    for data in (b"old", b"new"):
        split(BytesIO(data), place, 2, 1, name="f", overwrite=True)
    sound = contents(folder)
    edit(folder / "f.01.dcc", garble)
    assert len(repair(place).written) == 1
    assert contents(folder) == sound
    assert sorted(sound) == ["f.00.dcc", "f.01.dcc", "f.02.dcc"]
    assert join(place, output := BytesIO()).healthy
    assert output.getvalue() == b"new"


def test_an_unknown_or_revoked_host_key_is_refused(sftp, channel, home, tmp_path):
    place, known = sftp.place(tmp_path / "far"), home / ".ssh/known_hosts"
    known.write_text(f"{sftp.known_host}@revoked * {sftp.known_host.split(' ', 1)[1]}")
    assert "in known_hosts" in why_unreachable(place, tmp_path)
    known.write_text("")
    assert "not in known_hosts" in why_unreachable(place, tmp_path)
    configure(home, "StrictHostKeyChecking no\n")
    assert stores_a_file(place)


@pytest.mark.parametrize("checking", ["ask", "accept-new", "no"])
def test_a_changed_host_key_is_always_refused(sftp, channel, home, tmp_path, checking):
    host = sftp.known_host.split()[0]
    (home / ".ssh/known_hosts").write_text(f"{host} {new_key(tmp_path / 'other')}")
    configure(home, f"StrictHostKeyChecking {checking}\nLogLevel QUIET\n")
    assert "not the one in known_hosts" in why_unreachable(sftp.place(tmp_path / "far"), tmp_path)
    assert not (tmp_path / "far").exists()


def test_accept_new_records_the_key(sftp, home, tmp_path):
    (home / ".ssh/known_hosts").write_text("")
    configure(home, "StrictHostKeyChecking accept-new\n")
    assert stores_a_file(sftp.place(tmp_path))
    assert sftp.known_host.split()[2] in (home / ".ssh/known_hosts").read_text()


def test_include_match_an_alias_wildcards_and_several_keys_work(sftp, home, tmp_path):
    key = sftp.known_host.split(" ", 1)[1]
    (home / ".ssh/known_hosts").write_text(f"vault-* {new_key(tmp_path / 'old')}vault-* {key}")
    (home / "more").write_text(
        f"Match originalhost nas.invalid\n HostName {LOOPBACK}\n Port {sftp.port}\n"
        " HostKeyAlias vault-1\n RequestTTY force\n RemoteCommand tmux\n"
    )
    configure(home, f"Include {home}/more\n")
    assert stores_a_file(f"sftp://nas.invalid{tmp_path}/far")


def test_a_jump_host_works_and_no_process_is_left(sftp, other_sshd, home, tmp_path):
    jump = other_sshd(DisableForwarding="no", PermitOpen=f"{LOOPBACK}:{sftp.port}")
    edit(home / ".ssh/known_hosts", lambda known: known + jump.known_host.encode())
    configure(
        home,
        f"Host gate.invalid\n HostName {LOOPBACK}\n Port {jump.port}\n IdentityFile {jump.key}\n"
        f"Host nas.invalid\n HostName {LOOPBACK}\n Port {sftp.port}\n ProxyJump gate.invalid\n",
    )
    with Session(30) as session:
        (session.locate(f"sftp://nas.invalid{tmp_path}") / "f").create_new(b"data")
        clients = [p for p in psutil.Process().children(recursive=True) if p.name() == "ssh"]
    assert (tmp_path / "f").read_bytes() == b"data"
    assert "Accepted publickey" in (jump.folder / "log").read_text()
    assert len(clients) == 2
    _, remaining = psutil.wait_procs(clients, 1)
    assert [each for each in remaining if each.status() != psutil.STATUS_ZOMBIE] == []


def test_a_host_may_be_an_alias_and_a_private_file_stays_private(sftp, channel, home, tmp_path):
    configure(home, f"Host nas.invalid\n HostName {LOOPBACK}\n Port {sftp.port}\n")
    (tmp_path / "f").touch(0o600)
    split(tmp_path / "f", f"sftp://nas.invalid{tmp_path}/new/far", 1, 1)
    (tmp_path / "new/far/f.00.dcc").unlink()
    repair(f"sftp://nas.invalid{tmp_path}/new/far")
    assert [stat.S_IMODE(p.stat().st_mode) for p in tmp_path.glob("new/far/*")] == [0o600] * 2


def test_a_refused_login_and_a_closed_port_are_named(sftp, channel, home, tmp_path):
    new_key(tmp_path / "other")
    (home / ".ssh/config").write_text(ssh_settings(home, tmp_path / "other"))
    assert why_unreachable(sftp.place(tmp_path / "far"), tmp_path) == "the login was refused"
    assert why_unreachable(f"sftp://{LOOPBACK}:{free_port()}/x", tmp_path) == "Connection refused"


def test_a_server_that_answers_with_text_is_named(other_sshd, home, tmp_path):
    server = other_sshd(ForceCommand="echo Welcome to the NAS; cat")
    server.trust(home)
    assert "login script" in why_unreachable(server.place(tmp_path / "far"), tmp_path)


def test_a_login_by_key_needs_no_package(sftp, tmp_path):
    script = "import sys; sys.modules.update(paramiko=None, fsspec=None); import dcc_core.__main__"
    stores_a_file(tmp_path)
    command = [sys.executable, "-c", f"{script}; exit(dcc_core.cli.main())"]
    command += ["join", sftp.place(tmp_path), "-o", "-"]
    assert subprocess.run(command, capture_output=True, timeout=60, cwd=ROOT).stdout == b"data"


def test_ctrl_c_leaves_the_connection_open_for_cleaning_up(sftp, tmp_path):
    command = [sys.executable, "-m", "dcc_core", "split", "-", "--name", "f", "--to"]
    with subprocess.Popen(
        [*command, sftp.place(tmp_path)], stdin=subprocess.PIPE, cwd=ROOT, start_new_session=True
    ) as process:
        # This is more than the pipe holds, so the drafts exist by the time it is taken.
        process.stdin.write(noise(1_000_000))
        process.stdin.flush()
        assert [*tmp_path.glob(".*.part")]
        os.killpg(process.pid, signal.SIGINT)
        # Ctrl-C ends the program that feeds the pipe too.
        process.stdin.close()
        assert process.wait(60) != 0
    assert contents(tmp_path) == {}


def test_a_password_logs_in_to_a_server_without_extensions(home, tmp_path):
    (home / ".ssh").mkdir()
    (home / ".ssh/config").write_text(f"GlobalKnownHostsFile {home}/none")
    with password_server("p/w@2") as (port, key):
        (home / ".ssh/known_hosts").write_text(f"[{LOOPBACK}]:{port} {key}")
        address = f"{LOOPBACK}:{port}{tmp_path}/far"
        assert why_unreachable(f"sftp://ana:wrong@{address}", tmp_path) == "the login was refused"
        check_replacing_and_repairing(f"sftp://ana:p%2Fw%402@{address}", tmp_path / "far")


def test_a_server_may_lack_posix_rename_and_fsync(other_sshd, home, tmp_path):
    server = other_sshd(ForceCommand="internal-sftp -P posix-rename,fsync,fsetstat,setstat")
    server.trust(home)
    check_replacing_and_repairing(server.place(tmp_path), tmp_path)


def test_a_server_may_offer_its_extensions_and_deny_them(sftp, tmp_path, monkeypatch):
    add_fault(monkeypatch, "deny-extensions")
    check_replacing_and_repairing(sftp.place(tmp_path), tmp_path)


def test_a_bad_sector_costs_only_itself(sftp, tmp_path, monkeypatch):
    add_fault(monkeypatch, "bad-sector")
    (tmp_path / "f").write_bytes(data := noise(200_000))
    expected = data[: BAD_SECTOR.start] + bytes(len(BAD_SECTOR)) + data[BAD_SECTOR.stop :]
    with Session(30) as session:
        file = session.locate(sftp.place(tmp_path / "f"))
        with pytest.raises(UnreadableBytes):
            file.read(0, 100_000)
        assert file.read(50_000, 200_000) == data[50_000:]
        assert file.salvage(7, 300_000) == (expected[7:], [BAD_SECTOR])


def test_a_file_survives_a_bad_sector_in_every_shard(sftp, tmp_path, monkeypatch):
    split(BytesIO(data := noise(400_000)), tmp_path, 2, 1, name="f")
    add_fault(monkeypatch, "bad-sector")
    report = join(sftp.place(tmp_path), output := BytesIO())
    assert (output.getvalue(), report.faulty) == (data, (0, 1, 2))


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_name_that_is_not_utf8_is_one_more_file(sftp, channel, tmp_path):
    stores_a_file(tmp_path)
    (tmp_path / "caf\udce9.txt").write_bytes(b"notes")
    (tmp_path / "f.01.dcc").rename(tmp_path / "f\udcff.01.dcc")
    report = verify(sftp.place(tmp_path))
    assert (report.recoverable, report.missing, report.faulty) == (True, (), ())


def test_a_second_look_sees_the_file_that_replaced_an_open_one(sftp, tmp_path):
    with Session(30) as session:
        file = session.locate(sftp.place(tmp_path / "f"))
        looks = [file.entry, file.parent.children, lambda: file.read_fresh(1)]
        for number, look in enumerate(looks * 2):
            (tmp_path / "new").write_bytes(bytes([number]))
            (tmp_path / "new").replace(tmp_path / "f")
            look()
            assert file.read(0, 1) == bytes([number])
