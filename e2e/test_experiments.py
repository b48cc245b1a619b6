"""The Experiments tab, through its controls."""

import csv
import shlex
import subprocess
import sys
from urllib.parse import urlencode
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from e2e.checks import assert_accessible, assert_no_sideways_scroll
from e2e.engine import with_engine
from tools.workspace import ROOT

SMALL = {"q": "5", "d": "5", "channels": "random", "algorithms": "pgz,pgz-full", "trials": "5"}
SVG = "{http://www.w3.org/2000/svg}"


def follow_link(page, **changes):
    state = {f"experiments.{key}": value for key, value in (SMALL | changes).items()}
    page.evaluate("(hash) => { location.hash = hash; }", f"v=1&tab=experiments&{urlencode(state)}")
    panel = page.locator("#panel-experiments")
    expect(panel.get_by_label("Words per point")).to_have_value((SMALL | changes)["trials"])
    return panel


def button(panel, name):
    return panel.get_by_role("button", name=name, exact=True)


def run(panel):
    button(panel, "Run").click()
    expect(panel.get_by_text("Finished.", exact=True)).to_be_visible(timeout=120_000)


def download(panel, kind):
    with panel.page.expect_download() as started:
        button(panel, f"Download {kind}").click()
    return started.value.path().read_text(encoding="utf-8")


def ready_made_rows(page, title):
    page.get_by_role("tab", name="Experiments").click()
    panel = page.locator("#panel-experiments")
    button(panel, title).click()
    expect(panel.get_by_text("Finished.", exact=True)).to_be_visible(timeout=120_000)
    return list(csv.DictReader(download(panel, "CSV").splitlines()))


def table_of(panel):
    """The rows of the tables on the page: axis value, decoder, words and the three counts."""
    if not panel.locator("table").count():
        panel.get_by_text("The numbers, with 95% intervals").click()
    expect(panel.locator("table").first).to_be_visible()
    return panel.locator("tbody tr").evaluate_all(
        "(rows) => rows.map((row) => [...row.cells].map((cell) => cell.firstChild.textContent))"
    )


def test_the_page_and_the_command_give_the_same_numbers(app):
    panel = follow_link(app, trials="12")
    for label, text in (("Field size q", "9"), ("Distance d", "3"), ("Seed", "2024")):
        panel.get_by_label(label).fill(text)
    panel.get_by_label("Derivation").fill("z + a")
    panel.get_by_label("Error degrees").fill("0-1")
    panel.get_by_label("Burst on every node").check()
    panel.get_by_label("Rank decoder").check()
    run(panel)

    button(panel, "Copy the command").click()
    program, *arguments = shlex.split(app.evaluate("navigator.clipboard.readText()"))
    assert program == "dcc"
    command = [sys.executable, "-m", "dcc_core", *arguments]
    printed = subprocess.run(
        command, cwd=ROOT, capture_output=True, text=True, check=True, timeout=120
    ).stdout
    assert download(panel, "CSV") == printed

    names = {"pgz": "Algorithm 1", "pgz-full": "Algorithm 2", "rank": "Rank decoder"}
    rows = list(csv.DictReader(printed.splitlines()))
    assert {(row["q"], row["seed"]) for row in rows} == {("9", "2024")}
    assert any(0 < int(row["refused"]) < 12 for row in rows)
    assert table_of(panel) == [
        [r["count"], names[r["algorithm"]], "12", r["corrected"], r["refused"], r["miscorrected"]]
        for r in rows
    ]


def test_the_ready_made_run_shows_how_rare_algorithm_1s_failure_is(app):
    rows = ready_made_rows(app, "How rare is Algorithm 1’s failure?")
    assert len(rows) == 10
    for row in rows:
        # Two random errors are dependent when one is any of the q - 1 multiples of the other.
        dependent = 6 / (7 ** (int(row["degree"]) + 1) - 1)
        if row["algorithm"] == "pgz":
            assert float(row["refused_low"]) <= dependent <= float(row["refused_high"])
        else:
            assert row["corrected"] == row["trials"]


