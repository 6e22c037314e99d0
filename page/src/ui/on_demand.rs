//! The views that a run does not open are fetched when the first of them is.

use std::task::{Context, Poll, Waker};

use leptos::prelude::*;
use netkin::protocol::Error;
use wasm_split_helpers::SplitLoaderError;

use super::troubles::Troubles;

/// The view that a closure makes of the variable that it names. Its code is not in the page's first download.
macro_rules! on_demand {
    (|$name:ident: $kind:ty| $view:expr) => {{
        #[allow(unsafe_code)]
        let view = {
            #[wasm_split_helpers::wasm_split(more_views, fallible, preload(fetch))]
            fn code($name: $kind) -> Result<AnyView, wasm_split_helpers::SplitLoaderError> {
                Ok($view.into_any())
            }
            $crate::ui::on_demand::once_fetched(fetch(), move || code(Clone::clone(&$name)))
        };
        view
    }};
}
pub(super) use on_demand;

pub fn once_fetched<V: Future<Output = Result<AnyView, SplitLoaderError>>>(
    fetching: impl Future<Output = Result<(), SplitLoaderError>> + 'static,
    view: impl Fn() -> V + Send + 'static,
) -> AnyView {
    let (mut fetching, troubles) = (Box::pin(fetching), Troubles::get());
    let at_once = ready(&mut fetching);
    let is_fetched = RwSignal::new(at_once.is_some());
    if at_once.is_none() {
        leptos::task::spawn_local(async move {
            match fetching.await {
                Ok(()) => _ = is_fetched.try_set(true),
                Err(_) => troubles.add(Error::unfetched("shows this view", "open the view again")),
            }
        });
    }
    (move || is_fetched.get().then(|| ready(view())?.ok())).into_any()
}

fn ready<T>(future: impl Future<Output = T>) -> Option<T> {
    match std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    }
}
