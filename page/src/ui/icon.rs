//! Line icons on a 24 × 24 grid, and the logo.

use leptos::prelude::*;

pub const CHECK: &str = "m4.5 12.5 5 5 10-11";
pub const CLOSE: &str = "m6 6 12 12M18 6 6 18";
pub const DOWNLOAD: &str = "M12 4v11m-4.5-4.5L12 15l4.5-4.5M5 19.5h14";
pub const EARLIER: &str = "m14.5 6-6 6 6 6";
pub const FIT: &str = "M4 9V4h5m6 0h5v5m0 6v5h-5m-6 0H4v-5";
pub const LATER: &str = "m9.5 6 6 6-6 6";
pub const LOCK: &str = "M5.5 10.5h13v10h-13zm3 0V7a3.5 3.5 0 0 1 7 0v3.5";
pub const MINUS: &str = "M5 12h14";
pub const MOON: &str = "M20 14.5A8.5 8.5 0 1 1 9.5 4 7 7 0 0 0 20 14.5z";
pub const PLAY: &str = "M7 4.5v15L19 12z";
pub const PLUS: &str = "M5 12h14M12 5v14";
pub const SUN: &str = "M8 12a4 4 0 1 0 8 0 4 4 0 1 0-8 0m4-10v2m0 16v2M2 12h2m16 0h2M5 5l1.4 \
    1.4m11.2 11.2L19 19M5 19l1.4-1.4M17.6 6.4 19 5";

#[component]
pub fn Icon(shape: &'static str) -> impl IntoView {
    view! {
        <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
            <path d=shape />
        </svg>
    }
}

/// Two small networks in the species' colours, with their partners joined.
#[component]
pub fn Logo() -> impl IntoView {
    let nodes = |class, places: [(u8, u8); 3]| {
        places.map(|(x, y)| view! { <circle class=class cx=x cy=y r="3.4" fill="currentColor" /> })
    };
    view! {
        <svg width="26" height="26" viewBox="0 0 32 32" aria-hidden="true">
            <g class="help" fill="none" stroke="currentColor" stroke-width="1.4">
                <path d="M8 6 4 17l7 9zM24 6l4 11-7 9z" />
                <path d="M8 6h16M11 26h10" stroke-dasharray="1.6 2" />
            </g>
            {nodes("species side-a", [(8, 6), (4, 17), (11, 26)])}
            {nodes("species side-b", [(24, 6), (28, 17), (21, 26)])}
        </svg>
    }
}
