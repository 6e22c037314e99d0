//! The web worker. The page starts it as its engine, or for one errand. Either may start it again as a helper.

mod engine;
mod pooler;
mod searcher;

use js_sys::{Reflect, global};
use netkin::progress::helpers;
use netkin::{model, on_demand, orthology};

/// Faster and smaller than the standard allocator of wasm32.
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

#[wasm_bindgen::prelude::wasm_bindgen(start)]
fn start() {
    on_demand::IS_ALLOWED.set(true);
    match Reflect::get(&global(), &"netkinJob".into()).ok().and_then(|job| job.as_string()).as_deref() {
        Some("engine") => engine::serve(),
        Some("pooler") => pooler::serve(),
        Some("searcher") => searcher::serve(),
        _ => helpers::serve(|name, packed| {
            model::copy_of_task(name, packed).or_else(|| orthology::search::copy_of_task(name, packed))
        }),
    }
}
