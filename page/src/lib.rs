//! The page.

mod client;
mod ui;

#[wasm_bindgen::prelude::wasm_bindgen(start)]
fn start() {
    ui::mount();
}
