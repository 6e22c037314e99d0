// The head of the worker's script. It fetches a part of the engine when the engine first calls into it.
//
// The engine waits meanwhile, as a worker may, so that any function can be such a part: see src/on_demand.rs.

/** The files of each part, those that it shares with other parts first. The build fills this in. */
const PARTS = /** @type {Record<string, string[]>} */ (/** @type {unknown} */ ("@PARTS@"));
const linkedFiles = new Set();

/**
 * @param {string} file
 * @param {WebAssembly.Exports} engine
 */
function link(file, engine) {
  const request = new XMLHttpRequest();
  request.open("GET", `${Reflect.get(self, "netkinAssets")}worker-parts/${file}.wasm`, false);
  request.responseType = "arraybuffer";
  let module;
  try {
    request.send();
    module = new WebAssembly.Module(request.response);
  } catch (cause) {
    // The page knows this error by its words.
    throw new Error("a part could not be fetched", { cause });
  }
  new WebAssembly.Instance(module, { __wasm_split: engine });
  linkedFiles.add(file);
}

/** The worker's script gets the loader of each part from this. */
Reflect.set(self, "require", () => {
  /** @type {(files: string[]) => (callback: number, argument: number) => void} */
  const loader = (files) => (callback, argument) => {
    const engine = wasm_bindgen.initSync();
    files.filter((file) => !linkedFiles.has(file)).forEach((file) => link(file, engine));
    /** @type {WebAssembly.Table} */ (engine.__indirect_function_table).get(callback)(argument, true);
  };
  return Object.fromEntries(Object.entries(PARTS).map(([part, files]) => [`__wasm_split_load_${part}`, loader(files)]));
});
