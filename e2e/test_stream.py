"""The Stream tab."""

import re

import pytest
from playwright.sync_api import expect

from dcc_core import DifferentialRSCode, StreamChannel
from dcc_core.bridge.stream.text import messages_of
from e2e.checks import assert_accessible, assert_no_sideways_scroll, wait_until, wait_until_ready
from e2e.engine import with_engine

TEXT = "Streams are repaired as they arrive."


def open_stream(page, **settings):
    keys = "".join(f"&stream.{key}={value}" for key, value in settings.items())
    page.evaluate(
        "(hash) => void (location.hash = hash)", f"v=2&q=7&d=5&delta=z&tab=stream{keys}&end"
    )
    panel = page.locator("#panel-stream")
    expect(press_target(panel, "Play")).to_have_attribute("aria-disabled", "false")
    return panel


def press_target(panel, name):
    return panel.get_by_role("button", name=name, exact=True)


def ticks_sent(panel):
    return int(panel.get_attribute("data-ticks"))


def play_until(panel, ticks):
    """The page itself presses Pause, so that a slow test does not let the stream run on."""
    panel.evaluate(
        """(panel, ticks) => {
            const observer = new MutationObserver(() => {
                if (panel.dataset.ticks < ticks) return;
                observer.disconnect();
                panel.querySelector("button.primary").click();
            });
            observer.observe(panel, { attributeFilter: ["data-ticks"] });
        }""",
        ticks,
    )
    press_target(panel, "Play").click()
    wait_until(panel.page, lambda: ticks_sent(panel) >= ticks, f"{ticks} ticks are sent")


def step(panel, count=1):
    wanted = ticks_sent(panel) + count
    for _ in range(count):
        press_target(panel, "Step").click()
    expect(panel).to_have_attribute("data-ticks", f"{wanted}")


def text_of(panel, way):
    return panel.locator(f'.stream-text[data-way="{way}"] p').last


def counters(panel, way):
    return panel.locator(f'.stream-counters [data-way="{way}"] td').all_text_contents()


def newest_cells(panel):
    return panel.locator(".stream-tick").last.locator("span").all_text_contents()[1:-2]


def test_the_opening_example_shows_the_gain_before_anything_is_pressed(open_page):
    page = open_page()
    page.get_by_role("tab", name="Stream").click()
    panel = page.locator("#panel-stream")
    expect(panel).to_have_attribute("data-ticks", "256")
    assert [counters(panel, way)[3] for way in ("code", "block")] == ["1 of 1", "0 of 1"]
    expect(text_of(panel, "code")).to_contain_text("Storm warning for the northern coast.")
    ours, block, none = (
        int(counters(panel, way)[0].split()[0]) for way in ("code", "block", "none")
    )
    assert "(100%)" in counters(panel, "code")[0]
    assert ours > block > none
    expect(panel.locator('.stream-tick [data-cell="repaired"]').first).to_have_text("✓")
    waiting = panel.locator('.stream-tick[data-outcome="waiting"]').count()
    expect(panel.locator(".stream-status")).to_contain_text(f"delay: {waiting} ticks")
    for width, scheme in (1280, "light"), (320, "dark"):
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(color_scheme=scheme)
        page.wait_for_timeout(300)
        assert_accessible(page)
        assert_no_sideways_scroll(page)


def test_a_typed_text_comes_out_and_its_link_repeats_the_run(app):
    panel = open_stream(app, speed=30, seed=7, error=0.05)
    panel.get_by_label("Text to send").fill("<b>Grüße</b>, " + TEXT)
    expect(panel).to_have_attribute("data-ticks", "0")
    play_until(panel, 60)
    expect(text_of(panel, "code")).to_have_text("<b>Grüße</b>, " + TEXT)
    garbled, link = text_of(panel, "none").inner_html(), app.evaluate("location.hash")
    assert "<mark" in garbled
    open_stream(app, seed=8)
    app.evaluate("(hash) => void (location.hash = hash)", link)
    expect(panel.get_by_label("Seed")).to_have_value("7")
    expect(panel).to_have_attribute("data-ticks", "0")
    play_until(panel, 60)
    assert text_of(panel, "none").inner_html() == garbled


