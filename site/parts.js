// The head of the worker's script. It fetches a part of the engine when the engine first calls into it.
//
// The engine waits meanwhile, as a worker may, so that any function can be in such a part: see src/on_demand.rs.

/** The modules of each part, in the order of their linking. Parts may share modules. The build fills this in. */
const PARTS = /** @type {Record<string, string[]>} */ (/** @type {unknown} */ ("@PARTS@"));
const linkedModules = new Set();

/**
 * Gives nothing if the server fails, or sends something else.
 * @param {string} part
 */
function fetchPart(part) {
  const request = new XMLHttpRequest();
  request.open("GET", `${Reflect.get(self, "netkinAssets")}parts/${part}.wasm`, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
    return new WebAssembly.Module(request.response);
  } catch {
    return undefined;
  }
}

/**
 * @param {string} part
 * @returns {(callback: number, argument: number) => void}
 */
function loaderOf(part) {
  return (callback, argument) => {
    // @ts-expect-error The rest of the script declares it.
    const engine = wasm_bindgen.initSync(); // eslint-disable-line no-undef
    const missing = PARTS[part].filter((name) => !linkedModules.has(name));
    const file = missing.length > 0 && fetchPart(part);
    if (file) {
      for (const name of missing) {
        const [bytes] = WebAssembly.Module.customSections(file, name);
        new WebAssembly.Instance(new WebAssembly.Module(bytes), { __wasm_split: engine });
        linkedModules.add(name);
      }
    }
    const isLinked = missing.every((name) => linkedModules.has(name));
    engine.__indirect_function_table.get(callback)(argument, isLinked);
  };
}

// The rest of the script asks for the loaders by this name.
Reflect.set(self, "require", () => Object.fromEntries(Object.keys(PARTS).map((part) => [`__wasm_split_load_${part}`, loaderOf(part)])));
