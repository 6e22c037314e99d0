//! Files from the site itself.

use std::time::Duration;

use js_sys::Array;
use leptos::prelude::{document, location, set_timeout_with_handle, window};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortController, File, RequestCache, RequestInit, Response, Url};

use netkin::protocol::Error;

/// How long a server may take to begin its answer. The service worker gives a stored copy much sooner.
const PATIENCE: Duration = Duration::from_secs(30);

/// `address` is relative to the page.
pub async fn fetch_file(address: &str) -> Result<File, Error> {
    let fault = |cause: &str, remedy: &str| Error::new(cause, remedy).in_file(address);
    let url = Url::new_with_base(address, &document().base_uri().ok().flatten().unwrap_or_default()).ok();
    let url = url.filter(|url| location().origin().is_ok_and(|own| own == url.origin()));
    let url =
        url.ok_or_else(|| fault("Netkin reads files from its own site only.", "Put the file beside the page."))?;
    match get(&url).await {
        Ok(Ok(file)) => Ok(file),
        Ok(Err(status)) => Err(fault(
            &format!("The site did not give this file: its server answered with status {status}."),
            "Try again later, or tell whoever keeps this site.",
        )),
        Err(_) => Err(fault(
            "You are offline or the site does not answer, and this browser has not stored the file yet.",
            "Connect, and try again.",
        )),
    }
}

/// The file, or the status with which the server refused it. It fails if no answer arrives.
async fn get(url: &Url) -> Result<Result<File, u16>, JsValue> {
    let (request, abort) = (RequestInit::new(), AbortController::new()?);
    // The site's owner may have changed the file, and a browser would trust its own copy of an old one for days.
    request.set_cache(RequestCache::NoCache);
    request.set_signal(Some(&abort.signal()));
    let timer = set_timeout_with_handle(move || abort.abort(), PATIENCE)?;
    let response = JsFuture::from(window().fetch_with_str_and_init(&url.href(), &request)).await;
    timer.clear();
    let response: Response = response?.unchecked_into();
    if !response.ok() {
        return Ok(Err(response.status()));
    }
    let name = String::from(js_sys::decode_uri_component(url.pathname().rsplit('/').next().unwrap_or_default())?);
    File::new_with_blob_sequence(&Array::of1(&JsFuture::from(response.blob()?).await?), &name).map(Ok)
}

pub async fn text_of(file: &File) -> String {
    JsFuture::from(file.text()).await.ok().and_then(|text| text.as_string()).unwrap_or_default()
}
