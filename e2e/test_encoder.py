"""The Encoder tab, through its controls."""

import re
from urllib.parse import quote, urlencode
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from dcc_core import DifferentialRSCode
from dcc_core.codes.alphas import SUGGESTED_ALPHAS
from e2e.checks import assert_accessible, assert_no_sideways_scroll

SMALL = {"q": "5", "d": "3", "delta": "z", "alpha": "1/(z+1)", "message": "(1, z, 2)"}
SVG = "{http://www.w3.org/2000/svg}"


def follow_link(page, state):
    page.evaluate(
        "(hash) => { location.hash = hash; }",
        f"v=1&tab=encoder&{urlencode(state, quote_via=quote)}",
    )
    return page.locator("#panel-encoder")


def button(panel, name):
    return panel.get_by_role("button", name=name, exact=True)


def fact(panel, name):
    return panel.locator("dt", has_text=name).locator("+ dd")


def saved(panel, name):
    with panel.page.expect_download() as started:
        button(panel, f"Download SVG: {name}").click()
    text = started.value.path().read_text(encoding="utf-8")
    assert "var(" not in text
    return ElementTree.fromstring(text)


def ranked(panel):
    button(panel, "Rank other α").click()
    rows = panel.locator(".encoder-ranking tbody tr")
    expect(rows.nth(3)).to_be_visible()
    expect(panel.locator("progress")).to_have_count(0, timeout=120_000)
    return rows


def test_it_loads_on_demand_and_shows_the_first_example(open_page):
    page = open_page()
    fetched = "performance.getEntriesByType('resource').some((r) => /encoder/.test(r.name))"
    assert not page.evaluate(fetched)
    page.get_by_role("tab", name="Encoder").click()
    panel = page.locator("#panel-encoder")
    expect(fact(panel, "Free distance")).to_have_text("7")
    expect(fact(panel, "Singleton bound")).to_have_text("73")
    expect(panel.locator("[data-register]")).to_have_count(5 + 30)
    assert page.evaluate(fetched)


def test_the_clock_spells_out_the_codeword(app):
    panel = follow_link(app, SMALL)
    expect(fact(panel, "Rate")).to_have_text("3/5")
    code = DifferentialRSCode(5, 3, "z", "1/(z+1)")
    blocks = code.to_sequence(code.encode(SMALL["message"], "polynomial"), 5).blocks
    for t, block in enumerate(blocks):
        if t:
            button(panel, "Clock").press("Enter")
        expect(panel.locator("[data-output] > text:first-of-type")).to_have_text([*map(str, block)])
    expect(panel.get_by_text("Time 4. All cells are empty.")).to_be_visible()
    expect(button(panel, "Clock")).to_be_disabled()
    button(panel, "Reset").click()
    button(panel, "Clock").click()
    expect(panel.locator("[data-register='2:1']")).to_have_text("2")

    circuit, plot = saved(panel, "circuit"), saved(panel, "column distances")
    assert "at time 1." in circuit.find(f"{SVG}desc").text
    assert "Column distances: 2, 3, 4, 5," in plot.find(f"{SVG}desc").text
    button(panel, "Use this encoder there").click()
    expect(panel.get_by_text("and the outputs its codeword")).to_be_visible()


def test_the_best_alpha_is_adopted_and_back_undoes_it(app):
    panel = follow_link(app, {"q": "5", "d": "3", "alpha": "1/z"})
    expect(fact(panel, "Free distance")).to_have_text("3")
    rows = ranked(panel)
    texts = rows.locator("td:nth-of-type(2)").all_inner_texts()
    proven = [int(re.search(r"\d+", text)[0]) for text in texts]
    assert proven == sorted(proven, reverse=True)
    expect(rows.last).to_contain_text("in use")
    rows.first.get_by_role("button").click()
    expect(fact(panel, "Free distance")).to_have_text(texts[0])
    expect(rows.first).to_contain_text("in use")
    app.go_back()
    expect(fact(panel, "Free distance")).to_have_text("3")
    expect(rows.last).to_contain_text("in use")

    count, own = rows.count(), panel.get_by_label("An α of your own")
    own.fill("z")
    own.press("Enter")
    expect(panel.get_by_text("not a cyclic vector")).to_be_visible()
    own.fill("z^4 + 2z^2")
    own.press("Enter")
    expect(rows).to_have_count(count + 1)
    long = "1/(z^7 + z^6 + z^5 + z^4 + z^3 + z^2 + z + 2)"
    own.fill(long)
    own.press("Enter")
    expect(rows).to_have_count(count + 2)
    expect(panel.locator("progress")).to_have_count(0)
    button(panel, long).click()
    expect(app.get_by_role("tooltip")).to_contain_text(long)


