"""The Storage tab, and its shards on the command line."""

import json
import re
import subprocess
import sys
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from playwright.sync_api import expect

from dcc_core.storage import split, split_bytes
from e2e.checks import assert_accessible, assert_no_sideways_scroll
from e2e.storage import (
    choose,
    control,
    damage,
    drop,
    node,
    open_tab,
    save,
    section,
    settled,
    take_sample,
    upload,
)
from tests.storage.damage import garble, noise


@pytest.fixture
def page(app):
    return open_tab(app)


def dcc(*arguments):
    command = [sys.executable, "-m", "dcc_core", *map(str, arguments), "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True, timeout=120).stdout)


def share_unlike(page):
    """The share of colour values in which the two pictures differ."""
    return page.locator(".storage-pair").evaluate(
        """(pair) => {
            const [a, b] = [...pair.querySelectorAll("canvas")].map(
                (c) => c.getContext("2d").getImageData(0, 0, c.width, c.height).data);
            return a.filter((value, at) => value !== b[at]).length / (0.75 * a.length);
        }"""
    )


def test_the_picture_is_damaged_as_its_nodes_are_and_comes_back(page):
    take_sample(page)
    assert share_unlike(page) == 0
    result = damage(page, corrupt=[2], forge=[5], lose=[9])
    findings = "Damaged: node 2. Forged behind valid checksums: node 5. Missing: node 9."
    expect(result).to_contain_text(findings)
    expect(node(page, 2)).to_have_accessible_name("Node 2 data, damaged, found")
    expect(node(page, 5)).to_have_accessible_name("Node 5 data, forged, found")
    expect(section(page, "Damage the nodes")).to_contain_text("to find the forgers = 4 of 4")
    assert share_unlike(page) == pytest.approx(2 / 7, abs=0.01)

    result = damage(page, corrupt=[7], lose=[0])
    expect(result).to_contain_text("cannot be recovered")
    expect(section(page, "Damage the nodes")).to_contain_text("= 6 of 4, which is more than")
    expect(result.locator("canvas")).to_have_count(1)
    expect(result.get_by_role("button")).to_have_count(0)

    control(page, "Restore all").click()
    expect(settled(page)).to_contain_text("Every node is sound")


@pytest.mark.parametrize(
    ("faults", "finding"),
    [
        ({"corrupt": [0, 3, 6, 8]}, "Damaged: nodes 0, 3, 6, 8."),
        ({"forge": [1, 2, 10]}, "Forged behind valid checksums: nodes 1, 2, 10."),
    ],
)
def test_four_accidents_or_three_forgers_are_survived(page, faults, finding):
    take_sample(page)
    expect(damage(page, **faults)).to_contain_text(finding)


def test_a_compressed_picture_can_be_watched_too(page):
    choose(page, "Split a file", upload("shot.png", page.screenshot()))
    expect(settled(page)).to_contain_text("shot.png")
    expect(damage(page, corrupt=[0])).to_contain_text("uncompressed copy")
    assert share_unlike(page) == pytest.approx(1 / 7, abs=0.01)


def test_shards_from_the_page_join_on_the_command_line(page, tmp_path):
    file = tmp_path / "données 数据.bin"
    file.write_bytes(noise(300_000))
    drop(page, "Split a file", [file])
    expect(settled(page)).to_contain_text(file.name)
    damage(page, corrupt=[3], forge=[4], lose=[10])
    saved = tmp_path / "saved"
    assert save(page, control(page, "Save données"), saved).read_bytes() == file.read_bytes()
    single = save(page, control(page, "Save shard 8"), saved)
    assert single.read_bytes() == split_bytes(file.read_bytes(), name=file.name)[8]

    with ZipFile(save(page, control(page, "Save all shards"), saved)) as archive:
        archive.extractall(tmp_path / "shards")
    report = dcc("join", tmp_path / "shards", "-o", tmp_path / "out")
    assert (report["faulty"], report["forged"], report["missing"]) == ([3, 4], [4], [10])
    assert (tmp_path / "out").read_bytes() == file.read_bytes()


@pytest.mark.parametrize("form", ["files", "folder", "zip"])
def test_shards_from_the_command_line_join_on_the_page(page, tmp_path, form):
    file, folder = tmp_path / "report.pdf", tmp_path / "shards"
    file.write_bytes(noise(300_000))
    dcc("split", file, "-k", 5, "-m", 3, "-o", folder)
    lost, *paths = sorted(folder.iterdir())
    lost.unlink()
    paths[3].write_bytes(garble(paths[3].read_bytes()))
    with ZipFile(tmp_path / "all.zip", "w", ZIP_DEFLATED) as archive:
        for path in paths:
            archive.write(path, f"shards/{path.name}")
    dropped = {"files": paths, "folder": [folder], "zip": [tmp_path / "all.zip"]}
    drop(page, "Join shards", dropped[form])
    expect(section(page, "Join shards")).to_contain_text("Damaged: node 4. Missing: node 0.")
    saved = save(page, control(page, "Save report.pdf"), tmp_path / "saved")
    assert saved.read_bytes() == file.read_bytes()


@pytest.mark.parametrize("method", [14, 93], ids=["LZMA", "Zstandard"])
def test_an_entry_that_cannot_be_unpacked_does_not_stop_a_join(page, tmp_path, method):
    with ZipFile(tmp_path / "all.zip", "w") as archive:
        for j, shard in enumerate(split_bytes(noise(5000), 2, 1)):
            archive.writestr(str(j), shard)
        # The directory then claims a compression that this entry's bytes do not have.
        archive.writestr("broken", b"\x09\x04\x05\x00" + noise(100))
        archive.getinfo("broken").compress_type = method
    choose(page, "Join shards", tmp_path / "all.zip")
    expect(section(page, "Join shards")).to_contain_text("Recovered byte for byte")
    expect(section(page, "Join shards")).to_contain_text("cannot be unzipped")


def test_shards_can_be_added_until_there_are_enough_and_names_stay_text(page):
    shards = split_bytes(b"first", 2, 1, name="<img src=x>.txt")
    joining = section(page, "Join shards")
    choose(page, "Join shards", upload("<b>0", shards[0]))
    expect(joining).to_contain_text("only 1 can be used; missing: nodes 1, 2")
    choose(page, "Join shards", upload("2", shards[2]))
    expect(joining).to_contain_text("Recovered byte for byte")
    expect(joining.get_by_role("cell", name="<b>0")).to_be_visible()

    choose(page, "Join shards", upload("other", split_bytes(b"2nd", 1, 0, name="second")[0]))
    expect(joining).to_contain_text("Which file do you want?")
    control(page, "Recover second").click()
    expect(control(page, "Save second (3 bytes)")).to_be_visible()


def test_versions_are_offered_and_a_file_with_too_few_shards_is_named(page):
    joining = section(page, "Join shards")
    heap = [
        *split_bytes(b"draft", 2, 1, name="thesis"),
        *split_bytes(b"final text", 2, 1, name="thesis"),
        split_bytes(b"figures", 2, 1, name="appendix")[0],
    ]
    choose(page, "Join shards", [upload(str(j), shard) for j, shard in enumerate(heap)])
    expect(joining).to_contain_text("Which version do you want?")
    control(page, "Recover thesis (10 bytes").click()
    expect(control(page, "Save thesis (10 bytes)")).to_be_visible()
    expect(joining).to_contain_text("There are shards of another version too")
    expect(joining).to_contain_text("also shards of “appendix”, but too few")


def test_text_and_empty_files(page):
    choose(page, "Split a file", upload("poem.txt", b"<i>all work and no play</i> " * 100))
    expect(settled(page)).to_contain_text("poem.txt")
    damaged, recovered = damage(page, lose=[0]).locator("pre").all()
    expect(damaged).to_contain_text(re.compile("^·{255}[^·]{1530}·"))
    expect(recovered).to_have_text("<i>all work and no play</i> " * 100)
    choose(page, "Split a file", upload("nothing", b""))
    expect(settled(page)).to_contain_text("Save nothing (0 bytes)")


def test_limits_are_refused_and_nothing_is_lost(page, tmp_path):
    take_sample(page)
    with (tmp_path / "huge").open("wb") as sparse:
        sparse.truncate(200_000_001)
    choose(page, "Split a file", tmp_path / "huge")
    expect(section(page, "Split a file")).to_contain_text("huge is larger than 200 MB")
    page.get_by_label("Data nodes").fill("0")
    expect(section(page, "Split a file")).to_contain_text("from 1 to 64")
    page.get_by_label("Data nodes").fill("28")
    expect(section(page, "Damage the nodes")).to_contain_text("is on 32 nodes")
    expect(page).to_have_url(re.compile("storage.k=28"))


def test_long_work_shows_progress_and_can_be_cancelled(page, tmp_path):
    (tmp_path / "big").write_bytes(noise(60_000_000))
    splitting = section(page, "Split a file")
    choose(page, "Split a file", tmp_path / "big")
    expect(splitting.get_by_role("progressbar")).to_have_attribute("value", re.compile(r"^0\.\d"))
    control(page, "Cancel").click()
    expect(splitting).to_contain_text("Cancelled")
    expect(section(page, "Damage the nodes")).to_have_count(0)
    expect(take_sample(page)).to_contain_text("Recovered byte for byte")


def test_by_keyboard_alone(page):
    control(page, "Take the sample picture").press("Enter")
    settled(page)
    for _ in range(20):
        page.keyboard.press("Tab")
        if node(page, 1).evaluate("(node) => node === document.activeElement"):
            break
    page.keyboard.press("Space")
    expect(settled(page)).to_contain_text("Damaged: node 1.")
    expect(node(page, 1)).to_be_focused()


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (375, "dark")])
def test_accessible_at_both_widths(page, tmp_path, width, scheme):
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    file = tmp_path / ("long" * 30)
    file.write_bytes(b"content")
    choose(page, "Join shards", [*split(file, tmp_path).written[1:], str(file)])
    expect(section(page, "Join shards")).to_contain_text("not a shard")
    take_sample(page)
    for faults in ({"corrupt": [1], "lose": [4]}, {"forge": [2]}, {"lose": [0, 3]}):
        damage(page, **faults)
        assert_accessible(page)
        assert_no_sideways_scroll(page)
