// The worker of a development build. No page registers it. It replaces a release's worker that a
// browser still has for the same address, which would otherwise show that release for ever.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const PREFIX = `birdsmith ${worker.registration.scope} `;

async function retire() {
  const names = (await caches.keys()).filter((name) => name.startsWith(PREFIX));
  await Promise.all([worker.registration.unregister(), ...names.map((name) => caches.delete(name))]);
}

worker.addEventListener("install", () => worker.skipWaiting());

worker.addEventListener("activate", (event) => event.waitUntil(retire()));

// The page reloads when it hears of another release than its own.
worker.addEventListener("message", ({ source, data: release }) => release.startsWith(PREFIX) && source?.postMessage("none"));
