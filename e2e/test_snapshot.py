"""Later starts resume from a snapshot of Python, and start in the ordinary way if they cannot."""

import pytest
from playwright.sync_api import expect

from e2e import console
from e2e.checks import Watch, wait_until, wait_until_ready
from e2e.engine import RECORD_STARTS, wait_for_snapshot, with_engine
from e2e.workbench import expect_outcome, fill, nodes_in

RESUMED, ORDINARY, GIVEN_UP = ["resuming", "ready"], ["ready"], ["resuming"]

# Runs a statement with the stored `bytes` and `headers`, and stores what it leaves in them.
ALTER_RESPONSE = """async () => {
    const cache = await caches.open((await caches.keys()).find((name) => /snapshot/.test(name)));
    const stored = await cache.match("snapshot");
    const headers = new Headers(stored.headers);
    let bytes = new Uint8Array(await stored.arrayBuffer());
    %s;
    if (bytes) await cache.put("snapshot", new Response(bytes, { headers }));
    else await cache.delete("snapshot");
}"""
# Runs a statement with the parsed `snapshot`, and stores it again under a checksum that fits.
ALTER_CONTENT = """async () => {
    const index = document.querySelector('script[src$="engine/index.js"]').src;
    const store = await import(new URL("worker/snapshot-store.js", index));
    const snapshot = await store.readSnapshot(await store.findSnapshot());
    %s;
    await store.writeSnapshot(snapshot);
}"""
FINGERPRINT = """async () => {
    const stored = await caches.match("snapshot");
    const digest = stored && (await crypto.subtle.digest("SHA-1", await stored.arrayBuffer()));
    return stored && [...stored.headers, ...new Uint8Array(digest)];
}"""


@pytest.fixture(scope="module")
def started_page(browser, shared_host, site_url):
    """A page whose first visit is over, in a profile that these tests share."""
    with browser.new_context() as context:
        watch, page = Watch(context, shared_host.origin), context.new_page()
        page.add_init_script(RECORD_STARTS)
        page.goto(site_url)
        wait_for_snapshot(page)
        assert page.evaluate("starts") == [ORDINARY]
        yield page, watch


def starts_of_a_visit(page):
    page.reload()
    wait_until_ready(page)
    return page.evaluate("starts")


def assert_it_decodes(page):
    fill(page, message="(2, z, 0, 0, z^4 + 1)")
    expect_outcome(page, "corrected")
    assert nodes_in(page, "decoded", "repaired") == [6, 8]


def test_a_return_visit_and_a_restart_resume_and_give_the_same_answers(app):
    ask = "(engine) => engine.call('workbench.first_screen')"
    expected = app.evaluate("JSON.parse(document.getElementById('first-screen').textContent)")
    assert starts_of_a_visit(app) == [RESUMED]
    assert with_engine(app, ask) == expected
    with_engine(app, "(engine) => engine.restart()")
    assert_it_decodes(app)
    assert app.evaluate("starts") == [RESUMED, RESUMED]


def test_a_resumed_python_has_its_files_its_javascript_and_new_random_numbers(app):
    starts_of_a_visit(app)
    console.open_tab(app)
    draw = "import random\nrandom.getrandbits(64)"
    first = console.run(app, draw)
    for source, shown in {
        "import colorsys, dcc_core.storage as s\ns.join_bytes(s.split_bytes(b'a'))[0]": "b'a'",
        "import js\njs.JSON.stringify(js.Array.of(1, js.self == js.globalThis))": "'[1,true]'",
        "import asyncio\nawait asyncio.sleep(0.01, 'awake')": "'awake'",
        "import micropip\n'dcc-core' in micropip.list()": "True",
        "import mpmath\nint(mpmath.sqrt(16))": "4",
        "len(bytearray(200_000_000))": "200000000",
    }.items():
        assert console.run(app, source) == shown
    console.press(app, "Restart")
    second = console.run(app, draw)
    assert int(first) != int(second)
    assert app.evaluate("starts") == [RESUMED] * 3


@pytest.mark.allow_errors("console:")
@pytest.mark.parametrize(
    ("alteration", "starts"),
    [
        pytest.param(ALTER_RESPONSE % "bytes = null", [ORDINARY], id="missing"),
        pytest.param(
            ALTER_RESPONSE % "headers.set('Made-For', headers.get('Made-For') + '0')",
            [ORDINARY],
            id="stale",
        ),
        pytest.param(ALTER_RESPONSE % "bytes[9e6] ^= 1", [GIVEN_UP, ORDINARY], id="one bit"),
        pytest.param(ALTER_RESPONSE % "bytes = bytes.slice(0, -4)", [GIVEN_UP, ORDINARY], id="cut"),
        pytest.param(
            ALTER_CONTENT % "snapshot.header[20] ^= 1", [GIVEN_UP, ORDINARY], id="another Pyodide"
        ),
        pytest.param(
            ALTER_CONTENT % "snapshot.memory.pop()[1].fill(0); snapshot.memory.shift()",
            [GIVEN_UP, ORDINARY],
            id="crashes",
        ),
    ],
)
def test_a_bad_snapshot_is_passed_over_and_replaced(app, alteration, starts):
    app.evaluate(alteration)
    bad = app.evaluate(FINGERPRINT)
    assert starts_of_a_visit(app) == starts
    assert_it_decodes(app)
    expect(app.locator("#page-messages")).to_be_empty()
    wait_until(app, lambda: app.evaluate(FINGERPRINT) != bad, "the snapshot is replaced")
    assert starts_of_a_visit(app) == [RESUMED]


def test_a_snapshot_that_hangs_is_given_up_on(new_context, shared_host, site_url):
    page = new_context(shared_host.origin).new_page()
    page.clock.install()
    page.add_init_script(
        """const RealWorker = Worker;
        window.Worker = function (script, options) {
            if (options.name?.includes("afresh")) return new RealWorker(script, options);
            return (window.hanging = { terminate() {} });
        };"""
    )
    page.goto(site_url)
    expect(page.locator("html")).to_have_attribute("data-engine", "loading")
    page.evaluate("hanging.onmessage({ data: { type: 'resuming' } })")
    page.clock.fast_forward("00:20")
    wait_until_ready(page)


def test_full_storage_only_costs_the_snapshot(new_context, shared_host, site_url):
    page = new_context(shared_host.origin, service_workers="block").new_page()
    page.add_init_script(RECORD_STARTS)
    quota = {"origin": shared_host.origin, "quotaSize": 1_000_000}
    page.context.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", quota)
    with page.expect_console_message(lambda message: "no quicker" in message.text, timeout=120_000):
        page.goto(site_url)
    assert starts_of_a_visit(page) == [ORDINARY]
    assert_it_decodes(page)
