// Starts Python's worker, and tells the visitor why if the page cannot start. This is a classic
// script, because it must run before the page's modules, and where they cannot.
{
  const version = document.querySelector("meta[name=dcc-version]")?.getAttribute("content");

  /** engine/index.js takes this worker over, with the events that it has sent by then. */
  const startWorker = () => {
    const worker = new Worker(`app/${version}/engine/worker/main.js`, { type: "module" });
    /** @type {Event[]} */
    const events = [];
    worker.onmessage = worker.onerror = (/** @type {Event} */ event) => events.push(event);
    Object.assign(window, { earlyWorker: { worker, events } });
  };

  /** @param {string} message */
  const explain = (message) => {
    const show = () => {
      if (document.getElementById("boot-failure")) return;
      const notice = document.createElement("p");
      notice.id = "boot-failure";
      notice.className = "boot-notice";
      notice.setAttribute("role", "alert");
      notice.textContent = message;
      document.body.prepend(notice);
    };
    if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", show);
    else show();
  };

  /** Whether this page came from a cache, and the server has a later deployment. */
  const isOutdated = async () => {
    const response = await fetch(location.href, { cache: "reload" });
    const latest = /name="dcc-version" content="(\w+)"/.exec(await response.text())?.[1];
    // Remembering the attempt rules out an endless round of reloads.
    const attempt = `dcc reloaded from ${version}`;
    if (!latest || latest === version || sessionStorage.getItem(attempt)) return false;
    sessionStorage.setItem(attempt, "yes");
    return true;
  };

  /**
   * Why the browser refused a script or a style sheet, if the cause lies with the host.
   * @param {string} url
   */
  const hostFault = async (url) => {
    const response = await fetch(url);
    const name = url.slice(url.lastIndexOf("/") + 1);
    if (!response.ok) return `The server answered ${response.status} for ${name}.`;
    const type = response.headers.get("Content-Type")?.split(";")[0].trim().toLowerCase();
    if (/^\s*</.test(await response.text())) {
      return `The server sent a web page in place of ${name}, so that file may be missing.`;
    }
    const [ending, wanted] = name.endsWith(".css") ? ["css", "css"] : ["js", "javascript"];
    if (type?.endsWith(wanted)) return null;
    return (
      `The server sends .${ending} files with ${type ? `the MIME type ${type}` : "no MIME type"}, ` +
      `which browsers refuse. Its owner must set the type text/${wanted}.`
    );
  };

  /** @param {string} url of a script or a style sheet that did not load */
  const diagnose = async (url) => {
    if (await isOutdated().catch(() => false)) return location.reload();
    const fault = await hostFault(url).catch(() => null);
    const advice = fault
      ? `${fault} Once that is mended, hold Shift and reload the page.`
      : "Check your connection, then reload the page.";
    explain(`Part of this page did not load. ${advice}`);
  };

  /** @param {Event} event */
  const onError = ({ target }) => {
    if (!(target instanceof HTMLScriptElement)) return;
    removeEventListener("error", onError, true);
    removeEventListener("load", checkStyles);
    document.documentElement.dataset.engine = "failed";
    diagnose(target.src);
  };

  /** A style sheet of the wrong MIME type raises no error. Its rules just never apply. */
  const checkStyles = () => {
    const link = document.querySelector('link[href$="/tokens.css"]');
    const ink = getComputedStyle(document.documentElement).getPropertyValue("--ink");
    if (link instanceof HTMLLinkElement && !ink) diagnose(link.href);
  };

  if (location.protocol === "file:") {
    document.documentElement.dataset.engine = "failed";
    explain(
      "Browsers do not run Python in a page opened as a file. In the project's folder, run " +
        "“python3 build.py serve”. If you have only the built site, run “python3 -m http.server” " +
        "in its folder and open http://localhost:8000.",
    );
  } else {
    addEventListener("error", onError, true);
    addEventListener("load", checkStyles);
    try {
      startWorker();
    } catch {
      // The engine tries again, and reports the failure.
    }
  }
}
