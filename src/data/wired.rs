//! A network as it is aligned.

use std::sync::Arc;

use super::{Names, Network, Wiring};
use crate::progress::Pace;
use crate::settings::Correlation;

#[derive(Debug)]
pub struct WiredNetwork {
    pub network: Arc<Network>,
    /// It follows from the network, and is never stored.
    pub wiring: Wiring,
}

impl WiredNetwork {
    /// A comparison and its models all share the one copy.
    pub async fn new(network: Arc<Network>, correlation: Correlation, pace: &Pace) -> Arc<Self> {
        Arc::new(Self { wiring: Wiring::new(&network, correlation, pace).await, network })
    }

    pub fn genes(&self) -> &Names {
        self.network.names()
    }

    pub fn size(&self) -> usize {
        self.network.size()
    }
}
