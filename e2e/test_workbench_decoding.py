"""The paper's decodings and those beyond it, through the real controls."""

import subprocess
import sys

import pytest
from playwright.sync_api import expect

from e2e.workbench import (
    choose_decoder,
    clipboard,
    downloaded,
    example,
    expect_outcome,
    field,
    fill,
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
from tests.support import code_of, vectors
from tools.workspace import ROOT

PAPER = vectors("paper")
TITLES = ["Two errors", "Dependent errors", "Another derivation"]


def flat(rows):
    return [entry for row in rows for entry in row]


def assert_shows_the_paper(page, paper):
    choose_decoder(page, "Algorithm 1")
    expect_outcome(page, "corrected" if paper["algorithm1_succeeds"] else "refused")
    choose_decoder(page, "Algorithm 2")
    expect_outcome(page, "corrected")
    page.get_by_role("radio", name="All at once").check()
    ring = code_of(**paper["code"]).ring
    assert symbols(value(page, "generator")) == [str(ring(paper["generator"]))]
    assert symbols(value(page, "step.rho")) == [str(ring(paper["rho"]))]
    assert symbols(value(page, "step.mu")) == [str(paper["mu"])]
    for key in ("S", "rcef", "H_rho"):
        assert symbols(value(page, f"step.{key}")) == flat(paper.get(key, []))
    for key in ("rho_N", "error", "codeword", "message"):
        assert symbols(value(page, f"step.{key}")) == paper[key]
    zeros = value(page, "step.rho_N").locator(".marked")
    assert symbols(zeros) == ["0"] * paper["rho_N"].count("0")
    positions = [j for j, error in enumerate(paper["error"]) if error != "0"]
    assert nodes_in(page, "channel", "corrupted") == positions
    assert nodes_in(page, "decoded", "repaired") == positions


@pytest.mark.parametrize("paper", PAPER, ids=TITLES)
def test_a_decoding_of_the_paper_typed_by_hand(app, paper):
    press(app, "Clear damage")
    fill(app, **paper["code"], message=", ".join(paper["message"]))
    expect_outcome(app, "clean")
    for j, error in enumerate(paper["error"]):
        if error != "0":
            set_node(app, j, paper["received"][j])
    assert_shows_the_paper(app, paper)


@pytest.mark.parametrize(("title", "paper"), list(zip(TITLES, PAPER, strict=True)), ids=TITLES)
def test_a_decoding_of_the_paper_in_one_click(app, title, paper):
    example(app, "Erasures")
    example(app, title)
    assert_shows_the_paper(app, paper)


def test_algorithm_1_fails_on_dependent_errors_where_algorithm_2_succeeds(app):
    example(app, "Dependent errors")
    expect(app.locator("[data-algorithm=pgz]")).to_contain_text("refuses")
    expect(app.locator("[data-algorithm=pgz-full]")).to_contain_text("corrects 1, 6, 9")
    expect(verdict(app).locator(".relation")).to_contain_text("3⋅1+8=0")
    press(app, "Switch to “Any errors”")
    expect_outcome(app, "corrected")
    app.get_by_role("button", name="Evaluated and row reduced").click()
    assert symbols(value(app, "step.H_rho").locator(".marked")) == PAPER[1]["H_rho"][1]


def test_stepping_shows_formula_value_and_reason_and_what_is_known(app):
    settled(app)
    seen = {}
    for _ in range(100):
        step = app.locator(".step")
        expect(step.locator(".formula .katex")).to_be_visible()
        expect(step.locator(".why")).to_contain_text(".")
        assert symbols(step.locator(".value"))
        known = nodes_in(app, "steps", "located"), nodes_in(app, "steps", "repaired")
        seen[step.get_attribute("data-step")] = known
        if app.get_by_role("button", name="Next step").is_disabled():
            break
        press(app, "Next step")
    assert seen["rho_N"] == ([], [])
    assert seen["positions"] == ([6, 8], [])
    assert seen["message"] == ([], [6, 8])


def test_an_extension_field_checked_with_sympy(app):
    example(app, "Extension field")
    expect(app.locator("#algebra")).to_contain_text("a2+6a+3=0")  # Conway's polynomial
    set_node(app, 4, "a^48 z")
    settled(app)
    assert word(app, "Received word")[4] == "z"
    assert symbols(value(app, "decoded.message")) == ["1", "a", "0"]
    press(app, "Check with SymPy")
    report = app.locator("#sympy-report")
    expect(report).to_contain_text("SymPy confirms the decoder's arithmetic", timeout=120_000)
    set_node(app, 4, "1")
    expect(report).to_be_empty()


def test_too_many_errors_are_refused_with_the_reason(app):
    set_node(app, 0, "z^3")
    set_node(app, 1, "z^5")
    choose_decoder(app, "Fast decoder")
    expect_outcome(app, "refused")
    expect(verdict(app)).to_contain_text("takes 8 checks and the code has 6")
    expect(app.get_by_role("meter")).to_have_attribute("aria-valuetext", "8 of 6, exceeded")
    expect(value(app, "decoded.message")).to_have_count(0)


def test_a_miscorrection_is_said_plainly(app):
    example(app, "Too many errors")
    expect(verdict(app)).to_contain_text("Decoded to the wrong message")
    assert symbols(value(app, "decoded.message")) == ["2", "z", "0", "0", "z^4"]


def test_erasing_and_restoring_nodes(app):
    for position in (0, 10):
        node(app, position).click()
        press(app, "Erase")
    expect_outcome(app, "corrected")
    expect(verdict(app)).to_contain_text("filled 2 erasures, at nodes 0 and 10")
    expect(node(app, 0)).to_contain_text("erased")
    expect(app.get_by_role("meter")).to_have_attribute("aria-valuenow", "6")
    node(app, 6).click()
    press(app, "Restore")
    settled(app)
    assert nodes_in(app, "channel", "corrupted") == [8]


@pytest.mark.parametrize(
    ("channel", "damaged", "meter"),
    [
        ("Random errors", 2, "4 checks for 2 errors."),
        ("Dependent errors", 2, "4 checks for 2 errors of rank 1."),
        ("Errors of a given rank", 11, "11 errors of rank 2."),
        ("Burst on every node", 11, "11 errors of rank 2."),
        ("Erasures", 0, "2 checks for 2 erasures."),
    ],
)
def test_a_seeded_channel(app, channel, damaged, meter):
    app.get_by_label("Random damage").select_option(label=channel)
    fill(app, count=2, seed=7)
    settled(app)
    assert len(nodes_in(app, "channel", "corrupted")) == damaged
    expect(app.locator("#meter")).to_contain_text(meter)
    choose_decoder(app, "Rank decoder")
    expect_outcome(app, "corrected")
    drawn = clipboard(app, "Copy as text: Received word")
    press(app, "Draw errors")
    settled(app)
    assert clipboard(app, "Copy as text: Received word") != drawn
    fill(app, seed=7)
    settled(app)
    assert clipboard(app, "Copy as text: Received word") == drawn


def test_painting_a_burst_that_only_the_rank_decoder_corrects(app):
    app.get_by_role("radio", name="Nodes in time").check()
    wrong = app.get_by_role("gridcell", selected=True)
    expect(wrong).to_have_count(2)
    for cell in ("6:0", "8:2"):
        app.locator(f'[data-cell="{cell}"]').click()
    expect_outcome(app, "clean")
    app.locator('[data-cell="0:1"]').hover()
    app.mouse.down()
    end = app.locator('[data-cell="10:1"]').bounding_box()
    app.mouse.move(end["x"] + 5, end["y"] + 5, steps=20)
    app.mouse.up()
    settled(app)
    app.get_by_role("rowheader", name="z^2", exact=True).click()
    expect_outcome(app, "refused")
    expect(wrong).to_have_count(22)
    press(app, "Switch to “Bursts on every node”")
    expect(verdict(app)).to_contain_text("Corrected 11 errors, at every node")


def test_encoders_on_a_shortened_code(app):
    app.get_by_text("Modulus, length and offset").click()
    fill(app, n=9, message="(1, z, 5)")
    field(app, "encoder").select_option("systematic")
    expect_outcome(app, "corrected")
    assert word(app, "Sent codeword")[6:] == ["1", "z", "5"]
    field(app, "encoder").select_option("polynomial")
    expect_outcome(app, "corrected")
    assert "/" not in clipboard(app, "Copy as text: Sent codeword")
    assert symbols(value(app, "decoded.message")) == ["1", "z", "5"]
    for title in ("Minimal basic polynomial generator matrix", "Forney indices", "Degree of"):
        app.locator("#algebra summary", has_text=title).click()
    expect(value(app, "degree").get_by_role("img")).to_be_visible()
    entries = [code_of(11, 7).field(text) for text in symbols(value(app, "basic"))]
    degrees = [max(f.numerator.degree for f in entries[i : i + 9]) for i in (0, 9, 18)]
    assert symbols(value(app, "forney")) == [str(degrees)]
    assert symbols(value(app, "degree")) == [str(sum(degrees))]


def test_the_offset_counterexample(app):
    example(app, "Offset")
    expect(app.locator("#code")).to_contain_text("The true distance is 1, not 4")
    assert symbols(app.locator("#code").locator(".value")) == ["0"] * 6 + ["1"]


def test_a_pasted_word_or_sequence_needs_no_message(app):
    field(app, "source").select_option("sequence")
    expect(verdict(app)).to_contain_text("What was sent is unknown")
    assert field(app, "sequence").input_value().startswith("t = -6: 3, 0, 0,")
    field(app, "source").select_option("word")
    fill(app, received=", ".join(["?", *PAPER[0]["received"][1:]]))
    expect_outcome(app, "decoded")
    assert word(app, "Decoded codeword") == PAPER[0]["codeword"]
    field(app, "source").select_option("message")
    expect_outcome(app, "corrected")


def test_a_large_code_computes_its_steps_and_matrices_on_request(app):
    example(app, "Large code")
    assert len(nodes_in(app, "decoded", "repaired")) == 10
    press(app, "Compare all decoders on this word")
    expect(app.locator("[data-algorithm=pgz-full]")).to_contain_text("corrects 10 nodes")
    press(app, "Compute the steps")
    app.get_by_role("button", name="Evaluated and row reduced").click()
    value(app, "step.H_rho").get_by_role("button", name="Next columns").click()
    expect(value(app, "step.H_rho")).to_contain_text("columns 17–33 of 101")
    assert app.locator("#panel-workbench *").count() < 20_000


def test_the_largest_characteristic(app):
    fill(app, message="", q=257)
    expect_outcome(app, "corrected")
    assert len(nodes_in(app, "decoded", "sent")) == 255


def test_copying_and_exporting(app):
    settled(app)
    assert clipboard(app, "Copy as text: Sent codeword") == f"({', '.join(PAPER[0]['codeword'])})"
    assert clipboard(app, "Copy as LaTeX: Generator polynomial").startswith(r"x^{6} + \frac{3}{z}")
    document = downloaded(app, "Export LaTeX").read_text("utf-8")
    assert r"\begin{document}" in document
    assert r"\frac{6}{z^{7}}" in document
    script = downloaded(app, "Export Python").read_text("utf-8")
    run = subprocess.run(
        [sys.executable, "-c", script],
        cwd=ROOT,
        capture_output=True,
        text=True,
        check=True,
        timeout=120,
    )
    assert "(1, z, 0, 0, z^4)" in run.stdout
