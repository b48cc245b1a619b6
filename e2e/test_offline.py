"""Offline use and new deployments. Each module of a test site records which site it is from."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from e2e import console
from e2e.checks import evaluate_in_time, wait_until, wait_until_ready
from e2e.engine import with_engine
from tools.site import build_site
from tools.workspace import WEB

# What GitHub Pages sends with every file.
TEN_MINUTES = {"Cache-Control": "max-age=600"}
UPDATE = """async () => {
    const registration = await navigator.serviceWorker.getRegistration();
    await registration.update();
    const worker = registration.installing ?? registration.waiting ?? registration.active;
    while (worker.state === "installing") {
        await new Promise((resolve) => worker.addEventListener("statechange", resolve));
    }
    return worker.state;
}"""


@pytest.fixture(scope="module")
def deployments(tmp_path_factory):
    sites = {}
    for name in ("old", "new"):
        folder = tmp_path_factory.mktemp(name)
        shutil.copytree(WEB, folder / "web", ignore=shutil.ignore_patterns("node_modules"))
        for module in (folder / "web").rglob("*.js"):
            with module.open("a", encoding="utf-8") as source:
                source.write(f'\n(globalThis.ranFrom ??= new Set()).add("{name}");\n')
        sites[name] = folder / "site"
        build_site(sites[name], folder / "web")
    return sites


@pytest.fixture
def host(new_host, deployments):
    host = new_host({"/dcc/": deployments["old"]})
    host.headers = TEN_MINUTES
    return host


def visit(context, url):
    page = context.new_page()
    page.goto(url)
    wait_until_ready(page)
    return page


def first_visit(context, url):
    """Visit, and stay until the site is stored for offline use."""
    page = visit(context, url)
    controller = "navigator.serviceWorker.controller?.scriptURL"
    wanted = url + "service-worker.js"
    wait_until(page, lambda: page.evaluate(controller) == wanted, "the site is stored")
    return page


def forget_http_cache(page):
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")


def use_every_tab(page):
    """Load the lazy modules, compute in Python, and return the sites whose code has run."""
    page.get_by_role("tab", name="Storage").click()
    expect(page.locator("#panel-storage h2").first).to_be_visible()
    page.get_by_role("tab", name="Experiments").click()
    expect(page.locator(".experiment-command code")).to_contain_text("dcc simulate")
    return {name for scope in (page, page.workers[-1]) for name in scope.evaluate("[...ranFrom]")}


def restart_python(page):
    with page.expect_worker():
        page.workers[-1].evaluate("setTimeout(() => { throw new Error('test crash'); })")
    wait_until_ready(page)


def stored_apps(page):
    urls = page.evaluate(
        """async () => {
            const cache = await caches.open(`dcc ${location.origin}/dcc/`);
            return (await cache.keys()).map((request) => request.url);
        }"""
    )
    return set(re.findall(r"/app/(\w+)/", " ".join(urls)))


def test_everything_works_offline_after_the_first_visit(new_context, host):
    context = new_context(host.origin)
    page = first_visit(context, f"{host.origin}/dcc/")
    assert not any("sympy" in path and path.endswith(".whl") for path in host.requests)
    load_sympy = "(engine) => engine.call('workbench.first_screen', {}, { sympy: true })"
    with_engine(page, load_sympy)
    forget_http_cache(page)
    page.close()

    host.is_down = True
    page = visit(context, f"{host.origin}/dcc/index.html?from=bookmark")
    assert use_every_tab(page) == {"old"}
    assert with_engine(page, load_sympy)
    page.get_by_role("tab", name="Encoder").click()
    expect(page.locator("#panel-encoder [data-register]").first).to_be_visible()
    page.get_by_role("tab", name="Python").click()
    expect(page.get_by_role("log")).to_contain_text("are the Workbench's", timeout=120_000)
    assert page.evaluate("document.fonts.load('1em KaTeX_Fraktur').then((fonts) => fonts.length)")

    page.goto(f"{host.origin}/dcc/manual/")
    assert page.get_by_role("img").first.evaluate("(image) => image.naturalWidth")
    page.get_by_role("navigation").get_by_role("link", name="Hosting").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Hosting")
    expect(page.get_by_role("navigation")).to_have_css("position", "sticky")
    page.get_by_role("searchbox").fill("syndromes")
    expect(page.get_by_role("search").locator("a .katex").first).to_be_visible()


def test_a_host_that_strips_html_works_online_and_offline(new_context, host):
    host.strips_html = True
    url = f"{host.origin}/dcc/"
    page = first_visit(new_context(host.origin), url)
    titles = {"manual/hosting.html": "Hosting", "manual/licence?from=mail": "Licence"}
    titles |= {"manual/hosting#new-deployments": "Hosting"}
    for host.is_down in (False, True):
        for address, title in titles.items():
            page.goto(url + address)
            expect(page.get_by_role("heading", level=1)).to_have_text(title)
        for address in ("manual", "manual/", "manual/index", "manual/index.html"):
            page.goto(url + address)
            page.locator('nav a[href="hosting.html"]').click()
            expect(page.get_by_role("heading", level=1)).to_have_text("Hosting")
        page.get_by_role("link", name="Open the Workbench").click()
        wait_until_ready(page)
        forget_http_cache(page)


@pytest.mark.allow_errors("Failed to load resource")
def test_offline_the_console_runs_all_that_does_not_need_sympy(new_context, host):
    page = first_visit(new_context(host.origin), f"{host.origin}/dcc/")
    host.is_down = True
    console.open_tab(page)
    assert console.run(page, "x = 1  # sympy later\nx, 'sympy can wait'") == "(1, 'sympy can wait')"
    expect(console.pieces(page, "note")).to_have_count(0)
    assert console.run(page, "sympy_steps = 2\nsympy_steps") == "2"
    assert "ModuleNotFoundError" in console.run(page, "import sympy")
    expect(console.pieces(page, "note")).to_contain_text("SymPy could not be downloaded")
    host.is_down = False
    assert console.run(page, "import mpmath\nint(mpmath.sqrt(16))") == "4"


@pytest.mark.parametrize("broken", ["caches.match = caches.open", "Cache.prototype.put"])
def test_the_network_serves_when_the_cache_api_rejects(new_context, host, broken):
    context = new_context(host.origin)
    page = first_visit(context, f"{host.origin}/dcc/")
    (service_worker,) = context.service_workers
    service_worker.evaluate(
        f"""async () => {{
            for (const name of await caches.keys()) await caches.delete(name);
            {broken} = async () => {{
                self.refusals = (self.refusals ?? 0) + 1;
                throw new TypeError("Internal error");
            }};
        }}"""
    )
    forget_http_cache(page)
    page.reload()
    assert use_every_tab(page) == {"old"}
    assert service_worker.evaluate("refusals") > 0


@pytest.mark.allow_errors("test crash", "favicon.ico")
def test_an_open_tab_keeps_its_deployment_while_a_new_tab_gets_the_next(
    new_context, host, deployments
):
    context, url = new_context(host.origin), f"{host.origin}/dcc/"
    old_tab = first_visit(context, url)
    host.sites["/dcc/"] = deployments["new"]
    host.requests.clear()

    new_tab = visit(context, url)
    assert use_every_tab(new_tab) == {"new"}
    expect(old_tab.get_by_text("A new version of this page is ready")).to_be_visible()
    expect(new_tab.locator("#update-notice")).to_have_count(0)
    assert not any(path.endswith(".wasm") for path in host.requests)

    forget_http_cache(old_tab)
    restart_python(old_tab)
    assert use_every_tab(old_tab) == {"old"}

    host.is_down = True
    new_tab.reload()
    assert use_every_tab(new_tab) == {"new"}

    # With both tabs closed, the old files are dropped. A page outside the site watches.
    host.is_down = False
    host.sites["/elsewhere/"] = deployments["new"]
    onlooker = context.new_page()
    onlooker.goto(f"{host.origin}/elsewhere/dcc-site.json")
    (old_app,), (new_app,) = ((deployments[name] / "app").iterdir() for name in ("old", "new"))
    assert stored_apps(onlooker) == {old_app.name, new_app.name}
    old_tab.close()
    new_tab.close()
    wait_until(onlooker, lambda: old_app.name not in stored_apps(onlooker), "old files are dropped")
    assert stored_apps(onlooker) == {new_app.name}


def test_half_a_deployment_is_not_taken_and_a_whole_one_is_offered(new_context, host, deployments):
    page = first_visit(new_context(host.origin), f"{host.origin}/dcc/")
    host.sites["/dcc/"] = deployments["new"]
    host.faults["storage/view.js"] = b"// cut short"
    assert evaluate_in_time(page, UPDATE) == "redundant"
    host.is_down = True
    page.reload()
    assert use_every_tab(page) == {"old"}

    host.is_down = False
    host.faults.clear()
    page.evaluate("dispatchEvent(new Event('online'))")
    with page.expect_navigation():
        page.get_by_role("button", name="Reload").click()
    assert use_every_tab(page) == {"new"}


def test_two_sites_on_one_origin_leave_each_other_alone(new_context, host, deployments):
    host.sites["/dcc/preview/"] = deployments["new"]
    context = new_context(host.origin)
    first_visit(context, f"{host.origin}/dcc/").close()
    page = first_visit(context, f"{host.origin}/dcc/preview/")
    forget_http_cache(page)
    page.close()

    host.is_down = True
    for path, name in (("/dcc/", "old"), ("/dcc/preview/", "new")):
        page = visit(context, host.origin + path)
        assert use_every_tab(page) == {name}
        page.close()


@pytest.mark.allow_errors("404", "MIME type")
def test_a_cached_page_whose_files_are_gone_reloads_itself(new_context, host, deployments):
    # The browser's cache holds the page alone, and there is no service worker yet.
    page, url = new_context(host.origin).new_page(), f"{host.origin}/dcc/"
    page.goto(url + "dcc-site.json")
    page.evaluate("(url) => fetch(url).then((response) => response.text())", url)
    host.sites["/dcc/"] = deployments["new"]

    page.goto(url, wait_until="commit")
    wait_until_ready(page)
    assert use_every_tab(page) == {"new"}
    (old_app,) = (deployments["old"] / "app").iterdir()
    assert any(old_app.name in path for path in host.requests)
