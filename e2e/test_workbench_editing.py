"""How the Workbench behaves under the user's hands: starting, typing, mistakes, long work."""

import re

import pytest
from playwright.sync_api import expect

from e2e.checks import assert_accessible, assert_no_sideways_scroll, wait_until, wait_until_ready
from e2e.workbench import (
    example,
    expect_outcome,
    field,
    fill,
    follow,
    node,
    nodes_in,
    press,
    set_node,
    settled,
    symbols,
    value,
    verdict,
    word,
)
from tests.support import vectors

STALE = re.compile(r"\bstale\b")
# Exact arithmetic on these symbols takes far longer than any test waits.
ENDLESS = "#v=1&q=101&d=51&channel=random&count=25&degree=3000&algorithm=sugiyama"
BOXES = """() => [...document.querySelectorAll(".card, .node, .field, #verdict")]
    .map((element) => JSON.stringify(element.getBoundingClientRect()))"""


@pytest.fixture
def held_page(new_context, shared_host, site_url):
    """held_page(fragment): a page whose Python starts only when `release` is called."""

    def held_page(fragment=""):
        context = new_context(shared_host.origin, service_workers="block")
        held = []
        context.route("**/*.wasm", lambda route: held.append(route))
        page = context.new_page()
        page.goto(site_url + fragment)

        def release():
            expect(page.locator("html")).to_have_attribute("data-engine", "loading")
            wait_until(page, lambda: held, "the WebAssembly is requested")
            for route in held:
                route.continue_()
            context.unroute("**/*.wasm")
            wait_until_ready(page)
            settled(page)

        return page, release

    return held_page


def test_the_example_shows_before_python_and_turns_live_without_moving(held_page):
    page, release = held_page()
    expect(verdict(page)).to_contain_text("Corrected 2 errors, at nodes 6 and 8")
    expect(page.get_by_role("progressbar", name="Starting Python")).to_be_visible()
    assert word(page, "Received word") == vectors("paper")[0]["received"]
    page.evaluate("document.fonts.ready.then(() => null)")
    before = page.evaluate(BOXES)
    expect(page.locator("#panel-workbench .stale")).to_have_count(0)
    release()
    assert page.evaluate(BOXES) == before


def test_a_link_never_shows_the_default_and_early_edits_are_kept(held_page):
    page, release = held_page("#v=1&q=5&d=3&message=1,0,0&e4=z")
    expect(field(page, "q")).to_have_value("5")
    expect(page.locator("#panel-workbench .node")).to_have_count(0)
    expect(verdict(page)).to_have_text("Not computed yet.")
    fill(page, message="(z, 2, 3)")
    release()
    expect(field(page, "message")).to_be_focused()
    assert symbols(value(page, "decoded.message")) == ["z", "2", "3"]


def test_results_follow_typing_and_leave_the_caret_alone(app):
    message = field(app, "message")
    message.focus()
    message.evaluate("(input) => input.setSelectionRange(2, 2)")
    for key in "+z^2":
        app.keyboard.type(key)
        expect(app.locator("#panel-workbench")).not_to_have_attribute("data-phase", "working")
    expect(message).to_have_value("(1+z^2, z, 0, 0, z^4)")
    expect(message).to_be_focused()
    assert (
        symbols(value(app, "message"))[0] == symbols(value(app, "decoded.message"))[0] == "z^2 + 1"
    )


def test_a_mistake_is_marked_in_place_and_makes_the_results_stale(app):
    fill(app, message="(1, z, 0, 0, z^4 + w)")
    settled(app, "failed")
    expect(field(app, "message")).to_have_attribute("aria-invalid", "true")
    expect(field(app, "message")).to_have_value("(1, z, 0, 0, z^4 + w)")
    expect(app.locator("#message mark")).to_have_text("w")
    expect(verdict(app)).to_have_class(STALE)
    expect(app.locator("#decoded").get_by_text("out of date")).to_be_visible()
    expect(app.locator("#code").get_by_text("out of date")).to_be_hidden()
    assert_accessible(app)
    fill(app, message="(1, z, 0, 0, z^4)")
    settled(app)
    expect(app.locator("#panel-workbench .stale")).to_have_count(0)
    expect(app.locator("#message mark")).to_have_count(0)


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [("q", "12", "prime"), ("d", "12", "from 1 to 11"), ("alpha", "z^11", "not a cyclic vector")],
)
def test_a_bad_code_is_explained_at_its_field(app, key, text, words):
    fill(app, **{key: text})
    expect(field(app, key)).to_have_accessible_description(re.compile(words))
    expect(field(app, key)).to_have_value(text)


