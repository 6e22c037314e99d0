//! The page's one worker, for any component that has an order for it.

use leptos::prelude::*;

use crate::client::Client;
use netkin::protocol::RequestId;

#[derive(Clone, Copy)]
pub struct Worker(StoredValue<Client, LocalStorage>);

impl Worker {
    pub fn provide() {
        provide_context(Self(StoredValue::new_local(Client::start())));
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn client(self) -> Client {
        self.0.get_value()
    }

    /// Cancels the request that `holder` names, if it is still under way.
    pub fn withdraw(self, holder: StoredValue<Option<RequestId>>) {
        if let Some(request) = holder.write_value().take() {
            self.client().cancel(request);
        }
    }
}
