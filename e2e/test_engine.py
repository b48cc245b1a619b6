"""The client and the worker: start, errors, files, cancelling and crashes."""

import pytest
from playwright.sync_api import expect

from e2e.checks import wait_until_ready
from e2e.engine import with_engine

HELPERS = """() => {
    window.plan = (engine, q, options) => engine.call(
        "experiments.plan", { q, d: "3", channels: "random", algorithms: "pgz" }, options);
    window.split = (engine, blob, options) => engine.callWithFiles(
        "storage.split", { k: 4, m: 1, name: "données" }, [blob], options);
    window.failure = (promise) => promise.then(() => null, (error) => ({
        ...error, name: error.name, message: error.message }));
}"""
# Makes Python's next read of a file do something else, in the middle of a real command.
SABOTAGE = """() => {
    const read = FileReaderSync.prototype.readAsArrayBuffer;
    FileReaderSync.prototype.readAsArrayBuffer = function (blob) {
        if (blob.size > 1) { %s }
        return read.call(this, blob);
    };
}"""


@pytest.fixture
def page(app):
    app.wait_for_selector("[data-phase=current]")
    app.evaluate(HELPERS)
    return app


def test_loading_reports_its_progress(open_page):
    page = open_page(ready=False)
    statuses = with_engine(
        page,
        """(engine) => new Promise((resolve) => {
            const seen = [];
            engine.subscribe((status) => seen.push(status) && status.state !== "loading"
                && resolve(seen));
        })""",
    )
    fractions = [status["fraction"] for status in statuses]
    assert fractions == sorted(fractions)
    assert [status["message"] for status in statuses[-2:]] == [
        "Installing dcc_core…",
        "Python is ready.",
    ]
    wait_until_ready(page)


def test_a_worker_that_never_arrives_is_given_up_on(new_context, shared_host, site_url):
    page = new_context(shared_host.origin).new_page()
    page.clock.install()
    page.add_init_script("window.Worker = class { terminate() {} };")
    page.goto(site_url)
    expect(page.locator("html")).to_have_attribute("data-engine", "loading")
    page.clock.fast_forward("02:00")
    expect(page.get_by_text("Python could not be loaded")).to_be_visible()


def test_invalid_input_arrives_with_its_place(page):
    error = with_engine(
        page,
        """(engine) => failure(
            engine.call("experiments.plan", { q: "5", d: "3", delta: "z + w" }))""",
    )
    assert (error["name"], error["kind"]) == ("EngineError", "invalid-input")
    assert (error["parameter"], error["position"], error["length"]) == ("delta", 4, 1)


def test_cancelling_short_calls_keeps_the_worker_and_the_other_calls(page):
    (worker,) = page.workers
    running, waiting, other = with_engine(
        page,
        """async (engine) => {
            const controller = new AbortController();
            const options = { signal: controller.signal };
            const calls = [plan(engine, "5", options), plan(engine, "7", options)].map(failure);
            calls.push(plan(engine, "13"));
            controller.abort();
            await new Promise((resolve) => setTimeout(resolve, 2000));
            return Promise.all(calls);
        }""",
    )
    assert running["name"] == waiting["name"] == "AbortError"
    assert "GF(13)" in other["code"]
    assert page.workers == [worker]


def test_cancelling_an_endless_call_restarts_python_for_the_calls_behind_it(page):
    (worker,) = page.workers
    worker.evaluate(SABOTAGE % "for (;;);")
    endless, other, shards = with_engine(
        page,
        """(engine) => {
            const blob = new Blob(["some content"]);
            const controller = new AbortController();
            setTimeout(() => controller.abort(), 100);
            return Promise.all([
                failure(split(engine, blob, { signal: controller.signal })),
                plan(engine, "13"),
                split(engine, blob).then(({ files }) => files.length),
            ]);
        }""",
    )
    assert (endless["name"], shards) == ("AbortError", 5)
    assert "GF(13)" in other["code"]
    assert page.workers[-1] is not worker
    if worker in page.workers:
        with worker.expect_event("close"):
            pass


@pytest.mark.allow_errors("console:", "test crash")
def test_a_fatal_error_in_pyodide_fails_one_call_only(page):
    page.workers[-1].evaluate(SABOTAGE % "throw new RangeError('test crash');")
    crashed, other = with_engine(
        page,
        "(engine) => Promise.all([failure(split(engine, new Blob(['abc']))), plan(engine, '13')])",
    )
    assert crashed["kind"] == "crashed"
    assert "GF(13)" in other["code"]


def test_a_file_that_vanished_is_refused_by_name(page, tmp_path):
    path = tmp_path / "gone.bin"
    path.write_bytes(b"content")
    field = page.evaluate_handle("window.field = document.createElement('input')")
    field.evaluate("(field) => { field.type = 'file'; document.body.append(field); }")
    field.as_element().set_input_files(path)
    page.evaluate("field.remove(), field.files[0].size")
    path.unlink()
    error = with_engine(page, "(engine) => failure(split(engine, field.files[0]))")
    assert error["kind"] == "invalid-input"
    assert "gone.bin" in error["message"]


def test_more_than_100_mb_go_in_and_come_back(page):
    outcome = with_engine(
        page,
        """async (engine) => {
            const random = () => crypto.getRandomValues(new Uint8Array(65536));
            const blob = new Blob(Array.from({ length: 1700 }, random));
            const digest = async (blob) =>
                new Uint8Array(await crypto.subtle.digest("SHA-256", await blob.arrayBuffer()));
            const shares = [];
            const onProgress = ({ done, total }) => shares.push(done / total);
            const { files } = await split(engine, blob, { onProgress });
            const params = { names: files.map((file) => file.name), limit: 1e9 };
            const [back] = (await engine.callWithFiles("storage.join", params, files)).files;
            const same = String(await digest(back)) === String(await digest(blob));
            return { size: back.size, same, shares };
        }""",
    )
    assert outcome["size"] == 1700 * 65536 > 100 * 2**20
    assert outcome["same"]
    assert outcome["shares"][0] < outcome["shares"][-1] == 1


@pytest.mark.allow_errors("503", "Failed to load resource")
def test_sympy_is_fetched_once_on_demand_and_a_failure_can_be_retried(new_context, new_host, site):
    host = new_host({"/": site})
    page = new_context(host.origin, service_workers="block").new_page()
    page.goto(host.origin)
    wait_until_ready(page)
    check = "(engine) => engine.call('workbench.check', { q: '5', d: '3' }, { sympy: true })"
    (wheel,) = (path.name for path in site.rglob("sympy-*.whl"))
    assert not any(path.endswith(wheel) for path in host.requests)

    host.faults[wheel] = 503
    with pytest.raises(Exception, match="SymPy could not be downloaded"):
        with_engine(page, check)
    host.faults.clear()
    host.requests.clear()
    for _ in range(2):
        assert {each["passed"] for each in with_engine(page, check)["checks"]} == {True}
    assert sum(path.endswith(wheel) for path in host.requests) == 1
