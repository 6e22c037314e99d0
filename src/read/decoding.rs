//! Bytes to UTF-8, with one decoder for the whole file.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use super::Result;
use super::report::{Report, quoted};
use super::source::failure;
use crate::notice::{Error, NoticeKind};
use crate::on_demand::on_demand;
use crate::settings::{Choice, Encoding};

const BLOCK: u64 = 1 << 18;
/// How much the detector sees, from the first byte that is not ASCII.
const EVIDENCE: usize = 1 << 14;
/// Tells the detector to expect Western Europe, since a table has too few words to go by.
const WESTERN: &[u8] = b"fr";

pub enum Block {
    More,
    Last,
    /// The text stops at bytes that are no sign in its encoding.
    Faulty(Error),
}

impl Block {
    fn ending(is_last: bool) -> Self {
        if is_last { Self::Last } else { Self::More }
    }
}

pub struct Decoding {
    /// `None` while all bytes are ASCII, which reads the same in whatever is then detected.
    decoder: Option<Decoder>,
    is_chosen: bool,
    /// The first word that is not ASCII, by which the user can judge a guess.
    example: Option<String>,
}

fn standard(encoding: Encoding) -> &'static encoding_rs::Encoding {
    match encoding {
        Encoding::Utf8 => UTF_8,
        Encoding::Utf16Le => UTF_16LE,
        Encoding::Utf16Be => UTF_16BE,
        Encoding::Windows1252 => WINDOWS_1252,
        Encoding::MacRoman => MACINTOSH,
    }
}

/// Unicode has several ways to write one letter, and this gives the same for all.
pub fn in_standard_letters(text: &str) -> String {
    if text.is_ascii() {
        text.to_owned()
    } else {
        on_demand!(formats, |text: &str| -> String { text.nfkc().collect() }).expect("decoding the text has fetched it")
    }
}

impl Decoding {
    /// A decoder lets a byte-order mark overrule the encoding that it was made for.
    pub fn new(chosen: Option<Encoding>) -> Self {
        Self {
            decoder: chosen.map(|chosen| standard(chosen).new_decoder()),
            is_chosen: chosen.is_some(),
            example: None,
        }
    }

    /// Adds the next block of `source` to `text`.
    pub fn read_block(&mut self, source: &mut dyn Read, text: &mut Vec<u8>) -> Result<Block> {
        let start = text.len();
        let is_last = source.take(BLOCK).read_to_end(text).map_err(failure)? == 0;
        if self.decoder.is_none() && text[start..].is_ascii() {
            return Ok(Block::ending(is_last));
        }
        let decoding = self;
        on_demand!(formats, |decoding: &mut Decoding,
                             source: &mut dyn Read,
                             text: &mut Vec<u8>,
                             start: usize|
         -> Result<Block> { decoding.decode(source, text, start) })?
    }

    /// Decodes in place the block that `text` has from `start` on.
    fn decode(&mut self, source: &mut dyn Read, text: &mut Vec<u8>, start: usize) -> Result<Block> {
        let is_last = text.len() == start;
        let mut bytes = text.split_off(start);
        let decoder = match &mut self.decoder {
            Some(decoder) => decoder,
            None => {
                let evidence = encoding_rs::Encoding::ascii_valid_up_to(&bytes) + EVIDENCE;
                source.take(evidence.saturating_sub(bytes.len()) as u64).read_to_end(&mut bytes).map_err(failure)?;
                let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
                detector.feed(&bytes[..evidence.min(bytes.len())], bytes.len() < evidence);
                self.decoder.insert(detector.guess(Some(WESTERN), Utf8Detection::Allow).new_decoder())
            }
        };
        text.resize(
            start + decoder.max_utf8_buffer_length_without_replacement(bytes.len()).expect("a block is small"),
            0,
        );
        let (outcome, _, written) = decoder.decode_to_utf8_without_replacement(&bytes, &mut text[start..], is_last);
        text.truncate(start + written);
        if self.example.is_none() && !text[start..].is_ascii() {
            let mut words = text[start..].split(|byte| b"\t\r\n ,;\"<>".contains(byte));
            self.example = words.find(|word| !word.is_ascii()).map(|word| quoted(&String::from_utf8_lossy(word)));
        }
        Ok(match outcome {
            DecoderResult::InputEmpty => Block::ending(is_last),
            _ => Block::Faulty(Error::new(
                format!("The line is not {}, which the file is read as.", decoder.encoding().name()),
                "Set the encoding, or save the whole file as UTF-8.",
            )),
        })
    }

    pub fn report(&self, report: &mut Report) {
        let used = self.decoder.as_ref().map_or(UTF_8, Decoder::encoding);
        let word = Encoding::ALL.iter().find(|&&encoding| standard(encoding) == used);
        report.guess("encoding", word.map_or("", |word| word.word()));
        let decoded = format!("The text was decoded as {}", used.name().to_uppercase());
        match &self.example {
            _ if used == UTF_8 => {}
            Some(example) if !self.is_chosen && used.is_ascii_compatible() => report.warn(
                NoticeKind::Encoding,
                format!(
                    "{decoded}, which is a guess. If {example} is garbled, set the encoding or save the file as UTF-8."
                ),
            ),
            _ => report.info(NoticeKind::Encoding, decoded + "."),
        }
    }
}
