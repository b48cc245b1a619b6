"""Driving the Python tab, and reading what it shows."""

from playwright.sync_api import expect

from e2e.workbench import press


def open_tab(page):
    page.get_by_role("tab", name="Python").click()
    wait_for(page, "ready")
    run(page, "pass")


def prompt(page):
    return page.get_by_role("textbox", name="Python command")


def pieces(page, kind):
    return page.locator(f"[data-piece={kind}]")


def wait_for(page, state):
    expect(page.locator(".console")).to_have_attribute("data-state", state, timeout=120_000)


def start(page, source):
    press(page, "Clear")
    prompt(page).fill(source)
    press(page, "Run")


def run(page, source):
    """Run a command on an empty screen, and return the plain text of what it showed."""
    start(page, source)
    wait_for(page, "ready")
    shown = page.locator("[data-piece]:not([data-piece=command], [data-piece=note])")
    return "\n".join(shown.all_text_contents())
