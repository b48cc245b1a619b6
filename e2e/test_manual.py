"""The manual in the built site."""

import re
from html import unescape
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

from e2e.checks import assert_accessible, assert_no_sideways_scroll
from e2e.workbench import field, fill
from tools.workspace import ROOT

DOCS = sorted(path.stem for path in (ROOT / "docs").glob("*.md"))


def test_there_is_a_page_for_each_document(site):
    names = {path.stem for path in (site / "manual").iterdir()}
    assert names == {"index", "licence", *DOCS}


def test_every_link_leads_to_a_file_and_an_anchor_of_the_site(site):
    followed = 0
    for page in (site / "index.html", *(site / "manual").iterdir()):
        for link in re.findall(r'<[^<>]+ (?:href|src)="([^"]*)"', page.read_text("utf-8")):
            url = urlsplit(unescape(link))
            if url.scheme:
                continue
            target = page.parent / unquote(url.path) if url.path else page
            target = target / "index.html" if target.is_dir() else target
            assert target.resolve().is_relative_to(site), (page.name, link)
            assert target.is_file(), (page.name, link)
            if url.fragment:
                anchor = f'id="{unquote(url.fragment)}"'
                assert anchor in target.read_text("utf-8"), (page.name, link)
                followed += 1
    assert followed > len(DOCS)


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_every_page_is_accessible_and_fits(open_page, site_url, width, scheme):
    viewport = {"width": width, "height": 800}
    page = open_page("manual/", ready=False, viewport=viewport, color_scheme=scheme)
    for name in ("index", *DOCS, "licence"):
        page.locator(f'nav a[href="{name}.html"]').click()
        page.wait_for_url(f"{site_url}manual/{name}.html")
        assert_no_sideways_scroll(page)
        assert_accessible(page)
    expect(page.get_by_role("main")).to_contain_text("Permission is hereby granted")


def test_every_formula_is_typeset_and_every_picture_loads(open_page, site_url):
    page, typeset = open_page("manual/", ready=False), 0
    for name in ("index", *DOCS):
        page.goto(f"{site_url}manual/{name}.html")
        # KaTeX colours a command that it does not know, and marks any other error with a class.
        faulty = page.locator(".formula:has(.katex-error, [mathcolor='#cc0000'])")
        assert faulty.all_text_contents() == [], name
        expect(page.locator(".formula:not(:has(.katex))")).to_have_count(0)
        typeset += page.locator(".formula .katex").count()
        assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)"), name
    assert typeset > 0


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_the_search_finds_a_section_of_another_page(open_page, site_url, width, scheme):
    viewport = {"width": width, "height": 800}
    page = open_page("manual/", ready=False, viewport=viewport, color_scheme=scheme)
    search = page.get_by_role("search")
    box, results = search.get_by_role("searchbox"), search.get_by_role("link")
    expect(box).to_be_visible()
    page.keyboard.press("/")
    page.keyboard.type("Host KEYS")
    expect(results.first).to_have_attribute("href", "servers.html#host-keys")
    expect(results.first.locator("mark").first).to_have_text("Host")
    assert_no_sideways_scroll(page)
    assert_accessible(page)
    page.keyboard.press("ArrowDown")
    expect(results.first).to_be_focused()
    page.keyboard.press("Escape")
    expect(results).to_have_count(0)

    box.fill("gomez torrecillas")
    expect(search).to_contain_text("Gómez-Torrecillas")
    box.fill("<img src=x> (zzz")
    expect(search.get_by_role("status")).to_have_text("No section has all of these words.")
    box.fill("Code.decode")
    box.press("Enter")
    expect(page).to_have_url(f"{site_url}manual/reference.html#Code.decode")
    expect(page.get_by_role("heading", name="Code.decode", exact=True)).to_be_in_viewport()


def test_the_manual_opens_beside_the_work_and_leads_back_to_it(open_page, site_url):
    page = open_page()
    fill(page, message="(2, z, 0, 0, 7)")
    page.get_by_role("tab", name="Storage").click()
    page.get_by_role("button", name="Take the sample picture").click()
    with page.context.expect_page() as opened:
        page.get_by_role("banner").get_by_role("link", name="Manual").click()
    manual = opened.value
    expect(page.get_by_role("region", name="Damage the nodes")).to_be_visible()

    manual.locator('nav a[href="hosting.html"]').click()
    manual.get_by_role("link", name="Open the Workbench").click()
    expect(field(manual, "message")).to_be_visible()
    expect(field(manual, "message")).to_have_value("(2, z, 0, 0, 7)")
    assert manual.url.startswith(f"{site_url}#v=")
    manual.go_back()
    expect(manual.get_by_role("heading", level=1)).to_have_text("Hosting")


def test_work_too_large_for_a_link_is_resumed_too(open_page, site_url):
    page = open_page(ready=False)
    message = "(1" + " + 0" * 20_000 + ", 0, 0, 0, 0)"
    fill(page, message=message)
    page.goto(f"{site_url}manual/")
    page.get_by_role("link", name="Open the Workbench").click()
    expect(field(page, "message")).to_have_value(message)


@pytest.mark.parametrize(
    "getter", ["() => null", "() => '{cut sho'", "() => { throw new DOMException('Denied'); }"]
)
def test_with_no_work_to_resume_the_first_example_opens(new_context, shared_host, site_url, getter):
    page = new_context(shared_host.origin).new_page()
    page.add_init_script(f"Storage.prototype.getItem = Storage.prototype.setItem = {getter}")
    page.goto(f"{site_url}manual/")
    page.get_by_role("link", name="Open the Workbench").click()
    expect(field(page, "q")).to_have_value("11")
    expect(page).to_have_url(site_url)
