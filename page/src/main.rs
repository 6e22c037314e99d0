//! The page.

mod client;
mod ui;

fn main() {
    ui::mount();
}
