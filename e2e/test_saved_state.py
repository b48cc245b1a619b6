"""Links, history and saved files."""

import json
from urllib.parse import quote, urlencode

import pytest
from playwright.sync_api import expect

from e2e.checks import wait_until_ready
from e2e.workbench import (
    clipboard,
    downloaded,
    example,
    expect_outcome,
    field,
    fill,
    follow,
    press,
    settled,
    symbols,
    value,
    verdict,
)
from tests.support import vectors
from tools.workspace import ROOT

FIXTURES = ROOT / "tests/data/saved-state"
SAVED = (FIXTURES / "version-1.json").read_text("utf-8")
MARKUP = '<img src=x onerror="window.injected=1">'


def picker(page):
    return page.locator("#panel-workbench input[type=file]")


def open_file(page, content):
    # Playwright's wait for the chooser can miss it on a busy machine.
    picker(page).set_input_files(
        {"name": "work.json", "mimeType": "application/json", "buffer": content}
    )


def saved(page):
    return json.loads(downloaded(page, "Save file").read_text("utf-8"))


def assert_shows_the_fixture(page):
    """It is the paper's second decoding, with errors typed, added and painted over."""
    expect(verdict(page)).to_contain_text("Corrected 3 errors, at nodes 1, 6 and 9")
    settled(page)
    paper = vectors("paper")[1]
    assert symbols(value(page, "decoded.error")) == paper["error"]
    assert symbols(value(page, "step.H_rho")) == [e for row in paper["H_rho"] for e in row]
    expect(page.get_by_role("rowheader").first).to_have_accessible_name("z^-2")
    assert saved(page) == json.loads(SAVED)


def link_of(version):
    return (FIXTURES / f"version-{version}.link").read_text("utf-8").strip()


@pytest.mark.parametrize(("version", "after"), [(1, ""), (2, ""), (2, ").")])
def test_a_link_of_each_version(app, version, after):
    follow(app, link_of(version) + after)
    assert_shows_the_fixture(app)


def test_a_link_with_a_generator_matrix_and_a_lost_scalar(app):
    follow(app, link_of("2-in-time"))
    expect(verdict(app)).to_contain_text("1 wrong scalar on 1 node, and filled 1 lost scalar")
    assert symbols(value(app, "decoded.message")) == ["z + 1"]
    expect(app.locator('[data-cell="1:3"]')).to_have_text("?")


def test_a_new_link_cut_at_any_place_is_refused(app):
    follow(app, link_of(1))
    link = "#" + clipboard(app, "Copy link").partition("#")[2]
    assert link == link_of(2)
    opened = app.evaluate(
        """(link) => [...link].map((_, last) => link.slice(0, last + 1)).filter((cut) => {
            history.replaceState(null, "", cut);
            dispatchEvent(new PopStateEvent("popstate"));
            return !document.querySelector("#page-messages").hasChildNodes();
        })""",
        link,
    )
    assert opened == ["#", link]


def test_a_released_link_to_the_encoder_tab_opens_it(app):
    follow(app, "#v=2&q=5&d=3&tab=convolutional&convolutional.x=1&end")
    expect(app.get_by_role("tab", name="Encoder")).to_have_attribute("aria-selected", "true")
    expect(app.locator("#panel-encoder [data-register]").first).to_be_visible()


def test_the_settings_of_the_other_tabs_pass_through_links_and_files(app):
    settings = {"q": "5", "d": "3", "stream.text": "é & ü " * 500, "storage.k": "3"}
    settings |= {"experiments.trials": "20"}
    follow(app, f"#v=2&{urlencode(settings, quote_via=quote)}&end")
    assert saved(app)["state"] == settings


def test_the_button_opens_the_file_chooser(app):
    settled(app)
    picker(app).evaluate(
        """(input) => input.addEventListener("click", (event) => {
            event.preventDefault();
            input.dataset.asked = "yes";
        }, { once: true })"""
    )
    app.get_by_role("button", name="Open file", exact=True).press("Enter")
    expect(picker(app)).to_have_attribute("data-asked", "yes")


def test_a_file_written_loosely_opens_as_the_clean_one(app):
    clean = {"q": "5", "d": "3", "encoder": "systematic", "message": "(1, z, 0)", "e4": "z"}
    loose = {"q": 5.0, "D": "3", "encoder": "Systematic ", "message": [1.0, "z", 0], "e4": "z"}
    file = {"format": "dcc-workspace ", "version": "1.0", "state": loose | {"alpha": None}}
    open_file(app, json.dumps(file).encode())
    expect(verdict(app)).to_contain_text("Corrected 1 error, at node 4")
    assert saved(app) == {"format": "dcc-workspace", "version": 1, "state": clean}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_version_1_file_as_any_editor_saves_it(app, encoding):
    open_file(app, SAVED.replace("\n", "\r\n").encode(encoding))
    assert_shows_the_fixture(app)


