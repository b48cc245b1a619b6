"""Driving the Storage tab, and reading what it shows."""

import re

from playwright.sync_api import expect


def open_tab(page):
    """Show the tab, with no files left in "Join shards" by an earlier test."""
    page.get_by_role("tab", name="Storage").click()
    expect(section(page, "Split a file")).to_be_visible()
    if (clear := control(page, "Clear")).count():
        clear.click()
    return page


def section(page, name):
    return page.get_by_role("region", name=name)


def control(page, name):
    return page.locator("#panel-storage").get_by_role("button", name=name)


def node(page, number):
    return control(page, re.compile(rf"^Node {number} "))


def settled(page):
    result = page.locator(".storage-result")
    expect(result).to_have_attribute("aria-busy", "false")
    return result


def take_sample(page):
    control(page, "Take the sample picture").click()
    expect(section(page, "Damage the nodes")).to_contain_text("sunset.bmp")
    return settled(page)


def choose(page, place, files):
    section(page, place).locator("input[type=file]").set_input_files(files)


def upload(name, data):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": data}


def drop(page, place, paths):
    """Drag real files or folders from the desktop."""
    zone = section(page, place).locator(".storage-drop")
    zone.scroll_into_view_if_needed()
    box = zone.bounding_box()
    data = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
    session = page.context.new_cdp_session(page)
    for kind in ("dragEnter", "dragOver", "drop"):
        event = {"type": kind, "x": box["x"] + 20, "y": box["y"] + 20, "data": data}
        session.send("Input.dispatchDragEvent", event)
    session.detach()


def damage(page, corrupt=(), forge=(), lose=()):
    for tool, numbers in (("Corrupt it", corrupt), ("Forge it", forge), ("Lose it", lose)):
        page.get_by_role("radio", name=tool).check()
        for number in numbers:
            node(page, number).click()
    return settled(page)


def save(page, button, folder):
    with page.expect_download() as pending:
        button.click()
    path = folder / pending.value.suggested_filename
    pending.value.save_as(path)
    return path
