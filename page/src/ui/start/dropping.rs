//! Files dragged onto the page.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{DragEvent, File, FileList};

use super::folders::{bundled, dropped_with_folders};
use crate::ui::address::{Navigation, View};
use crate::ui::workspace::Placing;

/// Takes files dropped or pasted anywhere in the window. The signal tells whether some are being dragged over it.
pub fn accept_drops_anywhere() -> Signal<bool> {
    let (placing, navigation) = (Placing::get(), Navigation::get());
    let place = move |files: Vec<File>| {
        if !files.is_empty() {
            navigation.go(View::Start);
            placing.place(files, None);
        }
    };
    // Moving onto a child element enters it before it leaves the parent, so the two are counted.
    let depth = RwSignal::new(0_u32);
    window_event_listener(ev::dragenter, move |event| depth.update(|depth| *depth += u32::from(carries_files(&event))));
    window_event_listener(ev::dragleave, move |_| depth.update(|depth| *depth = depth.saturating_sub(1)));
    window_event_listener(ev::dragover, |event| {
        if carries_files(&event) {
            event.prevent_default();
        }
    });
    window_event_listener(ev::drop, move |event| {
        depth.set(0);
        // A slot or a card that took the drop has prevented the default.
        if carries_files(&event) && !event.default_prevented() {
            event.prevent_default();
            let files = dropped_with_folders(&event);
            spawn_local(async move { place(files.await) });
        }
    });
    window_event_listener(ev::paste, move |event| {
        // Cells copied from a spreadsheet come as text, with a picture of themselves as a file.
        let copied = event.clipboard_data().filter(|data| !data.types().includes(&"text/html".into(), 0));
        place(bundled(files_in(copied.and_then(|data| data.files()))));
    });
    Signal::derive(move || depth.get() > 0)
}

pub fn carries_files(event: &DragEvent) -> bool {
    event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0))
}

pub fn dropped_files(event: &DragEvent) -> Vec<File> {
    files_in(event.data_transfer().and_then(|data| data.files()))
}

pub fn files_in(list: Option<FileList>) -> Vec<File> {
    list.map(|list| (0..list.length()).filter_map(|index| list.get(index)).collect()).unwrap_or_default()
}