def test_a_mistake_in_a_closed_editor_or_fold_is_brought_into_view(app):
    follow(app, "#v=1&q=11&d=7&y3=1/0")
    settled(app, "failed")
    press(app, "Go to it")
    expect(app.get_by_role("textbox", name="Received symbol")).to_be_focused()
    expect(app.locator("#node-editor")).to_contain_text("zero")
    follow(app, "#v=1&q=11&d=7&n=2")
    expect(app.locator("#code .field-error:visible")).to_contain_text("from 7 to 11")


def test_an_emptied_node_field_is_not_refilled_under_the_caret(app):
    set_node(app, 2, "")
    settled(app)
    app.keyboard.type("z")
    settled(app)
    assert word(app, "Received word")[2] == "z"


def test_another_code_replaces_an_examples_message_but_never_a_typed_one(app):
    fill(app, d=5)
    expect_outcome(app, "corrected")
    assert len(symbols(value(app, "message"))) == 7
    fill(app, message="1, 2, 3, 4, 5, 6, 7", d=7)
    settled(app, "failed")
    expect(field(app, "message")).to_have_value("1, 2, 3, 4, 5, 6, 7")


def test_a_message_that_equals_an_examples_is_kept_if_it_was_typed_or_linked(app):
    fill(app, q=7, d=5, message="(1, 0, 0)")
    settled(app)
    fill(app, d=4)
    settled(app, "failed")
    expect(field(app, "message")).to_have_value("(1, 0, 0)")
    expect(field(app, "message")).to_have_accessible_description(re.compile("3 symbols"))
    follow(app, "#v=1&q=11&d=5&message=(1, z, 0, 0, z^4)")
    settled(app, "failed")
    expect(field(app, "message")).to_have_value("(1, z, 0, 0, z^4)")
    example(app, "Another derivation")
    fill(app, message="(1, 0, 1)")
    fill(app, message="(1, 0, 0)", d=2)
    settled(app, "failed")
    expect(field(app, "message")).to_have_value("(1, 0, 0)")


def test_go_to_it_opens_the_editor_of_the_node_with_the_mistake(app):
    set_node(app, 3, "z+")
    settled(app, "failed")
    press(app, "Done")
    expect(app.locator("#activity")).to_contain_text("Node 3 has a mistake")
    node(app, 5).click()
    expect(app.locator("#node-editor .field-error:visible")).to_have_count(0)
    app.locator("footer").scroll_into_view_if_needed()
    press(app, "Go to it")
    symbol = app.get_by_role("textbox", name="Received symbol")
    expect(symbol).to_be_focused()
    expect(symbol).to_have_value("z+")
    expect(app.locator("#node-editor .field-error:visible")).to_be_in_viewport(ratio=1)


def test_go_to_it_opens_a_fold_that_was_closed_again(app):
    app.set_viewport_size({"width": 375, "height": 500})
    follow(app, "#v=1&q=11&d=7&n=2")
    settled(app, "failed")
    app.locator("#code summary").click()
    press(app, "Go to it")
    expect(field(app, "n")).to_be_focused()
    expect(app.locator("#code .field-error:visible")).to_be_in_viewport(ratio=1)


def test_an_export_or_link_error_goes_when_its_cause_is_fixed(app):
    status = app.locator("#share-status")
    fill(app, message="(1, z")
    press(app, "Export LaTeX")
    expect(status.locator(".field-error")).to_be_visible()
    fill(app, message="(1, 2, 3, 4, " + "z+" * 20_000 + "1)")
    expect(status).to_be_empty()
    press(app, "Copy link")
    expect(status).to_contain_text("too large for a link")
    fill(app, message="(1, 2, 3, 4, 5)")
    expect(status).to_be_empty()


def test_damage_past_the_last_node_is_announced_and_can_be_dropped(app):
    follow(app, "#v=1&q=11&d=7&e6=8&y8=?&paint=1:0,9:2")
    notice = app.locator("#unused-damage")
    fill(app, q=5, d=3)
    expect(notice).to_contain_text("nodes 6, 8 and 9 is not used now, and returns")
    press(app, "Drop it")
    expect(notice).to_have_count(0)
    fill(app, q=11)
    settled(app)
    assert (nodes_in(app, "channel", "corrupted"), nodes_in(app, "channel", "erased")) == ([1], [])