def test_a_copied_link_restores_everything(app):
    open_file(app, SAVED.encode())
    fill(app, message="(1 + z & %41 #, δ, 😀)")
    before, link = saved(app), clipboard(app, "Copy link")
    example(app, "Offset")
    follow(app, link[link.index("#") :])
    assert saved(app) == before


def test_back_and_forward_treat_a_run_of_typing_as_one_change(app):
    example(app, "Another derivation")
    # Keys that come while the machine stalls would rightly count as a second run.
    field(app, "message").evaluate("""(input) => {
        for (const text of ["2", "2,", "2,0", "2,0,1"]) {
            input.value = text;
            input.dispatchEvent(new Event("input"));
        }
    }""")
    app.get_by_role("tab", name="Experiments").click()
    app.go_back()
    expect(field(app, "message")).to_have_value("2,0,1")
    app.go_back()
    expect(field(app, "message")).to_have_value("(1, 0, 0)")
    app.go_back()
    expect(verdict(app)).to_contain_text("nodes 6 and 8")
    app.go_forward()
    expect(verdict(app)).to_contain_text("node 4")


@pytest.mark.parametrize(
    ("fragment", "words"),
    [
        ("#v=3&q=5&d=3&end", "newer version"),
        ("#v=2&q=5&d=3", "cut short"),
        ("#v=2&console.run=1&end", "unknown setting"),
        ("#q=5&d=3", "no valid version"),
        ("#v=1&q=5&message=%E2%8", "cut short"),
        ("#v=1&q=5&mess", "cut short"),
        ("#v=1&q=5&q=7", "twice"),
        ("#v=1&__proto__=1", "unknown setting"),
        ("#v=1&q=5&d=3&paint=1:2,x", "cannot be"),
        ("#v=1&q=5&d=3&algorithm=" + quote(MARKUP), MARKUP),
        ("#v=1&too-large-for-a-link", "saved file"),
        pytest.param("#v=1&message=" + "1" * 70_000, "longer than", id="oversized"),
    ],
)
def test_a_link_that_cannot_be_read_gets_a_message(app, fragment, words):
    follow(app, fragment)
    expect(app.locator("#page-messages")).to_contain_text(words)
    expect(app.locator("#page-messages img")).to_have_count(0)
    example(app, "Erasures")
    expect(app.locator("#page-messages")).to_be_empty()


@pytest.mark.parametrize(
    "text",
    [MARKUP, r"\href{javascript:window.injected=1}{z}", "__import__('os')", "z^9^9^9", "(" * 9000],
    ids=["markup", "latex", "python", "tower", "nesting"],
)
def test_hostile_text_in_a_link_stays_text(app, text):
    follow(app, f"#v=1&q=5&d=3&delta={quote(text)}")
    settled(app, "failed")
    expect(field(app, "delta")).to_have_value(text)
    expect(field(app, "delta")).to_have_attribute("aria-invalid", "true")
    expect(app.locator("#panel-workbench :is(img, a)")).to_have_count(0)
    assert app.evaluate("window.injected") is None


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"[" * 100_000, "not valid JSON"),
        (SAVED.encode()[:200], "not valid JSON"),
        (b"null", "not saved by this page"),
        (b"\x89PNG\xff\xfe", "not text"),
        (SAVED.replace('"version": 1', '"version": 2').encode(), "newer version"),
        (SAVED.replace('"q": "11"', '"q": {"toString": 1}').encode(), "neither text"),
        (SAVED.replace('"(1, z, 0, 0, z^4)"', '["1, z", 0, 0, 1]').encode(), "neither text"),
        (b" " * (10 * 2**20 + 1), "larger than 10 MB"),
    ],
    ids=["empty", "nested", "cut", "foreign", "binary", "newer", "object", "list", "oversized"],
)
def test_a_file_that_cannot_be_read_changes_nothing(app, content, words):
    fill(app, message="(5, 4, 3, 2, 1)")
    open_file(app, content)
    expect(app.locator("#share-status")).to_contain_text(words)
    expect(field(app, "message")).to_have_value("(5, 4, 3, 2, 1)")


def test_a_text_that_would_stall_its_field_is_used_but_not_shown(app):
    state = {"q": "5", "d": "3", "message": "(1, 2," + "\n" * 500_000 + "z)"}
    open_file(app, json.dumps(json.loads(SAVED) | {"state": state}).encode())
    expect(field(app, "message")).to_have_attribute(
        "placeholder", "too long to show; type to replace"
    )
    settled(app)
    assert symbols(value(app, "decoded.message")) == ["1", "2", "z"]
    assert saved(app)["state"] == state
    example(app, "Two errors")
    expect(field(app, "message")).to_have_value("(1, z, 0, 0, z^4)")


def test_work_too_large_for_a_link_survives_a_reload(open_page):
    page, message = open_page(), "(1, 2, 3, 4, " + "z+" * 20_000 + "1)"
    fill(page, message=message)
    press(page, "Copy link")
    expect(page.locator("#share-status")).to_contain_text("too large for a link")
    page.reload()
    wait_until_ready(page)
    expect_outcome(page, "corrected")
    assert saved(page)["state"]["message"] == message
