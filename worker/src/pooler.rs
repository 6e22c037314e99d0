//! Pools one file of cells. The page ends the worker when it has answered, or to cancel it.

use js_sys::Date;
use netkin::engine::pool;
use netkin::protocol::errand::{Errand, Pool};
use netkin::protocol::{Exchange, Reply, wire};
use wasm_bindgen::prelude::*;
use web_sys::MessageEvent;

pub fn serve() {
    wire::listen(Closure::<dyn Fn(MessageEvent)>::new(receive).into_js_value().unchecked_ref());
}

fn receive(event: MessageEvent) {
    let Some((id, Errand::Pool(order))) = wire::unpack(&event.data()) else {
        unreachable!("the page is of this build")
    };
    let mut last_report = 0.0;
    let pooled = pool(*order, &mut |progress| {
        if !(0.0..wire::REPORT_INTERVAL).contains(&(Date::now() - last_report)) {
            last_report = Date::now();
            wire::reply(id, &Reply::Progress(progress));
        }
    });
    wire::reply(id, &Reply::Ended(pooled.map(Pool::answered)));
}
