//! A line as cells.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};
use memchr::memchr;

use super::limits;
use crate::settings::Separator;

/// The cells of one line, without their quotes and padding.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    text: &'a str,
    bounds: &'a [(usize, usize)],
}

impl<'a> Row<'a> {
    /// Leaves out up to `margin` empty cells at the start.
    #[inline]
    fn new(text: &'a str, bounds: &'a [(usize, usize)], margin: usize) -> Self {
        let empty = Self { text, bounds }.cells().take(margin).take_while(|cell| cell.is_empty()).count();
        Self { text, bounds: &bounds[empty..] }
    }

    pub fn len(&self) -> usize {
        self.bounds.len()
    }

    /// Empty past the row's end.
    #[inline(always)]
    pub fn cell(&self, column: usize) -> &'a str {
        self.bounds.get(column).map_or("", |&(start, end)| trimmed(&self.text[start..end]))
    }

    pub fn cells(self) -> impl DoubleEndedIterator<Item = &'a str> + ExactSizeIterator {
        (0..self.len()).map(move |column| self.cell(column))
    }

    /// How many cells there are, empty ones at the end aside.
    pub fn extent(&self) -> usize {
        self.cells().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

#[inline(always)]
fn trimmed(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] => cell,
        _ => cell.trim_matches(|sign: char| sign.is_whitespace() || sign == '\u{feff}'),
    }
}

pub struct Splitter {
    separator: u8,
    /// `None` for formats in which a quote is a sign like any other.
    quoted: Option<Box<Reader>>,
    unquoted: Vec<u8>,
    bounds: Vec<(usize, usize)>,
    /// How many empty columns stand to the left of the table.
    pub margin: usize,
}

impl Splitter {
    pub fn new(separator: Separator, quotes: bool) -> Self {
        let separator = match separator {
            Separator::Tab => b'\t',
            Separator::Semicolon => b';',
            Separator::Comma => b',',
            Separator::Space => b' ',
        };
        let reader = || Box::new(ReaderBuilder::new().delimiter(separator).terminator(Terminator::Any(b'\n')).build());
        Self { separator, quoted: quotes.then(reader), unquoted: Vec::new(), bounds: Vec::new(), margin: 0 }
    }

    /// Only where tabs separate: elsewhere a cell with the separator in it must have been quoted.
    pub fn ignore_quotes(&mut self) {
        self.quoted.take_if(|_| self.separator == b'\t');
    }

    /// `None` if a quote is still open at the line's end. Splitting stops just past the limit on columns.
    #[inline]
    pub fn split<'a>(&'a mut self, line: &'a str) -> Option<Row<'a>> {
        self.bounds.clear();
        if self.quoted.is_some() && memchr(b'"', line.as_bytes()).is_some() {
            return self.split_quoted(line);
        }
        // Runs of spaces and tabs count as one separator.
        let (separator, runs) = (self.separator, self.separator == b' ');
        let mut start = 0;
        for (place, &byte) in line.as_bytes().iter().enumerate() {
            if byte == separator || (runs && byte == b'\t') {
                if place > start || !runs {
                    self.bounds.push((start, place));
                    if self.bounds.len() > limits::COLUMNS {
                        break;
                    }
                }
                start = place + 1;
            }
        }
        if line.len() > start || !runs {
            self.bounds.push((start, line.len()));
        }
        Some(Row::new(line, &self.bounds, self.margin))
    }

    fn split_quoted(&mut self, line: &str) -> Option<Row<'_>> {
        let reader = self.quoted.as_mut()?;
        reader.reset();
        if self.unquoted.len() < line.len() + 2 {
            self.unquoted.resize(line.len() + 2, 0);
        }
        let (mut rest, mut written) = (line.as_bytes(), 0);
        while self.bounds.len() <= limits::COLUMNS {
            // Padding before an opening quote would hide the quote.
            rest = &rest[rest.iter().take_while(|&&byte| byte == b' ').count()..];
            if rest.is_empty() && (self.separator == b' ' || self.bounds.is_empty()) {
                break;
            }
            let start = written;
            let mut outcome = ReadFieldResult::InputEmpty;
            if !rest.is_empty() {
                let (result, taken, given) = reader.read_field(rest, &mut self.unquoted[written..]);
                (outcome, rest, written) = (result, &rest[taken..], written + given);
            }
            if outcome == ReadFieldResult::InputEmpty {
                outcome = reader.read_field(b"\n", &mut self.unquoted[written..]).0;
            }
            self.bounds.push((start, written));
            match outcome {
                ReadFieldResult::Field { record_end: false } => {}
                ReadFieldResult::Field { record_end: true } => break,
                _ => return None,
            }
        }
        Some(Row::new(std::str::from_utf8(&self.unquoted[..written]).ok()?, &self.bounds, self.margin))
    }
}
