// Keeps the site for offline use. The build puts DEPLOYMENT before this text (tools/site.py).
//
// A file under app/ or runtime/ never changes, so deployments share one cache and any worker can
// serve any of them. Only the page decides which one runs. A new worker therefore need not
// skipWaiting, which in Chromium can lose a request made during the handover.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const SITE = worker.registration.scope;
// Sites on one origin see each other's caches, so the name holds the site's address.
const CACHE = `dcc ${SITE}`;
const PAGE_TIMEOUT_MS = 3000;

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(SITE)) return;
  const path = request.url.slice(SITE.length).replace(/[?#].*/, "");
  const fallback = request.mode === "navigate" && offlineAnswer(path);
  if (fallback) {
    event.respondWith(page(request, fallback));
  } else if (/^(app|runtime)\/[0-9a-f]{12}\//.test(path)) {
    event.respondWith(file(path, request));
  }
});

/**
 * How to answer for a page without the server, or null if the path names no page. Some hosts strip
 * ".html" from addresses, or the slash after a folder's name.
 * @param {string} path
 * @returns {(() => Promise<Response | void>) | null}
 */
function offlineAnswer(path) {
  const names = [path, `${path}.html`, `${path}index.html`];
  const name = names.find((each) => DEPLOYMENT.pages.includes(each));
  if (name) return () => stored(name);
  if (!DEPLOYMENT.pages.includes(`${path}/index.html`)) return null;
  return async () => Response.redirect(`${SITE}${path}/`);
}

/** Stores the pages last, so that a stored page always has all its files. */
async function install() {
  const cache = await caches.open(CACHE);
  await Promise.all(
    Object.keys(DEPLOYMENT.files).map(async (path) => {
      if (DEPLOYMENT.onDemand.includes(path) || (await stored(path))) return;
      await cache.put(SITE + path, await fetchVerified(path));
    }),
  );
  const pages = await Promise.all(DEPLOYMENT.pages.map(fetchPage));
  await Promise.all(DEPLOYMENT.pages.map((path, i) => cache.put(SITE + keyOf(path), pages[i])));

  for (const client of await worker.clients.matchAll({ includeUncontrolled: true })) {
    client.postMessage({ site: SITE, version: DEPLOYMENT.version });
  }
}

/** Runs once the last worker's tabs are all closed, so no page needs the older files. */
async function activate() {
  await worker.clients.claim();
  const cache = await caches.open(CACHE);
  const requests = await cache.keys();
  if (worker.registration.installing || worker.registration.waiting) return;
  const current = new Set([...Object.keys(DEPLOYMENT.files), ...DEPLOYMENT.pages.map(keyOf)]);
  const outdated = requests.filter(({ url }) => !current.has(url.slice(SITE.length)));
  await Promise.all(outdated.map((request) => cache.delete(request)));
}

/**
 * A folder's page is stored under the folder's address, where every release looks for it.
 * @param {string} path
 */
function keyOf(path) {
  return path.replace(/(^|\/)index\.html$/, "$1");
}

/**
 * The Cache API can reject, as Safari's does after a while. Then the network has to serve.
 * @param {string} path
 */
function stored(path) {
  return caches.match(SITE + keyOf(path), { cacheName: CACHE, ignoreVary: true }).catch(() => {});
}

/**
 * Some hosts add to HTML, so a page is known by its version and not by a checksum.
 * @param {string} path
 */
async function fetchPage(path) {
  const response = await fetch(SITE + path, { cache: "reload" });
  const html = await response.text();
  if (!html.includes(DEPLOYMENT.version)) throw new Error(`${path} is of another deployment.`);
  return new Response(html, { headers: response.headers });
}

/**
 * The browser's own cache spares a second download, unless its copy is wrong.
 * @param {string} path
 */
function fetchVerified(path) {
  const integrity = DEPLOYMENT.files[path];
  return fetch(SITE + path, { integrity, cache: "force-cache" }).catch(() =>
    fetch(SITE + path, { integrity, cache: "reload" }),
  );
}

/**
 * @param {string} path
 * @param {Request} request
 */
async function file(path, request) {
  const kept = await stored(path);
  if (kept) return kept;
  if (!(path in DEPLOYMENT.files)) return fetch(request);
  const response = await fetchVerified(path);
  await caches
    .open(CACHE)
    .then((cache) => cache.put(SITE + path, response.clone()))
    .catch(() => {}); // Storage may be full, or out of order.
  return response;
}

/**
 * The server's page whenever the server answers, and else the stored one.
 * @param {Request} request
 * @param {() => Promise<Response | void>} fallback
 */
async function page(request, fallback) {
  const latest = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  const timeout = new Promise((resolve) => setTimeout(resolve, PAGE_TIMEOUT_MS));
  const response = await Promise.race([latest, timeout]).catch(() => null);
  if (response instanceof Response && response.status < 400) return response;
  return (await fallback()) ?? latest;
}