def test_long_work_can_be_cancelled_and_does_not_hold_up_a_newer_edit(app):
    settled(app)
    follow(app, ENDLESS)
    expect(verdict(app)).to_have_class(STALE)
    app.locator("#activity").get_by_role("button", name="Cancel").click()
    settled(app, "cancelled")
    expect(verdict(app)).to_have_class(STALE)
    press(app, "Compute again")
    expect(app.locator("#activity")).to_contain_text("Computing")
    example(app, "Another derivation")
    expect(verdict(app)).to_contain_text("Corrected 1 error, at node 4")


def test_a_long_first_encoding_is_announced_with_a_quicker_encoder(app):
    settled(app)
    follow(app, "#v=2&q=257&d=11&delta=z^3+z+1&end")
    activity = app.locator("#activity")
    expect(activity).to_contain_text("The first use of the generator encoder on this code may take")
    press(app, "Use it: the systematic encoder")
    expect(field(app, "encoder")).to_have_value("systematic")
    expect(activity).not_to_contain_text("generator encoder")
    example(app, "Two errors")


def tab_to(page, target):
    for _ in range(80):
        if target.evaluate("(element) => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError("the Tab key never reached the control")


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)


def test_the_keyboard_alone(app):
    settled(app)
    app.get_by_role("tab", name="Workbench").focus()
    tab_to(app, app.get_by_role("button", name="Another derivation"))
    keys(app, "Enter")
    settled(app)
    tab_to(app, node(app, 0))
    keys(app, "End", "Enter")
    app.keyboard.type("0")
    keys(app, "Enter")
    expect_outcome(app, "clean")
    expect(node(app, 4)).to_be_focused()
    app.get_by_role("tab", name="Workbench").focus()
    tab_to(app, app.get_by_role("radio", name="Nodes", exact=True))
    keys(app, "ArrowRight")
    settled(app)
    tab_to(app, app.locator('[data-cell="0:0"]'))
    keys(app, "ArrowRight", "ArrowDown", "Space")
    expect(verdict(app)).to_contain_text("Corrected 1 error, at node 1")
    expect(app.locator('[data-cell="1:1"]')).to_be_focused()
    tab_to(app, app.get_by_role("radio", name="Algorithm 1"))
    keys(app, "ArrowRight")
    settled(app)
    expect(app.locator("#steps")).to_contain_text("Algorithm 2 on the received word")
    tab_to(app, app.get_by_role("button", name="Next step"))
    keys(app, "Enter", "Enter")
    expect(app.locator(".step")).to_have_attribute("data-step", "rcef")


def test_the_arrow_keys_change_tab(app):
    app.get_by_role("tab", name="Experiments").focus()
    keys(app, "ArrowRight")
    expect(app.get_by_role("tabpanel", name="Storage")).to_be_visible()
    keys(app, "Home")
    expect(verdict(app)).to_be_visible()


def test_node_states_differ_by_more_than_colour(app):
    follow(app, "#v=1&q=11&d=7&e1=z&y2=?&step=positions")
    settled(app)
    assert nodes_in(app, "steps", "located") == [1]
    shape = """(node) => {
        const { borderStyle, borderRadius, outlineStyle, boxShadow } = getComputedStyle(node);
        return [borderStyle, borderRadius, outlineStyle, boxShadow.split("inset").length].join();
    }"""
    states = ("sent", "corrupted", "erased", "located", "repaired")
    nodes = {state: app.locator(f".workbench .node[data-state={state}]").first for state in states}
    assert len({each.evaluate(shape) for each in nodes.values()}) == len(states)
    for state in states[1:]:
        expect(nodes[state]).to_contain_text(state)


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (375, "dark")])
def test_accessible_and_within_the_window(app, width, scheme):
    app.set_viewport_size({"width": width, "height": 800})
    app.emulate_media(color_scheme=scheme)
    for link in (
        "#v=1&q=11&d=7&e1=1&e6=8&y9=?&node=6&step=H_rho",
        "#v=1&q=49&d=5&channel=dependent&count=2&algorithm=pgz&view=time&step=rho_N",
        "#v=1&q=7&d=4&r=1&e6=z",
    ):
        follow(app, link)
        settled(app)
        assert_no_sideways_scroll(app)
        assert_accessible(app)
    expect(app.locator(".katex-error")).to_have_count(0)
