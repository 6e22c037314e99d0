// The head of the worker's script. It fetches a part of the engine when the engine first calls into it.
//
// The engine waits meanwhile, as a worker may, so that any function can be in such a part: see src/on_demand.rs.

/** The modules of each part, in the order of their linking. Parts may share modules. The build fills this in. */
const PARTS = /** @type {Record<string, string[]>} */ (/** @type {unknown} */ ("@PARTS@"));
const linkedModules = new Set();

/** @param {string} part */
function fetchPart(part) {
  const request = new XMLHttpRequest();
  request.open("GET", `${Reflect.get(self, "netkinAssets")}parts/${part}.wasm`, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
    return new WebAssembly.Module(request.response);
  } catch (cause) {
    // The page knows this error by its words.
    throw new Error("a part could not be fetched", { cause });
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
    const file = missing.length > 0 ? fetchPart(part) : undefined;
    for (const name of missing) {
      const [bytes] = WebAssembly.Module.customSections(/** @type {WebAssembly.Module} */ (file), name);
      new WebAssembly.Instance(new WebAssembly.Module(bytes), { __wasm_split: engine });
      linkedModules.add(name);
    }
    engine.__indirect_function_table.get(callback)(argument, true);
  };
}

// The rest of the script asks for the loaders by this name.
Reflect.set(self, "require", () => Object.fromEntries(Object.keys(PARTS).map((part) => [`__wasm_split_load_${part}`, loaderOf(part)])));
