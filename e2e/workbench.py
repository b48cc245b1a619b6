"""Driving the Workbench through its controls, and reading what it shows."""

from playwright.sync_api import expect

from e2e.checks import evaluate_in_time


def settled(page, phase="current"):
    expect(page.locator("#panel-workbench")).to_have_attribute("data-phase", phase, timeout=90_000)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def example(page, title):
    press(page, title)
    settled(page)


def field(page, key):
    return page.locator(f"#panel-workbench [name={key}]")


def fill(page, **texts):
    for key, text in texts.items():
        field(page, key).fill(str(text))


def follow(page, fragment):
    """Open a link in the running page, as pasting it in the address bar does."""
    evaluate_in_time(
        page,
        """(fragment) => new Promise((resolve) => {
            addEventListener("hashchange", () => resolve(), { once: true });
            location.hash = fragment;
        })""",
        fragment,
    )


def node(page, position):
    return page.locator(f'#channel button[data-node="{position}"]')


def set_node(page, position, text):
    node(page, position).click()
    page.get_by_role("textbox", name="Received symbol").fill(text)


def choose_decoder(page, name):
    page.get_by_role("radio", name=name).check()
    settled(page)


def verdict(page):
    return page.locator("#verdict")


def expect_outcome(page, kind):
    settled(page)
    expect(verdict(page)).to_have_attribute("data-outcome", kind)


def nodes_in(page, card, state):
    found = page.locator(f"#{card} .node[data-state={state}]")
    return found.evaluate_all("(nodes) => nodes.map((node) => Number(node.dataset.node))")


def symbols(locator):
    """The typeset values inside an element, as the text that a screen reader is given."""
    return locator.get_by_role("img").evaluate_all("(all) => all.map((each) => each.ariaLabel)")


def value(page, name):
    return page.locator(f'[data-value="{name}"]')


def word(page, label):
    return symbols(page.locator(f'.nodes[aria-label="{label}"]'))


def clipboard(page, button):
    page.evaluate("navigator.clipboard.writeText('')")
    press(page, button)
    for _ in range(300):
        if text := page.evaluate("navigator.clipboard.readText()"):
            return text
        page.wait_for_timeout(100)
    raise AssertionError(f"{button} copied nothing")


def downloaded(page, button):
    with page.expect_download() as download:
        press(page, button)
    return download.value.path()