def test_the_ready_made_run_shows_what_the_nearest_decoder_gains_and_loses(app):
    rows = ready_made_rows(app, "Correcting d − 2 errors")

    def counts_with(outcome, algorithm):
        return [int(r["count"]) for r in rows if r["algorithm"] == algorithm and int(r[outcome])]

    assert counts_with("corrected", "pgz-full") == [0, 1, 2]
    assert counts_with("corrected", "nearest") == [0, 1, 2, 3, 4]
    assert {5, 6} <= set(counts_with("miscorrected", "nearest"))


def test_the_ready_made_curve_puts_the_sequential_decoder_below_the_block_code(app):
    rows = ready_made_rows(app, "Scattered errors, against a block code")
    (row,) = (r for r in rows if (r["probability"], r["algorithm"]) == ("0.08", "sequential"))
    assert float(row["corrected_low"]) > 0.5 > float(row["block_code_rate"])

    figure = ElementTree.fromstring(download(app.locator("#panel-experiments"), "SVG"))
    errors = figure.find(".//*[@data-outcome='frame_errors']")
    labels = {label.text: label for label in errors.findall(f"{SVG}text")}
    middle, top = (float(labels[text].get("y")) - 4 for text in ("50%", "100%"))
    curve = errors.find(f"*[@data-block-code]/{SVG}path").get("d")
    heights = dict(place.split() for place in curve[1:].split("L"))
    expected = top + 2 * (middle - top) * float(row["block_code_rate"])
    assert float(heights[labels["8%"].get("x")]) == pytest.approx(expected, abs=0.2)
    table_of(app.locator("#panel-experiments"))
    assert_accessible(app)


def test_frames_of_a_textbook_code_with_the_decoders_that_apply(app):
    panel = follow_link(app, trials="9")
    expect(panel.get_by_label("Viterbi")).to_be_visible()
    panel.get_by_label("Family").select_option("convolutional")
    panel.get_by_label("Field size q").fill("2")
    panel.get_by_label("Octal generators").fill("7, 5")
    expect(panel.get_by_label("Rank decoder")).to_be_hidden()
    expect(panel.get_by_text("decodes only Reed-Solomon codes")).to_be_visible()
    panel.get_by_label("Frames", exact=True).check()
    expect(panel.get_by_label("Viterbi")).to_be_checked()
    expect(panel.get_by_label("Error counts")).to_be_hidden()
    panel.get_by_label("Error probabilities").fill("1%")
    panel.get_by_label("Loss probabilities").fill("0, 0.125")
    run(panel)
    expect(panel.get_by_role("img").get_by_text("Loss probability", exact=True)).to_have_count(3)
    assert [(row[0], row[2]) for row in table_of(panel)] == [("0%", "9"), ("12.5%", "9")]
    assert_accessible(app)


def test_a_skew_code_runs_and_its_own_field_is_blamed(app):
    panel = follow_link(app, q="8", algorithms="sugiyama", trials="2")
    panel.get_by_label("Family").select_option("skew")
    sigma = panel.get_by_label("Automorphism")
    sigma.fill("z^2")
    expect(sigma).to_have_attribute("aria-invalid", "true")
    sigma.fill("(z+a)/z")
    run(panel)
    expect(panel.get_by_role("img")).to_contain_text("[7, 3, 5] code over GF(8)(z), σ(z) = ")
    assert [row[3] for row in table_of(panel)] == ["2", "2", "2", "0"]


@pytest.mark.parametrize(("scale", "tick"), [("Linear", "50%"), ("Logarithmic", "10%")])
def test_the_exported_figure_stands_alone_and_puts_each_rate_at_its_height(app, scale, tick):
    app.emulate_media(color_scheme="dark")
    panel = follow_link(app, counts="1-2", degrees="0")
    run(panel)
    panel.get_by_label(scale).check()
    text = download(panel, "SVG")
    assert not any(word in text for word in ("var(", "NaN", "class=", "href", "<script"))
    figure = ElementTree.fromstring(text)
    assert "dcc simulate --q 5 --d 5" in figure.find(f"{SVG}desc").text

    refused = figure.find(".//*[@data-outcome='refused']")
    labels = {label.text: float(label.get("y")) - 4 for label in refused.findall(f"{SVG}text")}
    assert tick in labels
    drawn = {}
    for series in refused.findall("*[@data-series]"):
        markers = series.findall(".//*[@transform]")
        heights = [float(marker.get("transform").split()[1].rstrip(")")) for marker in markers]
        drawn[series.get("data-series")] = (heights, markers[0].get("d"), series[0].attrib)
    # One constant error is corrected; two are always dependent.
    assert drawn["pgz"][0] == pytest.approx([labels["0%"], labels["100%"]])
    assert drawn["pgz-full"][0] == pytest.approx([labels["0%"], labels["0%"]])
    assert drawn["pgz"][1] != drawn["pgz-full"][1]
    assert drawn["pgz"][2]["stroke-dasharray"] != drawn["pgz-full"][2]["stroke-dasharray"]


