//! A file that passes between page and engine.

#[cfg(target_arch = "wasm32")]
mod file_reader;

use serde::{Deserialize, Serialize};

use crate::read::Source;

/// The browser holds the bytes. In the page's own memory, which never shrinks, a project could take a gigabyte.
#[cfg(target_arch = "wasm32")]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parcel(#[serde(with = "super::wire::attachment")] pub web_sys::File);

#[cfg(target_arch = "wasm32")]
impl Parcel {
    pub fn new(name: &str, bytes: &[u8]) -> Self {
        let parts = js_sys::Array::of1(&js_sys::Uint8Array::from(bytes));
        Self(web_sys::File::new_with_u8_array_sequence(&parts, name).expect("any bytes make a file"))
    }

    pub fn name(&self) -> String {
        self.0.name()
    }

    /// Only a worker can read it.
    pub fn into_source(self) -> Box<dyn Source + Send> {
        Box::new(file_reader::FileReader::new(self.0))
    }
}

#[cfg(not(target_arch = "wasm32"))]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parcel {
    pub name: String,
    pub bytes: Vec<u8>,
}

#[cfg(not(target_arch = "wasm32"))]
impl Parcel {
    pub fn new(name: &str, bytes: &[u8]) -> Self {
        Self { name: name.to_owned(), bytes: bytes.to_vec() }
    }

    pub fn name(&self) -> String {
        self.name.clone()
    }

    pub fn into_source(self) -> Box<dyn Source + Send> {
        Box::new(std::io::Cursor::new(self.bytes))
    }
}
