// The service worker, which keeps a copy of the site so that it opens without a network. Only the page itself ever
// changes under its name, so it is asked of the host first, and all else is taken from the copy.

interface LastingEvent extends Event {
  waitUntil(work: Promise<unknown>): void;
}

interface RequestEvent extends Event {
  request: Request;
  respondWith(response: Promise<Response>): void;
}

const scope = self as unknown as { registration: { scope: string }; clients: { claim(): Promise<void> } };
// A host may have several playgrounds, as for several courses.
const family = `cminus ${scope.registration.scope} `;
const copyName = family + OFFLINE.version;

async function makeCopy(): Promise<void> {
  await (await caches.open(copyName)).addAll([new Request("./", { cache: "no-cache" }), ...OFFLINE.files]);
}

async function dropOlderCopies(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(family) && name !== copyName);
  await Promise.all(older.map((name) => caches.delete(name)));
  await scope.clients.claim();
}

async function respond(request: Request): Promise<Response> {
  const copy = await caches.open(copyName);
  if (request.mode !== "navigate") return (await copy.match(request, { ignoreVary: true })) ?? fetch(request);
  try {
    return await fetch(request);
  } catch {
    return (await copy.match("./", { ignoreVary: true })) ?? Response.error();
  }
}

// A newer copy waits until the pages of the older one are closed, since those still need their files.
addEventListener("install", (event) => (event as LastingEvent).waitUntil(makeCopy()));
addEventListener("activate", (event) => (event as LastingEvent).waitUntil(dropOlderCopies()));
addEventListener("fetch", (event) => (event as RequestEvent).respondWith(respond((event as RequestEvent).request)));
