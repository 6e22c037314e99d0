//! Files made in the browser, and handed to the user.

use std::time::Duration;

use js_sys::Array;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, File, HtmlAnchorElement, Response, Url};

use netkin::protocol::Parcel;

pub fn renamed(file: &Blob, name: &str) -> File {
    File::new_with_blob_sequence(&Array::of1(file), name).expect("any file can be copied")
}

/// A copy in the browser's own keeping. `None` if the file cannot be read, or there is no room.
pub async fn copy_of(file: &File) -> Option<File> {
    let bytes = Response::new_with_opt_readable_stream(Some(&file.stream())).ok()?.blob().ok()?;
    Some(renamed(&JsFuture::from(bytes).await.ok()?.unchecked_into(), &file.name()))
}

pub fn save(name: &str, bytes: &[u8]) {
    save_blob(name, &Parcel::new(name, bytes).0);
}

pub fn save_blob(name: &str, blob: &Blob) {
    let address = Url::create_object_url_with_blob(blob).expect("any file has an address");
    let link: HtmlAnchorElement = document().create_element("a").expect("a is a tag").unchecked_into();
    link.set_href(&address);
    link.set_download(name);
    link.click();
    // Some browsers read the address only after they have asked where to save.
    set_timeout(move || drop(Url::revoke_object_url(&address)), Duration::from_secs(600));
}