def test_a_long_run_leaves_the_workbench_usable_and_can_be_cancelled_and_continued(app):
    panel = follow_link(app, trials="1000000")
    button(panel, "Run").click()
    expect(panel.get_by_role("progressbar")).to_be_visible()
    expect(panel.get_by_role("img")).to_contain_text("Unfinished run")

    app.get_by_role("tab", name="Workbench").click()
    app.locator("[name=message]").fill("(z, z, 1, 2, 3)")
    expect(app.locator("#panel-workbench")).to_have_attribute("data-phase", "current")
    app.get_by_role("tab", name="Experiments").click()

    button(panel, "Cancel").click()
    expect(panel.get_by_text("Stopped.")).to_be_visible()
    before = int(table_of(panel)[0][2])
    button(panel, "Continue").click()
    expect(panel.locator("tbody td").first).not_to_have_text(str(before))
    button(panel, "Cancel").click()
    assert int(table_of(panel)[0][2]) > before


def test_a_mistake_is_marked_and_old_results_are_not_passed_off_as_current(app):
    panel = follow_link(app, trials="4")
    run(panel)
    counts = panel.get_by_label("Error counts")
    counts.fill("1, <b>x</b>")
    expect(panel.locator("mark")).to_have_text("<b>x</b>")
    expect(counts).to_have_value("1, <b>x</b>")
    expect(panel.get_by_text("These results are for earlier settings")).to_be_visible()
    expect(panel.locator(".experiment-command")).to_be_hidden()
    assert_accessible(app)
    counts.fill("")
    expect(panel.get_by_text("These results are for earlier settings")).to_be_hidden()
    expect(counts).to_have_attribute("aria-invalid", "false")


def test_the_link_holds_the_settings_and_starts_nothing(app, open_page):
    panel = follow_link(app, trials="6")
    panel.get_by_label("Seed").fill("77")
    button(panel, "Use the Workbench’s code").click()
    expect(panel.locator(".experiment-command")).to_contain_text("--q 11 --d 7")
    command = panel.locator(".experiment-command code").text_content()
    assert "--seed 77" in command

    other = open_page(app.evaluate("location.hash")).locator("#panel-experiments")
    expect(other.locator(".experiment-command code")).to_have_text(command)
    expect(button(other, "Run")).to_be_visible()
    expect(other.get_by_role("img")).to_have_count(0)

    app.go_back()
    expect(panel.get_by_label("Field size q")).to_have_value("5")


def test_a_wide_sweep_is_shown_in_parts(app):
    panel = follow_link(app, degrees="0-8", trials="1")
    run(panel)
    panel.get_by_label("Part of the run").select_option(index=2)
    expect(panel.get_by_role("img")).to_contain_text("error degree 8")
    expect(panel.get_by_role("img")).to_contain_text("Part 3 of 3")
    expect(panel.locator("[data-outcome]")).to_have_count(3)
    whole = download(panel, "SVG")
    assert (whole.count("data-outcome"), "Part " in whole) == (27, False)


def test_a_file_that_cannot_hold_the_sweep_says_which_part_it_is(app):
    panel = follow_link(app, counts="0-1", degrees="0-67", trials="1")
    run(panel)
    panel.get_by_label("Part of the run").select_option(index=1)
    assert "Part 2 of 17" in download(panel, "SVG of part 2")


