import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from tools.commands import main
from tools.publish import INVENTORY, publish
from tools.workspace import BuildError

OLD = {"index.html": b"old", "app/1/ui/main.js": b"1"}
NEW = {"index.html": b"new", "app/2/main.js": b"2"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != INVENTORY)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_a_build_replaces_the_last_and_keeps_the_users_files(tmp_path):
    publish(OLD, tmp_path)
    (tmp_path / "CNAME").write_bytes(b"mine")
    publish(NEW, tmp_path)
    assert contents(tmp_path) == NEW | {"CNAME": b"mine"}
    assert not (tmp_path / "app/1").exists()


@pytest.mark.parametrize("name", ["thesis.tex", "index.html", INVENTORY])
def test_a_folder_that_is_not_a_built_site_is_left_alone(tmp_path, name, capsys):
    (tmp_path / name).write_bytes(b"mine")
    assert main(["site", "--output", str(tmp_path)]) == 1
    assert "Choose another --output" in capsys.readouterr().err
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [(name, b"mine")]


def test_a_file_is_not_an_output_folder(tmp_path):
    (tmp_path / "notes").write_bytes(b"mine")
    with pytest.raises(BuildError, match="neither an empty folder"):
        publish(NEW, tmp_path / "notes")


def test_an_inventory_cannot_name_a_file_outside_the_site(tmp_path):
    outside = tmp_path / "outside"
    outside.write_bytes(b"mine")
    publish(OLD, tmp_path / "site")
    (tmp_path / "site" / INVENTORY).write_text(json.dumps({"files": ["../outside", str(outside)]}))
    publish(NEW, tmp_path / "site")
    assert outside.read_bytes() == b"mine"


def test_builds_at_the_same_time_leave_one_whole_site(tmp_path):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(publish, [OLD, NEW] * 10, [tmp_path] * 20))
    assert contents(tmp_path) in (OLD, NEW)
