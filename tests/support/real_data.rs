//! Real data, which the project does not hold. A test that reads it is marked `#[ignore = "needs NETKIN_DATA"]`, and
//! `scripts/test` includes those tests if the folder is there.

use std::path::PathBuf;

/// The file or folder at `path` under `NETKIN_DATA`. The test fails if there is none.
#[track_caller]
pub fn real_data(path: &str) -> PathBuf {
    let folder = std::env::var_os("NETKIN_DATA").expect("NETKIN_DATA must name the folder of real data");
    let path = PathBuf::from(folder).join(path);
    path.canonicalize().unwrap_or_else(|failure| panic!("{}: {failure}", path.display()))
}
