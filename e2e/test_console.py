"""The Python tab."""

import re

import pytest
from playwright.sync_api import expect

from e2e.checks import Watch, assert_accessible, assert_no_sideways_scroll
from e2e.console import open_tab, pieces, prompt, run, start, wait_for
from e2e.workbench import example, expect_outcome, fill, nodes_in, press, settled


def tab(page, name):
    page.get_by_role("tab", name=name).click()


@pytest.fixture(scope="module")
def started_page(browser, shared_host, site_url):
    """These tests share a page of their own, since the others count on a single worker."""
    with browser.new_context(permissions=["clipboard-read", "clipboard-write"]) as context:
        watch, page = Watch(context, shared_host.origin), context.new_page()
        page.goto(site_url)
        yield page, watch


@pytest.fixture
def console(app):
    open_tab(app)
    return app


def test_it_loads_on_demand_and_runs_nothing_from_a_link(open_page):
    page = open_page("#v=1&q=11&d=7&message=print('from a link')")
    loaded = "performance.getEntriesByType('resource').some(({name}) => /console/.test(name))"
    assert len(page.workers) == 1
    assert not page.evaluate(loaded)
    tab(page, "Python")
    expect(pieces(page, "note")).to_contain_text("The Workbench has no received")
    assert len(page.workers) == 2
    assert page.evaluate(loaded)
    expect(page.locator("[data-piece]")).to_have_count(1)
    assert run(page, "code.n, 'received' in globals()") == "(11, False)"
    assert "globals" not in page.url


def test_the_names_follow_the_workbench(console):
    assert run(console, "code.q, result.positions, received[6] == 0") == "(11, (6, 8), True)"
    assert run(console, "code = 'mine'") == ""
    assert run(console, "code") == "'mine'"
    tab(console, "Workbench")
    example(console, "Another derivation")
    tab(console, "Python")
    assert run(console, "code.q, code.decode(received).error == result.error") == "(5, True)"


def test_each_example_waits_to_be_run_and_works(console):
    for button in console.locator(".console-examples button").all():
        press(console, "Clear")
        button.click()
        expect(prompt(console)).to_have_value(button.inner_text())
        expect(console.locator("[data-piece]")).to_have_count(0)
        assert run(console, button.inner_text())
        expect(pieces(console, "error")).to_have_count(0)


def test_values_are_typeset_and_text_stays_text(console):
    run(console, "result.message")
    expect(pieces(console, "value").get_by_role("img")).to_have_accessible_name("(1, z, 0, 0, z^4)")
    press(console, "Copy as text")
    assert console.evaluate("navigator.clipboard.readText()") == "(1, z, 0, 0, z^4)"
    assert run(console, "len(_)") == "5"
    run(console, "for symbol in received: display(symbol)")
    expect(pieces(console, "value").locator(".katex")).to_have_count(11)

    assert run(console, "print('<b>', end='!'); '<i>'") == "<b>!\n'<i>'"
    odd = "class Odd:\n    _repr_latex_ = lambda _: r'$\\unknown$'\n    __repr__ = lambda _: 'odd'"
    assert run(console, odd + "\nOdd()") == "odd"
    run(console, "to_sympy(received[0])")
    expect(pieces(console, "value").get_by_role("img")).to_have_accessible_name("3/z**6")


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("1/0", r'(?s)Traceback[^\n]*\n  File "<console>".*ZeroDivisionError'),
        ("1 +", r"(?s).*SyntaxError"),
        ("code.word('z +')", r"(?s).*InvalidInput"),
        ("input()", r"(?s).*cannot ask for input"),
        ("raise KeyboardInterrupt", r"(?s).*KeyboardInterrupt"),
        ("def f(): f()\nf()", r"(?s).*RecursionError"),
        ("class A: __repr__ = lambda _: 1/0\nA()", r"(?s).*ZeroDivisionError"),
        ("exit()", r"$"),
        ("import asyncio\nawait asyncio.sleep(0.01, 'awake')", r"'awake'$"),
        (">>> 1 + 1\n2\n>>> 2 + 2\n4", r"2\n4$"),
        ("help(code.decode)", r"Help on method decode"),
    ],
)
def test_what_a_command_shows_and_that_the_session_survives_it(console, source, shown):
    run(console, "kept = 42")
    assert re.match(shown, run(console, source))
    assert run(console, "print(kept)") == "42\n"


def test_blocks_history_and_completion_by_keyboard(console):
    keys, line = console.keyboard, prompt(console)
    line.focus()
    keys.type("for i in (2, 3):\nprint(i * i)\n")
    expect(line).to_have_value("for i in (2, 3):\n    print(i * i)\n    ")
    keys.press("Enter")
    expect(pieces(console, "stdout")).to_have_text("4\n9\n")
    wait_for(console, "ready")
    keys.type("max(1,\n")
    expect(line).to_have_value("max(1,\n")
    keys.type("7)\n")
    expect(pieces(console, "value")).to_have_text("7")
    wait_for(console, "ready")

    keys.type("'𝔽' and result.pos")
    keys.press("ArrowUp")
    expect(line).to_have_value("max(1,\n7)")
    keys.press("ArrowDown")
    keys.press("Tab")
    expect(line).to_have_value("'𝔽' and result.positions")
    keys.press("Tab")
    expect(line).not_to_be_focused()

    line.fill("result.er")
    keys.press("Tab")
    expect(console.locator(".console-choices button")).to_have_text(["erasures", "error"])
    press(console, "erasures")
    expect(line).to_have_value("result.erasures")
    line.fill("")


def test_neither_sabotage_nor_an_endless_loop_reaches_the_workbench(console):
    start(console, "type(code).decode = None\nkept = 1\nwhile True: print('again')")
    expect(pieces(console, "note").last).to_contain_text("too long to show")
    tab(console, "Workbench")
    fill(console, message="(2, z, 0, 0, z^4 + 1)")
    settled(console)
    expect_outcome(console, "corrected")
    assert nodes_in(console, "decoded", "repaired") == [6, 8]

    tab(console, "Python")
    wait_for(console, "running")
    press(console, "Stop")
    expect(console.get_by_role("log")).to_contain_text("your variables are gone")
    press(console, "Earlier command")
    expect(prompt(console)).to_have_value(re.compile("while True"))
    assert run(console, "'kept' in globals(), code.decode(received).positions") == "(False, (6, 8))"


@pytest.mark.allow_errors("console:", "uncaught:")
def test_a_fatal_error_is_reported_and_python_comes_back(console):
    assert "stopped unexpectedly" in run(console, "import os; os._exit(1)")
    assert run(console, "result.positions") == "(6, 8)"


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_it_is_accessible_and_fits(console, width, scheme):
    console.set_viewport_size({"width": width, "height": 800})
    console.emulate_media(color_scheme=scheme)
    run(console, "print('x' * 300); display(result, code.generator); 1/0")
    prompt(console).fill("code.")
    press(console, "Complete")
    expect(console.locator(".console-choices button").first).to_be_visible()
    assert_accessible(console)
    assert_no_sideways_scroll(console)
