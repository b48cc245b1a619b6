"""The Storage tab when the visitor does not wait, goes back, or brings a file that is refused."""

import os
from contextlib import contextmanager
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from dcc_core.storage import split, split_bytes
from e2e.checks import assert_accessible, assert_no_sideways_scroll
from e2e.storage import choose, control, drop, node, open_tab, section, settled, take_sample, upload
from tests.storage.damage import noise

DATA = noise(50_000)


@pytest.fixture
def page(app):
    return open_tab(app)


@contextmanager
def python_held_up(page):
    """Keep Python from starting any call, as a long one would."""
    worker = page.workers[-1]
    worker.evaluate(
        """() => {
            const [serve, held] = [self.onmessage, []];
            self.onmessage = (event) => held.push(event);
            self.release = () => held.forEach((self.onmessage = serve));
        }"""
    )
    yield
    if worker in page.workers:
        worker.evaluate("release()")


@pytest.fixture
def shards(tmp_path):
    (tmp_path / "data.bin").write_bytes(DATA)
    split(tmp_path / "data.bin", tmp_path / "shards", 2, 2)
    return sorted((tmp_path / "shards").iterdir())


def rewrite(path, content):
    path.write_bytes(content)
    os.utime(path, (0, path.stat().st_mtime + 60))


def test_a_zip_arrives_whatever_is_clicked_while_it_is_made(page):
    choose(page, "Split a file", upload("data.bin", DATA))
    expect(settled(page)).to_contain_text("data.bin")
    sound = split_bytes(DATA, name="data.bin")
    a_zip = page.expect_download(lambda file: file.suggested_filename.endswith(".zip"))
    with a_zip as zipped, python_held_up(page):
        control(page, "Save all shards as a zip").click()
        with page.expect_download() as single:
            control(page, "Save shard 3").click()
        node(page, 0).click()
        page.get_by_label("Data nodes").fill("5")
    assert single.value.path().read_bytes() == sound[3]
    with ZipFile(zipped.value.path()) as archive:
        assert [archive.read(name) for name in archive.namelist()] == list(sound)
    settled(page)
    expect(page.locator("#panel-storage progress")).to_have_count(0)


def test_back_undoes_each_setting_and_keeps_the_file(page):
    take_sample(page)
    k, m = page.get_by_label("Data nodes"), page.get_by_label("Parity nodes")
    k.fill("")
    k.press_sequentially("12")
    m.fill("2")
    for step, values in (
        (lambda: None, (12, 2)),
        (page.go_back, (12, 4)),
        (page.go_back, (7, 4)),
        (page.go_forward, (12, 4)),
    ):
        step()
        expect(k).to_have_value(str(values[0]))
        expect(m).to_have_value(str(values[1]))
        expect(section(page, "Damage the nodes")).to_contain_text(f"is on {sum(values)} nodes")
        expect(settled(page)).to_contain_text("Save sunset.bmp")


def test_recovered_goes_when_the_next_recovery_is_cancelled(page):
    expect(take_sample(page)).to_contain_text("Recovered byte for byte")
    with python_held_up(page):
        node(page, 2).click()
        control(page, "Cancel").click()
    expect(settled(page)).to_have_text("")
    control(page, "Start again").click()
    expect(settled(page)).to_contain_text("Damaged: node 2.")


def test_a_refused_choice_does_not_stop_the_split_under_way(page, shards):
    with python_held_up(page):
        choose(page, "Split a file", upload("kept.bin", DATA))
        drop(page, "Split a file", shards)
        expect(section(page, "Split a file")).to_contain_text("Drop one file")
    expect(settled(page)).to_contain_text("Save kept.bin")
    take_sample(page)
    expect(section(page, "Split a file")).not_to_contain_text("Drop one file")


@pytest.mark.parametrize("change", [lambda path: rewrite(path, b"other"), os.unlink])
def test_a_chosen_file_that_changes_on_disk_is_dropped(page, shards, change):
    joining = section(page, "Join shards")
    choose(page, "Join shards", shards[0])
    expect(joining).to_contain_text("cannot be recovered")
    change(shards[0])
    choose(page, "Join shards", shards[1:3])
    expect(joining).to_contain_text("Recovered byte for byte")
    expect(joining).to_contain_text(f"“{shards[0].name}” was left out")
    choose(page, "Join shards", shards[3])
    expect(joining).to_contain_text("3 files so far")
    expect(joining).not_to_contain_text("left out")


def test_a_changed_file_that_is_chosen_again_replaces_itself(page, shards):
    joining, whole = section(page, "Join shards"), shards[0].read_bytes()
    shards[0].write_bytes(whole[:1000])
    choose(page, "Join shards", shards[:2])
    expect(joining).to_contain_text("cannot be recovered")
    rewrite(shards[0], whole)
    choose(page, "Join shards", shards[0])
    expect(joining).to_contain_text("Recovered byte for byte")
    expect(joining).to_contain_text("2 files so far")
    expect(joining).not_to_contain_text("left out")


def test_a_refused_zip_is_dropped_and_the_files_beside_it_stay(page, shards, tmp_path):
    with ZipFile(tmp_path / "crowd.zip", "w") as archive:
        for number in range(2001):
            archive.writestr(str(number), b"")
    joining = section(page, "Join shards")
    choose(page, "Join shards", [tmp_path / "crowd.zip", shards[0]])
    expect(joining).to_contain_text("“crowd.zip” was left out. This page takes up to 2,000 files")
    expect(joining).to_contain_text("1 file so far")
    choose(page, "Join shards", shards[3])
    expect(joining).to_contain_text("Recovered byte for byte")

    with (tmp_path / "huge").open("wb") as sparse:
        sparse.truncate(500_000_001)
    choose(page, "Join shards", tmp_path / "huge")
    expect(joining).to_contain_text("“huge” was left out")
    expect(joining).to_contain_text("Recovered byte for byte")


def test_one_chosen_file_can_be_removed(page, shards):
    page.set_viewport_size({"width": 360, "height": 800})
    joining = section(page, "Join shards")
    choose(page, "Join shards", shards[:2])
    expect(joining).to_contain_text("Recovered byte for byte")
    joining.get_by_text("The chosen files").click()
    assert_accessible(page)
    assert_no_sideways_scroll(page)
    control(page, f"Remove {shards[1].name}").click()
    expect(joining).to_contain_text("cannot be recovered")
    control(page, f"Remove {shards[0].name}").click()
    expect(joining).not_to_contain_text("recovered")
