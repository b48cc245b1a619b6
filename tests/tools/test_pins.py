import json
import re

import pytest

from tools.wheels import Pin, read_pins, read_verified
from tools.workspace import REQUIREMENTS, WEB, BuildError

# The SHA-256 of "abc", from FIPS 180.
PIN = Pin("demo", "1.0", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad")


def test_a_wheel_with_the_pinned_checksum_is_read(tmp_path):
    (tmp_path / PIN.file_name).write_bytes(b"abc")
    assert read_verified(PIN, tmp_path).content == b"abc"


def test_a_wrong_checksum_is_refused(tmp_path):
    (tmp_path / PIN.file_name).write_bytes(b"abd")
    with pytest.raises(BuildError, match=f"{PIN.sha256} is pinned"):
        read_verified(PIN, tmp_path)


@pytest.mark.parametrize("line", ["demo", "demo==1.0", f"demo>=1 --hash=sha256:{PIN.sha256}"])
def test_a_wheel_without_a_version_or_checksum_is_refused(line):
    with pytest.raises(BuildError, match="exact version and a SHA-256"):
        read_pins(line)


def test_every_npm_package_has_a_checksum_and_no_host():
    packages = json.loads((WEB / "package-lock.json").read_bytes())["packages"]
    del packages[""]
    assert "node_modules/pyodide" in packages
    for name, package in packages.items():
        assert package["integrity"].startswith("sha512-"), name
        assert "resolved" not in package, name


@pytest.mark.parametrize("group", ["browser", "node", "site", "test"])
def test_every_python_requirement_is_exact_and_names_no_host(group):
    for line in (REQUIREMENTS / f"{group}.txt").read_text().splitlines():
        assert re.match(r"#|[\w-]+==\d", line)
        assert "://" not in line
