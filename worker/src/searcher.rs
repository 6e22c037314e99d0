//! Searches the species' proteins. The page ends the worker when it has answered, or to cancel it.

use std::rc::Rc;

use js_sys::{Date, Promise};
use netkin::engine::search_proteins;
use netkin::progress::Stepper;
use netkin::progress::helpers::Helpers;
use netkin::protocol::errand::{Errand, Search};
use netkin::protocol::{Exchange, Reply, wire};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{MessageChannel, MessageEvent};

/// Two proteomes of 25,000 genes get three helpers, which keeps the whole search within a gibibyte.
const MOST_COPIED: usize = 150 << 20;

/// How many milliseconds the search works before it lets in a helper that wants its next part.
const SLICE: f64 = 3.0;

pub fn serve() {
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(|event| spawn_local(receive(event)));
    wire::listen(on_message.into_js_value().unchecked_ref());
}

async fn receive(event: MessageEvent) {
    let Some((id, Errand::Search(order))) = wire::unpack(&event.data()) else {
        unreachable!("the page is of this build")
    };
    let mut search = Stepper::new(async |pace| search_proteins(*order, &pace).await);
    search.enlist(Rc::new(Helpers::copying(MOST_COPIED)));
    let (wake, mut last_report) = (MessageChannel::new().expect("a worker can make a channel"), 0.0);
    let hits = loop {
        let start = Date::now();
        if let Some(hits) = search.step_while(|| (0.0..SLICE).contains(&(Date::now() - start))) {
            break hits;
        }
        if !(0.0..wire::REPORT_INTERVAL).contains(&(start - last_report)) {
            last_report = start;
            wire::reply(id, &Reply::Progress(search.progress()));
        }
        // A message to oneself queues behind the helpers', and unlike a timer it is not slowed in a background tab.
        let woken = Promise::new(&mut |resolve, _| wake.port1().set_onmessage(Some(&resolve)));
        wake.port2().post_message(&JsValue::NULL).expect("null can be cloned");
        _ = JsFuture::from(woken).await;
    };
    wire::reply(id, &Reply::Ended(hits.map(Search::answered)));
}
