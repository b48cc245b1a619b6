"""The decoders in time, and painting the errors and losses that they repair."""

import pytest
from playwright.sync_api import expect

from e2e.checks import assert_accessible, assert_no_sideways_scroll
from e2e.workbench import (
    choose_decoder,
    example,
    expect_outcome,
    field,
    follow,
    press,
    settled,
    symbols,
    value,
    verdict,
)


def cell(page, node, tick):
    return page.locator(f'[data-cell="{node}:{tick}"]')


def paint(page, *cells):
    for node, tick in cells:
        cell(page, node, tick).click()
        settled(page)


def outcome(page, algorithm):
    return page.locator(f"[data-algorithm={algorithm}] .decoder-outcome")


def test_they_are_folded_away_at_first_and_run_when_unfolded(app):
    settled(app)
    expect(app.get_by_role("radio", name="Window decoder")).to_be_hidden()
    app.locator("#decoders-in-time summary").click()
    expect(outcome(app, "window")).to_contain_text("corrects")
    expect(app.locator("[data-algorithm=viterbi]")).to_be_hidden()


def test_three_painted_nodes_defeat_algorithm_2_which_offers_a_decoder_in_time(app):
    follow(app, "#v=2&q=7&d=5&delta=z&encoder=polynomial&algorithm=pgz-full&view=time&end")
    settled(app)
    paint(app, (0, 0), (3, 5), (5, 11))
    expect_outcome(app, "refused")
    expect(outcome(app, "window")).to_contain_text("corrects")
    press(app, "Try “Scattered errors”")
    expect(verdict(app)).to_contain_text("Corrected 3 wrong scalars on 3 nodes")
    expect(app.locator("#meter")).to_contain_text("3 wrong scalars; free distance")
    app.get_by_role("button", name="Tick 5").click()
    tick = symbols(value(app, "step.correction_2"))
    assert [node for node, scalar in enumerate(tick) if scalar != "0"] == [3]
    choose_decoder(app, "Window decoder")
    expect(app.locator("#meter")).to_contain_text("Worst window of")


def test_a_lost_cell_costs_a_decoder_in_time_one_scalar(app):
    follow(app, "#v=2&q=5&d=3&delta=z&encoder=polynomial&view=time&end")
    settled(app)
    app.get_by_role("radio", name="Paint losses").check()
    paint(app, (0, 0), (1, 3), (2, 6))
    expect(app.locator(".time-grid td.lost")).to_have_text(["?"] * 3)
    expect_outcome(app, "refused")
    choose_decoder(app, "Viterbi")
    expect(verdict(app)).to_contain_text("Filled 3 lost scalars")
    app.get_by_role("radio", name="Paint errors").check()
    paint(app, (1, 3))
    expect(verdict(app)).to_contain_text("Filled 2 lost scalars")
    app.go_back()
    expect(verdict(app)).to_contain_text("Filled 3 lost scalars")
    press(app, "Clear damage")
    expect_outcome(app, "clean")


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_the_examples_in_time_are_corrected_and_accessible(app, width, scheme):
    app.set_viewport_size({"width": width, "height": 800})
    app.emulate_media(color_scheme=scheme)
    example(app, "Scattered errors")
    expect_outcome(app, "corrected")
    assert_accessible(app)
    assert_no_sideways_scroll(app)
    field(app, "family").select_option("convolutional")
    expect(verdict(app)).to_contain_text("Corrected 4 wrong scalars")
    app.get_by_role("radio", name="All at once").check()
    expect(app.locator("[data-step=states]")).to_be_visible()
    expect(app.locator(".katex-error")).to_have_count(0)
    assert_no_sideways_scroll(app)
