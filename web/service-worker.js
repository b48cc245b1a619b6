// Keeps the site for offline use. The build puts DEPLOYMENT before this text (tools/site.py).
//
// A file under app/ or runtime/ never changes, so any stored copy of it is right. Only the page
// decides which deployment runs, and it comes from the network whenever the network answers.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const SITE = worker.registration.scope;
// Sites on one origin share caches and locks, so the names of both hold the site's address.
const PREFIX = `dcc ${SITE} `;
const CURRENT = PREFIX + DEPLOYMENT.version;
const PAGE_TIMEOUT_MS = 3000;

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(SITE)) return;
  const path = request.url.slice(SITE.length).replace(/[?#].*/, "");
  if (request.mode === "navigate" && (path === "" || path === "index.html")) {
    event.respondWith(page(request));
    event.waitUntil(dropUnusedDeployments());
  } else if (/^(app|runtime)\/[0-9a-f]{12}\//.test(path)) {
    event.respondWith(file(path, request));
  }
});

/** Stores the whole deployment, or fails and leaves the one before in charge. */
async function install() {
  const cache = await caches.open(CURRENT);
  await Promise.all(
    Object.keys(DEPLOYMENT.files).map(async (path) => {
      const kept = await stored(path);
      if (!kept && DEPLOYMENT.onDemand.includes(path)) return;
      await cache.put(SITE + path, kept ?? (await fetchVerified(path)));
    }),
  );
  // Some hosts add to HTML, so the page is known by its version and not by a checksum.
  const response = await fetch(`${SITE}index.html`, { cache: "reload" });
  const html = await response.text();
  if (!html.includes(DEPLOYMENT.version)) throw new Error("The page is of another deployment.");
  await cache.put(SITE, new Response(html, { headers: response.headers }));
  await worker.skipWaiting();
}

async function activate() {
  await worker.clients.claim();
  await dropUnusedDeployments();
  for (const client of await worker.clients.matchAll()) {
    client.postMessage({ version: DEPLOYMENT.version });
  }
}

/** An open page holds the lock of its deployment, whose files the server may no longer have. */
async function dropUnusedDeployments() {
  const names = await ownCaches();
  const { held = [] } = await navigator.locks.query();
  if (worker.registration.installing || worker.registration.waiting) return;
  const inUse = [CURRENT, ...held.map((lock) => lock.name)];
  await Promise.all(names.filter((name) => !inUse.includes(name)).map((n) => caches.delete(n)));
}

async function ownCaches() {
  return (await caches.keys()).filter((name) => name.startsWith(PREFIX));
}

/** @param {string} path */
async function stored(path) {
  for (const cacheName of await ownCaches()) {
    const response = await caches.match(SITE + path, { cacheName, ignoreVary: true });
    if (response) return response;
  }
  return undefined;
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
  const cache = await caches.open(CURRENT);
  await cache.put(SITE + path, response.clone()).catch(() => {}); // Storage may be full.
  return response;
}

/** @param {Request} request */
async function page(request) {
  const latest = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  const timeout = new Promise((resolve) => setTimeout(resolve, PAGE_TIMEOUT_MS));
  const response = await Promise.race([latest, timeout]).catch(() => null);
  if (response instanceof Response && response.status < 400) return response;
  return (await caches.match(SITE, { cacheName: CURRENT, ignoreVary: true })) ?? latest;
}
