//! Project files in the browser's own storage (IndexedDB), each under a key. Their names and dates are stored with them.

use js_sys::{Array, Promise};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{DomException, File, IdbDatabase, IdbObjectStore, IdbRequest, IdbTransactionMode};

/// Users' work is kept under these names, so they can never change.
const DATABASE: &str = "netkin";
const STORE: &str = "projects";
/// The one place of whichever example was run last.
pub const EXAMPLE_KEY: &str = "example";

pub enum Refusal {
    Full,
    Blocked,
}

impl From<JsValue> for Refusal {
    fn from(error: JsValue) -> Self {
        match error.dyn_ref::<DomException>() {
            Some(error) if error.name() == "QuotaExceededError" => Self::Full,
            _ => Self::Blocked,
        }
    }
}

/// The newest first.
pub async fn list() -> Result<Vec<(String, File)>, Refusal> {
    let [keys, files] = transact(|store| Ok([store.get_all_keys()?, store.get_all()?])).await?;
    let entries = Array::from(&keys.result()?).into_iter().zip(Array::from(&files.result()?));
    let mut found: Vec<(String, File)> =
        entries.filter_map(|(key, file)| Some((key.as_string()?, file.dyn_into().ok()?))).collect();
    found.sort_by(|x, y| y.1.last_modified().total_cmp(&x.1.last_modified()));
    Ok(found)
}

/// Asks the browser not to clear the storage by itself. It may refuse, and offers this on HTTPS and localhost only.
pub fn ask_to_persist() {
    let manager = window().navigator().storage();
    if !manager.is_undefined()
        && let Ok(answer) = manager.persist()
    {
        spawn_local(async move { _ = JsFuture::from(answer).await });
    }
}

pub async fn put(key: &str, file: &File) -> Result<(), Refusal> {
    transact(|store| store.put_with_key(file, &key.into())).await.map(drop)
}

pub async fn remove(key: &str) -> Result<(), Refusal> {
    transact(|store| store.delete(&key.into())).await.map(drop)
}

pub async fn clear() -> Result<(), Refusal> {
    transact(IdbObjectStore::clear).await.map(drop)
}

/// Waits until the whole transaction is on disk, since a lack of room shows only then.
async fn transact<T>(work: impl FnOnce(&IdbObjectStore) -> Result<T, JsValue>) -> Result<T, Refusal> {
    let database = open().await?;
    let transaction = database.transaction_with_str_and_mode(STORE, IdbTransactionMode::Readwrite)?;
    // It closes once the transaction has ended.
    database.close();
    let requests = work(&transaction.object_store(STORE)?)?;
    let ended = Promise::new(&mut |complete, abort| {
        transaction.set_oncomplete(Some(&complete));
        transaction.set_onabort(Some(&abort));
    });
    JsFuture::from(ended).await.map_err(|_| JsValue::from(transaction.error()))?;
    Ok(requests)
}

async fn open() -> Result<IdbDatabase, Refusal> {
    let opening = window().indexed_db()?.ok_or(Refusal::Blocked)?.open(DATABASE)?;
    let request: IdbRequest = opening.clone().into();
    let create = Closure::<dyn Fn()>::new(move || {
        _ = request.result().and_then(|database| database.unchecked_into::<IdbDatabase>().create_object_store(STORE));
    });
    opening.set_onupgradeneeded(Some(create.as_ref().unchecked_ref()));
    let opened = Promise::new(&mut |success, failure| {
        opening.set_onsuccess(Some(&success));
        opening.set_onerror(Some(&failure));
    });
    JsFuture::from(opened).await.map_err(|_| JsValue::from(opening.error().ok().flatten()))?;
    Ok(opening.result()?.unchecked_into())
}
