// Keeps one whole build and the site's examples, so that Netkin works offline. It sees requests for the site's own
// files, and never user data. Saved work is in another store, which this does not touch.
//
// A new build is stored beside the old one, and is served to each tab that loads from then on. An open tab goes on
// asking for its own build's assets, which stay until it is gone, so an update never meets a running analysis.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

// The build fills these in.
const BUILD = "@BUILD@";
const FILES = "@FILES@".split(" ");

const { scope } = worker.registration;
/** Other sites of the same origin have caches too. */
const FAMILY = `netkin ${scope} `;
const CACHE = FAMILY + BUILD;
/** The reader of single cells is stored only once a visitor has needed it, and so are the search of proteins and the built-in orthologs. */
const isOnDemand = (/** @type {string} */ address) => /\/assets\/\w+\/parts\/(pooler|searcher)\.wasm$/.test(address);
const BUILD_FILES = FILES.map((file) => scope + file);
const ORTHOLOGS = `${scope}orthologs.tsv.gz`;
const EXAMPLE_LIST = `${scope}examples.json`;
/** Every version of this script holds these words, which tells it from another site's script of the same name. */
const MARK = "The service worker of Netkin";

/** How many milliseconds the server may be silent, by what waits for it. */
const PATIENCE = { page: 1_000, example: 4_000, background: 20_000 };

/**
 * The server's present answer, read to its end. It fails if the server falls silent, but not if it is only slow.
 * @param {string} address
 * @param {number} patience
 */
async function download(address, patience) {
  const abort = new AbortController();
  let timer = setTimeout(() => abort.abort(), patience);
  try {
    // The page's content security policy does not reach here, so the mode keeps requests on the site.
    const answer = await fetch(address, { cache: "no-cache", mode: "same-origin", signal: abort.signal });
    const [reader, parts] = [answer.body?.getReader(), /** @type {BlobPart[]} */ ([])];
    for (;;) {
      clearTimeout(timer);
      timer = setTimeout(() => abort.abort(), patience);
      const part = await reader?.read();
      if (!part?.value) return new Response(new Blob(parts), answer);
      parts.push(part.value);
    }
  } finally {
    clearTimeout(timer);
  }
}

/** @param {Response} answer */
const isGone = (answer) => answer.status === 404 || answer.status === 410;
/** @param {Response} answer */
const isWebPage = (answer) => answer.headers.get("content-type")?.startsWith("text/html");
/** @param {string} address */
const storedCopy = (address) => caches.match(address, { cacheName: CACHE, ignoreVary: true });
const storedBuilds = async () => (await caches.keys()).filter((name) => name.startsWith(FAMILY));

async function storeBuild() {
  const get = (/** @type {string} */ address) => download(address, PATIENCE.background);
  const addresses = BUILD_FILES.filter((address) => !isOnDemand(address));
  const [page, ...files] = await Promise.all([scope, ...addresses].map(get));
  const isWhole = files.every((file) => file.ok && !isWebPage(file)) && (await page.clone().text()).includes(BUILD);
  if (!isWhole) throw new Error("The site is midway between two builds.");
  const cache = await caches.open(CACHE);
  await Promise.all(addresses.map((address, place) => cache.put(address, files[place])));
  await storeExamples().catch(() => {});
  // The older build's worker stays in charge until its tabs are closed, so it gets the new page to serve. Taking its
  // place with skipWaiting() is not dependable: after a reload at the wrong moment, Chromium leaves that pending.
  for (const name of await storedBuilds()) await (await caches.open(name)).put(scope, page.clone());
}

/**
 * An example's file, or the orthologs, as the server has it now, which is then stored. While the server fails, it is the stored copy.
 * @param {string} address
 * @param {number} patience
 */
async function revalidate(address, patience) {
  const [cache, stored] = [await caches.open(CACHE), await storedCopy(address)];
  const fresh = await download(address, patience).catch(() => Response.error());
  if (isGone(fresh)) {
    await cache.delete(address);
    return fresh;
  }
  // Some servers announce their maintenance with a web page and no error.
  if (!fresh.ok || (isWebPage(fresh) && stored && !isWebPage(stored))) return stored ?? fresh;
  // Full storage must not keep the file from the page.
  await cache.put(address, fresh.clone()).catch(() => {});
  return fresh;
}

/**
 * The addresses of the files that a list of examples names.
 * @param {Response | undefined} list
 */
