//! A small run that nobody sees, while the user looks for files.
//!
//! Browsers compile WebAssembly when it is first called, and optimise it only once it has run for a while. That would
//! otherwise be a large part of the first result's time.

use super::{example, making, result};
use crate::notice::Error;
use crate::progress::Pace;
use crate::protocol::ExampleKind;
use crate::session::Plan;

pub async fn warm_up(pace: &Pace) -> Result<(), Error> {
    // A request that is already on its way ends the warm-up before it has cost anything.
    pace.pause(0, 1).await;
    let files = example::simulated(ExampleKind::Tables)?.files;
    result::outcome(&making::run_anew(files, Plan::default(), pace).await?);
    Ok(())
}