def test_the_grid_shows_what_the_library_sends(app):
    panel = open_stream(app, text="abcdef", seed=3, error=0.2, loss=0.2)
    code = DifferentialRSCode(7, 5, "z")
    channel = StreamChannel(code, 0.2, 0.2, seed=3)
    for time, block in enumerate(list(code.encode_stream(messages_of("abcdef", 7, 3)))[:4]):
        step(panel)
        pairs = zip(block, channel.send(block, time), strict=True)
        assert newest_cells(panel) == [
            "?" if y is None else str(c) if y == c else "×" for c, y in pairs
        ]


def test_a_node_dies_lies_and_recovers_by_keyboard_and_back_undoes_it(app):
    panel = open_stream(app, error=0)
    node = panel.locator(".stream-nodes button").nth(4)
    for state, sign in ("dead", "?"), ("lying", "×"), ("up", r"\d"):
        node.focus()
        app.keyboard.press("Enter")
        expect(node).to_have_text(f"Node 4 {state}")
        step(panel)
        assert re.fullmatch(sign.replace("?", r"\?"), newest_cells(panel)[4])
    app.go_back()
    expect(node).to_have_text("Node 4 lying")
    assert ticks_sent(panel) == 3


def test_too_much_damage_is_shown_as_lost_and_the_stream_goes_on(app):
    panel = open_stream(app, error=0, speed=100, algorithm="window")
    play_until(panel, 10)
    panel.get_by_label("Lost scalars").fill("0.6")
    panel.get_by_label("Wrong scalars").fill("0.3")
    step(panel, 12)
    for slider in "Lost scalars", "Wrong scalars":
        panel.get_by_label(slider).fill("0")
    play_until(panel, ticks_sent(panel) + 40)
    assert int(counters(panel, "code")[1]) > 0
    expect(panel.locator(".stream-advice")).to_contain_text("overloaded")
    expect(panel.locator('.stream-text[data-way="code"] mark').first).to_be_visible()
    decided = panel.locator('.stream-tick:not([data-outcome="waiting"])')
    expect(decided.last).to_have_attribute("data-outcome", "right")


def test_a_long_run_keeps_no_more_than_a_short_one(app):
    panel = open_stream(app, text=TEXT.replace(" ", "%20"), speed=100, error=0.03)
    play_until(panel, 200)
    elements = panel.locator("*").count()
    play_until(panel, 500)
    assert panel.locator("*").count() < elements + 30
    assert re.fullmatch(r"(\d+) of \1", counters(panel, "code")[3])


def test_the_run_outlives_a_restart_of_python(app):
    panel = open_stream(app, speed=30, error=0.05)
    press_target(panel, "Play").click()
    wait_until(app, lambda: ticks_sent(panel) >= 25, "the stream runs")
    with_engine(app, "(engine) => engine.restart()")
    wait_until_ready(app)
    wait_until(app, lambda: ticks_sent(panel) >= 90, "the stream goes on")
    app.get_by_role("tab", name="Workbench").click()
    expect(panel.locator("button.primary")).to_have_text("Play")
    expect(text_of(panel, "code")).to_contain_text("Storm warning for the northern coast. The wind")


def test_with_reduced_motion_nothing_slides(app):
    app.emulate_media(reduced_motion="reduce")
    try:
        panel = open_stream(app, speed=30)
        press_target(panel, "Play").click()
        wait_until(app, lambda: ticks_sent(panel) >= 20, "the stream runs")
        assert panel.evaluate("(panel) => panel.getAnimations({ subtree: true }).length") == 0
        press_target(panel, "Pause").click()
    finally:
        app.emulate_media(reduced_motion="null")


def test_it_follows_the_workbenchs_code(app):
    app.evaluate("location.hash = 'v=2&q=5&d=3&tab=stream&end'")
    panel = app.locator("#panel-stream")
    expect(panel.locator(".stream-nodes button")).to_have_count(5)
    expect(panel.get_by_label("Decoder")).to_have_value("window")
    press_target(panel, "Use the example").click()
    expect(panel.locator(".stream-nodes button")).to_have_count(7)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("stream.error=2", "cannot be read, and are ignored: error = 2"),
        ("stream.dead=9", "does not have: 9"),
        ("stream.seed=x", "seed must be a whole number"),
        ("stream.cleared=1", "type a text to send"),
        ("stream.algorithm=viterbi", "does not apply to this code, so sequential is used"),
    ],
)
def test_a_faulty_setting_is_named_until_it_is_mended(app, settings, words):
    app.evaluate(f"location.hash = 'v=2&q=7&d=5&delta=z&tab=stream&{settings}&end'")
    expect(app.locator("#panel-stream")).to_contain_text(words)
    expect(open_stream(app)).not_to_contain_text(words)
