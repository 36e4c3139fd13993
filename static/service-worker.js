// Keeps the page working offline. A release's files never change, so they come from the cache; the
// page itself comes from the network when it can, so a new release shows on the next load.

const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const RELEASE = "__RELEASE__";
// Several copies of Foothold may share one host.
const PREFIX = `foothold ${scope.registration.scope} `;
const NETWORK_MILLISECONDS = 4000;
const SHEETS = [
  "base",
  "controls",
  "layout",
  "map",
  "panels",
  "reading",
  "decisions",
  "fit",
  "learn",
  "narrow",
];
// The coastline and the borders are left out: they are cached when a map first needs them.
const FILES = [
  ...["app", "reader", "programs"].flatMap((program) => [`${program}.js`, `${program}_bg.wasm`]),
  ...SHEETS.map((sheet) => `${sheet}.css`),
  ...["start.js", "worker.js", "icon.svg", "lesson.json"],
];

async function install() {
  const cache = await caches.open(PREFIX + RELEASE);
  await cache.addAll([new Request("./", { cache: "reload" }), ...FILES.map((file) => `${RELEASE}/${file}`)]);
  await scope.skipWaiting();
}

async function activate() {
  // The release before this one stays, for tabs that are still open on it.
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== PREFIX + RELEASE);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await scope.clients.claim();
}

/** @param {Request} request */
async function answer(request) {
  const cache = await caches.open(PREFIX + RELEASE);
  if (request.mode === "navigate") {
    const online = fetch(request, { cache: "no-cache", signal: AbortSignal.timeout(NETWORK_MILLISECONDS) });
    const response = await online.catch(() => Response.error());
    const isDown = response.type === "error" || response.status >= 500;
    return (isDown && (await cache.match("./"))) || response;
  }
  const kept = await caches.match(request, { ignoreVary: true });
  const response = kept ?? (await fetch(request));
  if (!kept && response.ok && request.url.includes(`/${RELEASE}/`)) {
    // With the cache full, the page still gets its file.
    await cache.put(request, response.clone()).catch(() => {});
  }
  return response;
}

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(activate()));
scope.addEventListener("fetch", (event) => {
  const path = event.request.url.slice(scope.registration.scope.length).split(/[?#]/)[0];
  if (
    event.request.method === "GET" &&
    event.request.url.startsWith(scope.registration.scope) &&
    (path === "" || path === "index.html" || path.startsWith("release-"))
  ) {
    event.respondWith(answer(event.request));
  }
});
