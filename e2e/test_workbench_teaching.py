"""A first visit: the guide, and the sentences that explain each symbol and choice."""

import re

import pytest
from playwright.sync_api import expect

from e2e.checks import assert_accessible, assert_no_sideways_scroll
from e2e.workbench import (
    expect_outcome,
    field,
    fill,
    follow,
    node,
    nodes_in,
    press,
    settled,
    verdict,
)

UNEXPLAINED = """() => [...document.querySelectorAll(
        "#panel-workbench :is(label, .value-label):not(.step *)"
    )].filter((each) => !each.closest("[data-explained]"))
    .filter((each) => !each.querySelector("[data-explained]"))
    .map((each) => each.textContent)"""


@pytest.fixture
def guide(app):
    settled(app)
    expect(app.locator("#guide")).to_be_hidden()
    press(app, "Take the guide")
    yield app.locator("#guide")
    if app.locator("#guide").is_visible():
        press(app, "Close the guide")


def test_the_guide_follows_the_live_workbench_from_code_to_repair(app, guide):
    assert "#v=" not in app.url
    expect(guide).to_contain_text("differ in at least 7 nodes")
    expect(guide).to_contain_text("times the derivative of")
    fill(app, d=9)
    expect(guide).to_contain_text("differ in at least 9 nodes")
    press(app, "Next: encoding")
    expect(guide).to_contain_text("of 3 symbols becomes")
    press(app, "Next: damage")
    expect(app.locator("#channel")).to_be_in_viewport()
    for trial in ("Corrupt one more", "Erase one more"):
        press(app, trial)
        settled(app)
    expect(guide).to_contain_text("make 7 unknowns, and the code has 8 checks")
    assert nodes_in(app, "channel", "erased") == [1]
    press(app, "Next: locating")
    expect(guide).to_contain_text("names nodes 0, 6 and 8")
    press(app, "Their matrix")
    expect(app.locator(".step")).to_have_attribute("data-step", "S")
    guide.get_by_role("button", name="Previous").focus()
    expect(app.locator(".step h3")).to_be_in_viewport()
    press(app, "Next: repair")
    press(app, "Draw 4 errors")
    expect(guide).to_contain_text("Corrected 4 errors")
    press(app, "Draw one too many")
    expect_outcome(app, "refused")
    press(app, "Finish")
    expect(guide).to_be_hidden()
    expect(app.get_by_role("button", name="Take the guide")).to_be_focused()


def test_the_guide_offers_only_buttons_that_work_on_this_word(app, guide):
    press(app, "Clear damage")
    press(app, "Next: encoding")
    press(app, "Next: damage")
    expect(guide).to_contain_text("0 nodes corrupted")
    expect(guide.get_by_role("button", name="Mend every node")).to_have_count(0)
    press(app, "Next: locating")
    expect(guide).to_contain_text("nothing to locate")
    press(app, "Corrupt a node")
    press(app, "The locator's zeros")
    expect(app.locator(".step")).to_have_attribute("data-step", "rho_N")
    follow(app, "#v=1&q=29&d=5&e1=z")
    expect(guide).to_contain_text("press “Compute the steps”")
    press(app, "Compute the steps")
    expect(guide.get_by_role("button", name="Their matrix")).to_be_visible()


def test_the_guide_offers_an_example_where_there_is_nothing_to_follow(app, guide):
    follow(app, "#v=1&q=7&d=4&r=1")
    press(app, "Open the first example")
    expect(verdict(app)).to_contain_text("nodes 6 and 8")
    expect(guide).to_contain_text("at least 7 nodes")
    app.keyboard.press("Escape")
    expect(guide).to_be_hidden()


@pytest.mark.parametrize(("width", "scheme"), [(1280, "dark"), (320, "light")])
def test_the_guide_is_accessible_and_within_the_window(app, guide, width, scheme):
    app.set_viewport_size({"width": width, "height": 640})
    app.emulate_media(color_scheme=scheme)
    press(app, "Next: encoding")
    press(app, "Show the streams")
    expect(app.locator(".time-grid")).to_be_in_viewport()
    press(app, "Show whole symbols")
    press(app, "Next: damage")
    expect(guide).to_be_in_viewport(ratio=1)
    assert node(app, 0).bounding_box()["y"] < guide.bounding_box()["y"]
    assert_no_sideways_scroll(app)
    assert_accessible(app)


def test_every_field_choice_and_value_has_a_sentence(app):
    follow(app, "#v=1&q=11&d=7&channel=burst&node=3")
    settled(app)
    assert app.evaluate(UNEXPLAINED) == []


def test_a_sentence_by_pointer_stays_while_the_pointer_is_on_it(app):
    tip = app.get_by_role("tooltip")
    app.get_by_role("button", name="Capacity used").hover()
    expect(tip).to_contain_text("checks to spend")
    box = tip.bounding_box()
    app.mouse.move(box["x"] + 20, box["y"] + 10, steps=8)
    expect(tip).to_be_visible()
    assert_accessible(app)
    app.mouse.move(0, 0)
    expect(tip).to_be_hidden()


def test_a_sentence_by_keyboard_follows_the_choice_and_leaves_with_escape(app):
    app.keyboard.press("Shift")
    field(app, "encoder").focus()
    app.keyboard.press("ArrowDown")
    expect(field(app, "encoder")).to_have_accessible_description(re.compile("stands unchanged"))
    expect(app.get_by_role("tooltip")).to_be_visible()
    app.keyboard.press("Escape")
    expect(app.get_by_role("tooltip")).to_be_hidden()


def test_a_sentence_leaves_with_its_control(app):
    follow(app, "#v=1&q=11&d=7&e1=1&e6=8&algorithm=pgz")
    settled(app)
    app.keyboard.press("Shift")
    app.get_by_role("button", name="Switch to").focus()
    expect(app.get_by_role("tooltip")).to_be_visible()
    app.keyboard.press("Enter")
    expect_outcome(app, "corrected")
    expect(app.get_by_role("tooltip")).to_be_hidden()


def test_a_sentence_by_touch(open_page):
    page = open_page(ready=False, has_touch=True, viewport={"width": 320, "height": 640})
    page.locator("[data-algorithm=rank]").tap()
    expect(page.get_by_role("tooltip")).to_contain_text("low rank")
    expect(page.get_by_role("tooltip")).to_be_in_viewport(ratio=1)
    page.locator("#decoded h2").tap()
    expect(page.get_by_role("tooltip")).to_be_hidden()