def test_bounds_are_shown_as_bounds_and_narrow(app):
    panel = follow_link(app, {"q": "7", "d": "4", "delta": "z"})
    expect(fact(panel, "Free distance")).to_have_text(re.compile(r"between \d+ and \d+"))
    expect(fact(panel, "Column distances")).to_contain_text("≥")
    expect(panel.locator("[data-series='At least']")).to_be_attached()
    button(panel, "Search longer").click()
    expect(fact(panel, "Free distance")).to_have_text(re.compile(r"^\d+$"), timeout=120_000)


def test_other_families_a_large_code_and_a_faulty_one(app):
    panel = follow_link(
        app, {"family": "skew", "q": "7", "d": "6", "sigma": "3z", "alpha": "1/(z+1)"}
    )
    expect(fact(panel, "Free distance")).to_have_text("36")
    follow_link(app, {"family": "general", "q": "5", "elements": "z, z^3"})
    expect(fact(panel, "Free distance")).to_have_text("1")
    expect(button(panel, "Rank other α")).to_be_hidden()
    follow_link(app, {"q": "31", "d": "15"})
    expect(panel.get_by_text("too large to draw")).to_be_visible()
    expect(fact(panel, "Free distance")).to_have_text("15")
    follow_link(app, {"q": "6", "d": "3"})
    expect(panel.get_by_role("alert").first).to_contain_text("power of a prime")
    expect(fact(panel, "Free distance")).to_be_hidden()


def test_a_textbook_code_and_a_recursive_one_are_drawn(app):
    panel = follow_link(app, {"octal": "133, 171"})
    expect(fact(panel, "Free distance")).to_have_text("10")
    expect(panel.locator("[data-register]")).to_have_count(7)
    expect(panel.locator("[data-feedback]")).to_have_count(0)
    follow_link(app, {"generator_matrix": "[[1, (1 + z^2)/(1 + z + z^2)]]", "message": "1"})
    expect(panel.locator("[data-feedback]")).to_have_count(1)
    # (1 + z^2)/(1 + z + z^2) = 1 + z + z^2 + z^4 + z^5 + ...
    for parity in "111011":
        expect(panel.locator("[data-output='1'] > text:first-of-type")).to_have_text(parity)
        button(panel, "Clock").click()
    assert "feedback" in saved(panel, "circuit").find(f"{SVG}desc").text
    follow_link(app, {"octal": "6, 5"})
    expect(panel.locator(".notes")).to_contain_text("catastrophic")
    expect(fact(panel, "Degree")).to_contain_text("not minimal")


def test_leaving_the_tab_frees_python_and_coming_back_resumes(app):
    panel = follow_link(app, {"q": "11", "d": "7", "delta": "z"})
    button(panel, "Search longer").click()
    expect(panel.locator("progress")).to_have_count(1)
    button(panel, "Change the code").click()
    expect(panel.locator("progress")).to_have_count(0)
    app.get_by_role("tab", name="Encoder").click()
    expect(panel.locator("progress")).to_have_count(1)
    button(panel, "Cancel").click()
    button(panel, "Change the code").click()
    app.get_by_role("tab", name="Encoder").click()
    expect(panel.get_by_text("Cancelled.")).to_be_visible()


@pytest.mark.parametrize("interruption", ["Change the code", "Add to the ranking", "Cancel"])
def test_an_interrupted_ranking_goes_on_or_says_that_it_is_unfinished(app, interruption):
    follow_link(app, {"q": "3", "d": "2"})
    expect(fact(app, "Rate")).to_have_text("2/3")
    panel = follow_link(app, {"q": "7", "d": "4", "delta": "z"})
    panel.get_by_label("An α of your own").fill("1/(z + 1)")
    expect(fact(panel, "Singleton bound")).to_be_visible()
    button(panel, "Rank other α").click()
    unfinished = panel.locator(".encoder-unfinished")
    expect(unfinished).to_contain_text("more choices")
    button(panel, interruption).dispatch_event("click")
    app.get_by_role("tab", name="Workbench").click()
    app.get_by_role("tab", name="Encoder").click()
    if interruption == "Cancel":
        expect(unfinished).to_be_visible()
        button(panel, "Start again").click()
    expect(unfinished).to_have_count(0, timeout=120_000)
    assert panel.locator(".encoder-ranking tbody tr").count() >= SUGGESTED_ALPHAS


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_accessible_at_any_width(app, width, scheme):
    app.set_viewport_size({"width": width, "height": 800})
    app.emulate_media(color_scheme=scheme)
    panel = follow_link(app, {"q": "3", "d": "2", "delta": "z"})
    expect(fact(panel, "Rate")).to_have_text("2/3")
    ranked(panel)
    panel.locator("summary").click()
    assert_accessible(app)
    assert_no_sideways_scroll(app)