@pytest.mark.parametrize(
    ("settings", "name"),
    [
        ({"counts": "0-5", "degrees": "1", "axis": "degree"}, "Errors"),
        ({"counts": "1", "degrees": "0-5"}, "Error degree"),
    ],
)
def test_the_axis_is_the_setting_that_varies(app, settings, name):
    panel = follow_link(app, trials="2", **settings)
    run(panel)
    expect(panel.get_by_role("img").get_by_text(name, exact=True)).to_have_count(3)
    expect(panel.locator("[data-outcome]")).to_have_count(3)
    expect(panel.get_by_label("By error degree")).to_be_hidden()


def test_back_undoes_each_setting(app):
    panel = follow_link(app, trials="7")
    panel.get_by_label("Seed").press_sequentially("123")
    panel.get_by_label("Rank decoder").check()
    app.go_back()
    expect(panel.get_by_label("Rank decoder")).not_to_be_checked()
    expect(panel.get_by_label("Seed")).to_have_value("123")
    app.go_back()
    expect(panel.get_by_label("Seed")).to_have_value("")
    expect(panel.get_by_label("Words per point")).to_have_value("7")


def test_a_run_goes_on_from_its_rows_after_a_restart_of_python(open_page):
    page = open_page()
    panel = follow_link(page, trials="1000000")
    button(panel, "Run").click()
    progress = panel.get_by_role("progressbar")
    page.wait_for_function("(bar) => bar.value > 0.0003", arg=progress.element_handle())
    progress.evaluate(
        """(bar) => {
            window.shares = [bar.value];
            new MutationObserver(() => shares.push(bar.value)).observe(bar, { attributes: true });
        }"""
    )
    with page.expect_worker():
        with_engine(page, "(engine) => engine.restart()")
    seen = page.evaluate("shares.length")
    page.wait_for_function("(seen) => shares.length > seen + 3", arg=seen, timeout=120_000)
    shares = page.evaluate("shares")
    assert shares == sorted(shares)


def test_an_adopted_alpha_arrives_with_its_code_and_back_takes_it_away(app):
    panel = follow_link(app, trials="8")
    app.locator("#tab-workbench").click()
    for name, text in (("q", "5"), ("d", "3"), ("delta", "z"), ("alpha", "")):
        app.locator(f"#panel-workbench [name={name}]").fill(text)
    app.locator("#tab-encoder").click()
    app.get_by_role("button", name="Rank other α").click()
    app.locator("#panel-encoder").get_by_role("button", name="Use α").first.click()
    expect(panel.locator("[name=alpha]")).not_to_have_value("")
    for name in ("q", "d", "delta", "alpha"):
        typed = app.locator(f"#panel-workbench [name={name}]").input_value()
        expect(panel.locator(f"[name={name}]")).to_have_value(typed)
    app.go_back()
    expect(panel.locator("[name=alpha]")).to_have_value("")
    expect(panel.locator("[name=d]")).to_have_value("5")


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (375, "light"), (375, "dark")])
def test_a_run_by_keyboard_is_accessible(app, width, scheme):
    app.set_viewport_size({"width": width, "height": 800})
    app.emulate_media(color_scheme=scheme)
    panel = follow_link(app, seed=str(width + len(scheme)), trials="3")

    def tab_to(control):
        for _ in range(40):
            if control.evaluate("(control) => control === document.activeElement"):
                return
            app.keyboard.press("Tab")
        pytest.fail(f"Tab never reaches {control}")

    app.get_by_role("tab", name="Experiments").focus()
    tab_to(panel.get_by_label("Rank decoder"))
    app.keyboard.press("Space")
    tab_to(button(panel, "Run"))
    app.keyboard.press("Enter")
    expect(panel.get_by_text("Finished.", exact=True)).to_be_visible()
    expect(button(panel, "Run")).to_be_focused()
    tab_to(panel.get_by_label("Linear"))
    app.keyboard.press("ArrowRight")
    expect(panel.get_by_role("img")).to_contain_text("10%")
    tab_to(button(panel, "Download SVG"))
    assert {row[1] for row in table_of(panel)} == {"Algorithm 1", "Algorithm 2", "Rank decoder"}
    assert_accessible(app)
    assert_no_sideways_scroll(app)
