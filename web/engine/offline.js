// Registers ../service-worker.js, and offers a reload when it has stored a new deployment.

const SITE = new URL("../../../", import.meta.url);
const VERSION = document.querySelector("meta[name=dcc-version]")?.getAttribute("content");

/** @param {import("./client.js").Engine} engine */
export function keepForOffline(engine) {
  // It exists only over HTTPS and on localhost. Elsewhere the page works, but not offline.
  if (!navigator.serviceWorker) return;

  navigator.serviceWorker.addEventListener("message", ({ data }) => {
    if (data.site === SITE.href && data.version !== VERSION) offerReload();
  });

  // Waiting for Python keeps the copying from competing with the start.
  let registered = false;
  engine.subscribe(({ state }) => {
    if (state !== "ready" || registered) return;
    registered = true;
    register();
    document.addEventListener("visibilitychange", () => document.hidden || register());
    addEventListener("online", register);
  });
}

/** Installs the service worker, or looks for a new deployment if it is there already. */
async function register() {
  try {
    const script = new URL("service-worker.js", SITE);
    const registration = await navigator.serviceWorker.register(script, { updateViaCache: "none" });
    if (registration.active && navigator.onLine) await registration.update();
  } catch {
    // No connection, or storage is switched off: this visit is not affected.
  }
}

function offerReload() {
  if (document.getElementById("update-notice")) return;
  const reload = document.createElement("button");
  reload.className = "button small";
  reload.textContent = "Reload";
  reload.addEventListener("click", () => location.reload());
  const notice = document.createElement("p");
  notice.id = "update-notice";
  notice.className = "boot-notice";
  notice.setAttribute("role", "status");
  notice.append("A new version of this page is ready. ", reload);
  document.body.prepend(notice);
}