async function exampleFiles(list) {
  /** @type {({ files?: Record<string, string>, truth?: string, on_demand?: boolean } | null)[]} */
  const examples = !list || isGone(list) ? [] : await list.json();
  const addresses = (/** @type {typeof examples} */ some) => {
    // A faulty entry must not keep the others from being stored.
    const named = some.flatMap((example) => Object.values(example?.files ?? {}).concat(example?.truth ?? []));
    const listed = named.filter((file) => URL.canParse(file, scope));
    return new Set(listed.map((file) => new URL(file, scope).href).filter((file) => file.startsWith(`${location.origin}/`)));
  };
  return { all: addresses(examples), inAdvance: addresses(examples.filter((example) => !example?.on_demand)) };
}

/** Brings the stored examples in line with the site's list. */
async function storeExamples() {
  const { all, inAdvance } = await exampleFiles(await revalidate(EXAMPLE_LIST, PATIENCE.background));
  await Promise.all([...inAdvance].map((address) => revalidate(address, PATIENCE.background)));

  const [cache, wanted] = [await caches.open(CACHE), new Set([scope, EXAMPLE_LIST, ORTHOLOGS, ...BUILD_FILES, ...all])];
  await Promise.all((await cache.keys()).filter(({ url }) => !wanted.has(url)).map((file) => cache.delete(file)));
}

/** Call it for a tab of this build. Any other tab may be of another. */
async function dropOtherBuilds() {
  const others = (await storedBuilds()).filter((name) => name !== CACHE);
  const tabs = (await worker.clients.matchAll({ includeUncontrolled: true })).filter(({ url }) => url.startsWith(scope));
  if (tabs.length > 1 || worker.registration.installing || worker.registration.waiting) return;
  await Promise.all(others.map((name) => caches.delete(name)));
}

/**
 * Whether the server answers and no longer has this script, as when another site is served in Netkin's place. The
 * worker then retires, unless the answer is a web page: a server in maintenance gives one for every address.
 */
async function makeWay() {
  const script = await download(location.href, PATIENCE.background).catch(() => Response.error());
  if (!isGone(script) && (!script.ok || (await script.text()).includes(MARK))) return false;
  if (script.ok && isWebPage(script)) return true;
  await worker.registration.unregister();
  await Promise.all((await storedBuilds()).map((name) => caches.delete(name)));
  return true;
}

/** @param {FetchEvent} event */
async function openPage(event) {
  const asking = makeWay();
  event.waitUntil(asking);
  const hasMadeWay = await Promise.race([asking, new Promise((resolve) => setTimeout(resolve, PATIENCE.page, false))]);
  return (!hasMadeWay && (await storedCopy(scope))) || fetch(event.request);
}

/**
 * A file of a build, which goes with that build's other files.
 * @param {string} address
 */
async function fetchAndStore(address) {
  const [file, build] = [await download(address, PATIENCE.background), FAMILY + address.slice(scope.length).split("/")[1]];
  const isSound = file.ok && !isWebPage(file) && (await caches.has(build));
  if (isSound) await (await caches.open(build)).put(address, file.clone()).catch(() => {});
  return file;
}

/** @param {FetchEvent} event */
async function respond(event) {
  const { request } = event;
  const path = request.url.replace(/[?#].*/, "");
  if (request.mode === "navigate" && (path === scope || path === `${scope}index.html`)) return openPage(event);
  // A tab may be of an older or a newer build than this worker.
  if (path.startsWith(`${scope}assets/`)) {
    return (await caches.match(path, { ignoreVary: true })) ?? (isOnDemand(path) ? fetchAndStore(path) : fetch(request));
  }
  if (path === ORTHOLOGS) return revalidate(path, PATIENCE.example);
  const stored = await storedCopy(request.url);
  if (!stored) {
    const examples = await exampleFiles(await storedCopy(EXAMPLE_LIST)).catch(() => null);
    return examples?.all.has(request.url) ? revalidate(request.url, PATIENCE.background) : fetch(request);
  }
  return path === scope || BUILD_FILES.includes(path) ? stored : revalidate(request.url, PATIENCE.example);
}

/**
 * Each tab says which build it runs, once it has started.
 * @param {ExtendableMessageEvent} message
 */
async function hear({ data }) {
  if (data.build === BUILD) await dropOtherBuilds();
  await storeExamples().catch(() => {});
}

worker.addEventListener("install", (event) => event.waitUntil(storeBuild()));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => event.waitUntil(hear(event)));
worker.addEventListener("fetch", (event) => {
  const { method, url } = event.request;
  if (method === "GET" && url.startsWith(`${location.origin}/`)) event.respondWith(respond(event));
});
