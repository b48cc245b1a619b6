"""The skew and the general codes, and the decoders beyond the paper's."""

import pytest
from playwright.sync_api import expect

from e2e.checks import assert_accessible
from e2e.workbench import (
    choose_decoder,
    example,
    expect_outcome,
    field,
    fill,
    follow,
    nodes_in,
    press,
    settled,
    symbols,
    value,
    verdict,
)

GAPS_BETWEEN_LINES = """(value) => [...value.querySelectorAll(".katex-base:has(.mfrac)")]
    .map((term) => term.getBoundingClientRect())
    .flatMap((box, i, all) => all[i + 1]?.top > box.top + 15 ? all[i + 1].top - box.bottom : [])"""
CLIPPED = """(boxes) => boxes
    .filter((box) => box.scrollWidth > box.clientWidth + 2).map((box) => box.textContent)"""


def test_the_skew_family_has_its_own_fields_examples_and_lengths(app):
    field(app, "family").select_option("skew")
    expect(verdict(app)).to_contain_text("Corrected 2 errors, at nodes 1 and 5")
    expect(field(app, "delta")).to_have_count(0)
    expect(app.get_by_role("button", name="Two errors")).to_be_hidden()
    example(app, "Bytes on 17 nodes")
    assert nodes_in(app, "decoded", "repaired") == [3, 8, 12]
    assert_accessible(app)
    fill(app, q=16, n=18)
    expect(field(app, "n")).to_have_attribute("aria-invalid", "true")
    expect(app.locator("#lengths")).to_contain_text("2, 3, 5, 15, 17.")
    expect(app.locator(".katex-error")).to_have_count(0)


def test_changing_the_family_keeps_what_was_typed(app):
    follow(app, "#v=1&q=7&d=3&delta=z&message=1,2,3,4,z&e1=z")
    field(app, "family").select_option("skew")
    fill(app, n=7)
    expect_outcome(app, "corrected")
    assert symbols(value(app, "decoded.message")) == ["1", "2", "3", "4", "z"]
    assert symbols(value(app, "sigma"))


def test_a_parameter_of_another_family_has_a_field_to_clear(app):
    follow(app, "#v=1&family=skew&q=8&d=3&delta=z")
    expect(field(app, "delta")).to_have_attribute("aria-invalid", "true")
    fill(app, delta="")
    expect_outcome(app, "clean")
    expect(field(app, "delta")).to_be_focused()
    fill(app, d=4)
    press(app, "Draw errors")
    expect(field(app, "delta")).to_have_count(0)


def test_an_implied_family_outlasts_the_field_that_implied_it(app):
    follow(app, "#v=1&q=8&d=5&sigma=az")
    fill(app, sigma="")
    expect_outcome(app, "clean")
    expect(field(app, "family")).to_have_value("skew")


@pytest.mark.parametrize("code", ["q=8&d=5&n=9", "q=256&d=5&n=17&encoder=systematic"])
def test_long_values_neither_touch_nor_lose_their_ends(app, code):
    follow(app, f"#v=1&family=skew&{code}&e1=z&algorithm=nearest&step=all")
    settled(app)
    app.evaluate("document.fonts.ready.then(() => null)")
    gaps = value(app, "generator").evaluate(GAPS_BETWEEN_LINES)
    assert gaps
    assert min(gaps) >= 3
    assert app.locator(".workbench .node-value, .formula .scroller").evaluate_all(CLIPPED) == []


def test_a_general_code_is_built_and_inspected(app):
    field(app, "family").select_option("general")
    expect(verdict(app)).to_contain_text("Corrected 1 error, at node 2")
    fill(app, q=5, elements="z, z^3")
    settled(app)
    assert symbols(value(app, "generator")) == ["x^2 + 2/z*x + 3/z^2"]
    expect(app.get_by_role("radio", name="Algorithm 1")).to_be_hidden()
    assert_accessible(app)
    fill(app, elements="z, 2z")
    expect(app.locator("#code .field-error:visible")).to_contain_text("independent")


def test_a_chosen_decoder_that_does_not_apply_is_named_and_kept(app):
    follow(app, "#v=2&family=general&q=7&elements=1/z,1/(z+1),1/(z+2)&e2=1&algorithm=pgz&end")
    expect_outcome(app, "corrected")
    expect(app.locator("#decoded")).to_contain_text("Algorithm 1 does not apply to this code")
    expect(app.get_by_role("radio", name="Any errors, quickly")).to_be_checked()
    field(app, "family").select_option("differential")
    expect(app.get_by_role("radio", name="Algorithm 1")).to_be_checked()


def test_any_generator_matrix_is_a_code(app):
    field(app, "family").select_option("convolutional")
    expect_outcome(app, "corrected")
    assert symbols(value(app, "given"))[1] == "z^6 + z^3 + z^2 + z + 1"
    assert_accessible(app)
    fill(app, octal="", generator_matrix="1 + D\t1 + D^2")
    expect(app.locator("#code .notes")).to_contain_text("catastrophic")
    fill(app, generator_matrix="1\tz\t0\n1\tw\t1")
    expect(app.locator("#code mark")).to_have_text("w")
    fill(app, generator_matrix="1\tz\t0\n0\t1\t1")
    expect(app.locator("#code")).to_contain_text("spreads 2 symbols over 3 nodes")
    expect(app.locator("#code .notes")).to_have_count(0)
    app.locator("#algebra summary", has_text="dual").click()
    expect(value(app, "dual").get_by_role("img")).to_have_count(3)
    assert symbols(value(app, "dual")) == ["z", "1", "1"]


def test_a_refusal_offers_the_nearest_decoder(app):
    example(app, "5 wrong nodes of 11")
    choose_decoder(app, "Algorithm 2")
    expect_outcome(app, "refused")
    press(app, "Try “Past half the distance”")
    expect(verdict(app)).to_contain_text("Corrected 5 errors, at nodes 0, 2, 5, 7 and 10")
    app.get_by_role("button", name="Their values at every position").click()
    assert symbols(value(app, "step.locator_values").locator(".marked")) == ["0"] * 5


def test_a_row_of_euclid_is_one_step(app):
    choose_decoder(app, "Sugiyama")
    app.get_by_role("button", name="Euclid's row 1").click()
    shown = app.locator(".step").evaluate_all("(all) => all.map((step) => step.dataset.step)")
    assert shown == ["q_1", "r_1", "v_1"]
    press(app, "Next step")
    expect(app.locator(".step").first).to_have_attribute("data-step", "q_2")


def test_the_faulty_cell_of_a_pasted_row_is_marked(app):
    follow(app, "#v=1&q=5&d=3&source=word")
    fill(app, received="1\tz\t\t0\t2")
    expect(app.locator("#message mark")).to_have_text("␣")
    assert app.locator("#message .field-error code:visible").text_content() == "1\tz\t␣\t0\t2"
    fill(app, received="1\nz\nx^2\n0\n2")
    expect(app.locator("#message mark")).to_contain_text("x")


def test_a_skipped_heading_is_noted(app):
    follow(app, "#v=1&q=5&d=3&source=word")
    fill(app, received="symbol\n0\n0\nz\n0\n0")
    expect_outcome(app, "decoded")
    expect(app.locator("#message .notes")).to_contain_text("'symbol'")
    fill(app, received="0, 0, z, 0, 0")
    expect(app.locator("#message .notes")).to_have_count(0)
