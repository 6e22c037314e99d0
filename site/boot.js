// Starts the page's WebAssembly. It is a file of its own because the content security policy forbids inline scripts,
// and not a module so that it runs even from a disk, where it can say what to do.

(async function boot() {
  const message = document.getElementById("boot");
  const app = new URL("app.js", /** @type {HTMLScriptElement} */ (document.currentScript).src);
  const UPDATE = "Use a current Firefox, Chrome, Edge or Safari, with WebAssembly allowed.";
  const meta = (/** @type {string} */ name) => document.querySelector(`meta[name=${name}]`)?.getAttribute("content");
  const worksOffline = meta("netkin-offline") === "true";

  /** Why Netkin cannot run here, if so. */
  function obstacle() {
    // A module whose one function has a local variable of the SIMD type.
    const withSimd = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11];
    if (location.protocol === "file:") {
      return (
        "Netkin cannot start from a file that is opened directly. Put its folder on a web server, " +
        "or run “python3 -m http.server” in that folder and open http://localhost:8000."
      );
    }
    if (typeof WebAssembly !== "object") return `This browser has no WebAssembly. ${UPDATE}`;
    if (!WebAssembly.validate(new Uint8Array(withSimd))) return `This browser's WebAssembly lacks SIMD. ${UPDATE}`;
    if (typeof Worker !== "function") return `This browser has no web workers. ${UPDATE}`;
    if (!CSS.supports("color", "light-dark(red, blue)")) return `This browser is too old for Netkin. ${UPDATE}`;
  }

  async function keepForOfflineUse() {
    const known = await navigator.serviceWorker.getRegistration();
    known?.active?.postMessage({ build: meta("netkin-build") });
    // Storing the site would take the line and a core from the engine's download, and from a run.
    do await new Promise((resolve) => setTimeout(resolve, 1500));
    while (document.querySelector("progress:not(.idle)"));
    const registration = await navigator.serviceWorker.register("service-worker.js");
    if (known) await registration.update();
  }

  try {
    const cause = obstacle();
    if (cause) return message?.replaceChildren(cause);
    await (await import(app.href)).default();
    message?.remove();
  } catch (error) {
    return message?.replaceChildren(`Netkin could not start (${String(error)}). Reload the page. ${UPDATE}`);
  }
  // Without HTTPS or storage there is no service worker, and the page works as long as the server does.
  if (worksOffline) await keepForOfflineUse().catch(() => {});
})();
