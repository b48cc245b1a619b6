// A classic script, because it must run where the page's modules cannot.
{
  /** @param {string} message */
  const explain = (message) => {
    document.documentElement.dataset.engine = "failed";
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
    const version = document.querySelector("meta[name=dcc-version]")?.getAttribute("content");
    const response = await fetch(location.href, { cache: "reload" });
    const latest = /name="dcc-version" content="(\w+)"/.exec(await response.text())?.[1];
    // Remembering the attempt rules out an endless round of reloads.
    const attempt = `dcc reloaded from ${version}`;
    if (!latest || latest === version || sessionStorage.getItem(attempt)) return false;
    sessionStorage.setItem(attempt, "yes");
    return true;
  };

  /** @param {Event} event */
  const onError = async (event) => {
    if (!(event.target instanceof HTMLScriptElement)) return;
    removeEventListener("error", onError, true);
    if (await isOutdated().catch(() => false)) location.reload();
    else explain("Part of this page did not load. Check your connection, then reload the page.");
  };

  if (location.protocol === "file:") {
    explain(
      "Browsers do not run Python in a page opened as a file. In the project's folder, run " +
        "“python3 build.py serve”. If you have only the built site, run “python3 -m http.server” " +
        "in its folder and open http://localhost:8000.",
    );
  } else {
    addEventListener("error", onError, true);
  }
}
