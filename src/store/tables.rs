//! Rows as tab-separated text. A number has as many digits as it takes to read back the same.

use std::borrow::Cow;
use std::io::{Read, Seek};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::archive::{IN_MEMORY, Reader, Writer, damaged};
use crate::notice::Error;
use crate::progress::Pace;
use crate::spreadsheet::is_formula;

/// About so many bytes are written or read between two pauses.
const STEP: usize = 128 << 10;

/// Text of the user's, which is kept from running in a spreadsheet.
#[derive(Clone, Default, PartialEq)]
pub struct Text(pub String);

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

/// An apostrophe goes before a formula. One also goes before an apostrophe, so that reading can always take one away.
impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(text) = self;
        let is_guarded = is_formula(text) || text.starts_with('\'');
        serializer.serialize_str(&if is_guarded { Cow::from(format!("'{text}")) } else { text.into() })
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(|text| text.strip_prefix('\'').map(Self::from).unwrap_or(Self(text)))
    }
}

impl Writer {
    pub async fn add_rows<Row: Default + Serialize>(
        &mut self,
        entry: &str,
        rows: impl Iterator<Item = Row>,
        pace: &Pace,
    ) -> Result<(), Error> {
        self.add(entry, &write(header_of::<Row>(), rows, &pace.nth(0, 2)).await, &pace.nth(1, 2)).await
    }

    /// A table of numbers, each row after its gene.
    pub async fn add_by_gene<'a>(
        &mut self,
        entry: &str,
        titles: impl Iterator<Item = &'a String>,
        rows: impl Iterator<Item = (&'a str, &'a [f32])>,
        pace: &Pace,
    ) -> Result<(), Error> {
        let header = ["gene"].into_iter().chain(titles.map(String::as_str)).map(Text::from).collect();
        let bytes = write(header, rows.map(|(gene, values)| (Text::from(gene), values)), &pace.nth(0, 2)).await;
        self.add(entry, &bytes, &pace.nth(1, 2)).await
    }
}

/// What [`Writer::add_by_gene`] wrote.
pub struct ByGene {
    pub titles: Vec<String>,
    pub genes: Vec<Text>,
    /// Row by row.
    pub values: Vec<f32>,
}

impl<R: Read + Seek> Reader<R> {
    pub async fn rows<Row: DeserializeOwned>(&mut self, entry: &str, pace: &Pace) -> Result<Vec<Row>, Error> {
        let (bytes, mut rows) = (self.unpack(entry, &pace.nth(0, 2)).await?, Vec::new());
        read(&bytes, true, &pace.nth(1, 2), |row| rows.push(row)).await?;
        Ok(rows)
    }

    /// No rows, unless the manifest says that the table `is_there`.
    pub async fn rows_if<Row: DeserializeOwned>(
        &mut self,
        is_there: bool,
        entry: &str,
        pace: &Pace,
    ) -> Result<Vec<Row>, Error> {
        if is_there { self.rows(entry, pace).await } else { Ok(Vec::new()) }
    }

    pub async fn by_gene(&mut self, entry: &str, pace: &Pace) -> Result<ByGene, Error> {
        let bytes = self.unpack(entry, &pace.nth(0, 2)).await?;
        let header: Vec<Text> = reader(&bytes).headers().and_then(|row| row.deserialize(None)).map_err(damaged)?;
        let titles = header.into_iter().skip(1).map(|Text(title)| title).collect();
        let mut table = ByGene { titles, genes: Vec::new(), values: Vec::new() };
        let take = |(gene, row): (Text, Vec<f32>)| {
            table.genes.push(gene);
            table.values.extend(row);
        };
        read(&bytes, false, &pace.nth(1, 2), take).await?;
        Ok(table)
    }
}

/// The titles of a row's fields.
fn header_of<Row: Default + Serialize>() -> Vec<Text> {
    let mut writer = csv::WriterBuilder::new().delimiter(b'\t').from_writer(Vec::new());
    writer.serialize(Row::default()).expect(IN_MEMORY);
    let bytes = writer.into_inner().expect(IN_MEMORY);
    reader(&bytes).headers().expect("it has just been written").iter().map(Text::from).collect()
}

pub async fn write(header: Vec<Text>, rows: impl Iterator<Item = impl Serialize>, pace: &Pace) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().delimiter(b'\t').has_headers(false).from_writer(Vec::new());
    writer.serialize(header).expect(IN_MEMORY);
    let (total, mut paused_at) = (rows.size_hint().0, 0);
    for (done, row) in rows.enumerate() {
        writer.serialize(row).expect(IN_MEMORY);
        if writer.get_ref().len() > paused_at + STEP {
            paused_at = writer.get_ref().len();
            pace.pause(done, total).await;
        }
    }
    writer.into_inner().expect(IN_MEMORY)
}

fn reader(bytes: &[u8]) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(b'\t').from_reader(bytes)
}

/// With `by_header`, a row's fields go by the columns' titles, and otherwise by their order.
pub async fn read<T: DeserializeOwned>(
    bytes: &[u8],
    by_header: bool,
    pace: &Pace,
    mut take: impl FnMut(T),
) -> Result<(), Error> {
    let (mut reader, mut row, mut paused_at) = (reader(bytes), csv::StringRecord::new(), 0);
    let header = reader.headers().map_err(damaged)?.clone();
    while reader.read_record(&mut row).map_err(damaged)? {
        take(row.deserialize(Some(&header).filter(|_| by_header)).map_err(damaged)?);
        let done = reader.position().byte() as usize;
        if done > paused_at + STEP {
            paused_at = done;
            pace.pause(done, bytes.len()).await;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::progress::complete;

    #[test]
    fn any_name_and_number_reads_back_the_same_and_no_formula_runs() {
        let names = ["=SUM(A1)", "'quoted", "'=x", "tab\tand\nline", "\"", "007", "NA", " padded "];
        let numbers = [0.1f32, -0.0, 1e-45, f32::MAX, f32::NAN];
        let rows = || names.iter().map(|&name| (Text::from(name), numbers));
        let header = ["gene", "a", "b", "c", "d", "e"].map(Text::from).into();
        let bytes = complete(async |pace| write(header, rows(), pace).await);
        assert!(!String::from_utf8_lossy(&bytes).contains("\n=SUM"));
        let mut found = Vec::new();
        let take = |(name, values): (Text, Vec<f32>)| {
            found.push((name.0, values.iter().map(|value| value.to_bits()).collect()))
        };
        complete(async |pace| read(&bytes, false, pace, take).await).unwrap();
        assert_eq!(found, names.map(|name| (name.to_owned(), numbers.map(f32::to_bits).to_vec())));
    }
}
