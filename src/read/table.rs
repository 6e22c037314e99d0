//! Delimited text as a header and a stream of rows.

mod rows;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::Range;

use foldhash::HashMap;

use super::cells::{Row, Splitter};
use super::dialect::{self, commonest};
use super::header::{self, Line};
use super::report::{Report, quoted, some_of};
use super::text::Text;
use super::{Result, number};
use crate::kernel::Arrange;
use crate::notice::{Error, counted};
use crate::settings::{Answer, Decimal, FileOptions, Separator};

pub struct Table<'t, 'a> {
    text: &'t mut Text<'a>,
    splitter: Splitter,
    pub decimal: Option<Decimal>,
    pub has_header: bool,
    /// One for each column: the header's, or "column 1" and so on.
    pub titles: Vec<String>,
    /// The first data rows, for detection.
    pub sample: Vec<Vec<String>>,
    /// The comment at which the format ends the table.
    pub end_marker: Option<String>,
    /// The first line of data, or the header, within the head.
    start: usize,
    /// How many lines the header takes.
    header_span: usize,
    /// The lines above it that were taken for titles.
    skipped: Vec<Line>,
    /// The header as a row would repeat it.
    header_cells: Vec<String>,
    /// Many formats ask this of every column.
    are_numeric: RefCell<HashMap<usize, Option<bool>>>,
}

impl<'t, 'a> Table<'t, 'a> {
    /// Looks at the text's next lines, and consumes none.
    pub fn open(text: &'t mut Text<'a>, options: &FileOptions, report: &mut Report) -> Result<Self> {
        let above = text.line() as usize;
        let table = Self::survey(text, options, report)?;
        report.guess("skip-lines", above + table.start);
        report.guess("header", Answer::from(table.has_header));
        Ok(table)
    }

    /// For formats that say where their header is: at the next line that is no comment.
    pub fn open_at_header(text: &'t mut Text<'a>, options: &FileOptions, report: &mut Report) -> Result<Self> {
        Self::survey(text, &FileOptions { skip_lines: Some(0), header: Some(Answer::Yes), ..options.clone() }, report)
    }

    /// For formats whose columns are known by their place.
    pub fn headless(text: &'t mut Text<'a>, separator: Separator, quotes: bool) -> Self {
        let (decimal, has_header, titles, sample, end_marker, start, header_span, skipped, header_cells) =
            Default::default();
        let splitter = Splitter::new(separator, quotes);
        Self {
            text,
            splitter,
            decimal,
            has_header,
            titles,
            sample,
            end_marker,
            start,
            header_span,
            skipped,
            header_cells,
            are_numeric: RefCell::default(),
        }
    }

    fn survey(text: &'t mut Text<'a>, options: &FileOptions, report: &mut Report) -> Result<Self> {
        let head = text.head()?;
        let separator = options.separator.unwrap_or_else(|| dialect::separator(&head));
        let mut splitter = Splitter::new(separator, true);
        let mut lines = header::content_lines(&head, &mut splitter);
        let title_lines = if options.skip_lines.is_none() { header::titles(&lines, separator) } else { 0 };
        let skipped = lines.drain(..title_lines).collect();
        splitter.margin = header::cut_margin(&mut lines);
        let commented =
            header::commented(&head, &lines, &mut splitter, separator).filter(|_| options.header != Some(Answer::No));
        let Some(first) = lines.first() else {
            return Err(Error::new(
                "The file holds no rows of data.",
                "Check that it was saved or downloaded in full.",
            ));
        };
        let guessed = commented.is_some() || header::is_header(&first.cells, &lines[1..]);
        let has_header = options.header.map_or(guessed, |answer| answer == Answer::Yes);
        let start = commented.as_ref().unwrap_or(first).place;
        let header = has_header.then(|| commented.unwrap_or_else(|| lines.remove(0)));
        let (header_span, header_cells) = header.map(|line| (line.span, line.cells)).unwrap_or_default();
        let cells = lines.iter().flat_map(|line| line.cells.iter().map(String::as_str).enumerate().skip(1));
        let decimal = options.decimal.or_else(|| dialect::decimal(cells, report));
        report.guess("separator", separator);
        report.guess("decimal", decimal.unwrap_or(Decimal::Point));
        let titles = titles(&header_cells, &lines);
        let sample = lines.into_iter().map(|line| line.cells).collect();
        Ok(Self {
            text,
            splitter,
            decimal,
            has_header,
            titles,
            sample,
            end_marker: None,
            start,
            header_span,
            skipped,
            header_cells,
            are_numeric: RefCell::default(),
        })
    }

    /// For formats in which a quote is a sign like any other, unless a program has since put all names in quotes.
    pub fn ignore_quotes(&mut self) {
        let is_requoted = self.text.head().is_ok_and(|head| head.iter().any(|line| line.starts_with('"')));
        if !is_requoted {
            self.splitter.ignore_quotes();
        }
    }

    /// Reads as data the lines just above the table that were taken for titles, as far as `is_data` holds.
    pub fn take_back(&mut self, is_data: impl Fn(&[String]) -> bool, report: &mut Report) {
        self.start = self
            .skipped
            .iter()
            .rev()
            .take_while(|line| is_data(&line.cells))
            .last()
            .map_or(self.start, |line| line.place);
        report.guess("skip-lines", self.text.line() as usize + self.start);
    }

    /// Widens a table without a header by the columns that few or none of its first rows fill, and gives them.
    pub fn add_sparse_columns(&mut self, most: usize) -> Range<usize> {
        let mut lengths: Vec<_> = self.sample.iter().map(Vec::len).collect();
        lengths.arrange();
        // One long row is more likely a fault, unless it is a header in unknown words.
        let width = lengths.iter().nth_back(1).copied().max(self.sample.first().map(Vec::len)).unwrap_or(0).min(most);
        let added = self.width()..if self.has_header { 0 } else { width };
        self.titles.extend(added.clone().map(|column| format!("column {}", column + 1)));
        added
    }

    /// The rows that were taken for titles above the table, and for its header.
    pub fn rows_above(&self) -> impl Iterator<Item = &[String]> {
        self.skipped.iter().map(|line| &line.cells[..]).chain(self.has_header.then_some(&self.titles[..]))
    }

    pub fn width(&self) -> usize {
        self.titles.len()
    }

    /// The first values of a column.
    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.sample.iter().map(move |row| row.get(column).map_or("", String::as_str))
    }

    /// `None` if the first rows have no value in the column.
    pub fn is_numeric(&self, column: usize) -> Option<bool> {
        *self.are_numeric.borrow_mut().entry(column).or_insert_with(|| header::is_numeric(self.column(column)))
    }

    /// Whether a column holds measurements, and so no names.
    pub fn has_fractions(&self, column: usize) -> bool {
        let is_fraction = |cell| number::parse(cell, self.decimal).is_some_and(|value| value.fract().abs() > 0.0);
        self.is_numeric(column) == Some(true) && self.column(column).any(is_fraction)
    }

    /// Whether the first column is the row numbers that R and pandas write under a blank title.
    pub fn is_indexed(&self) -> bool {
        let numbers: Option<BTreeSet<u64>> = self.column(0).map(|cell| cell.parse().ok()).collect();
        let is_untitled = self.has_header && ["column 1", "Unnamed: 0"].contains(&self.titles[0].as_str());
        self.width() > 2 && is_untitled && numbers.is_some_and(|numbers| numbers.len() == self.sample.len())
    }

    /// The column with this title, letter case aside.
    pub fn find(&self, title: &str) -> Option<usize> {
        self.titles.iter().position(|own| own.eq_ignore_ascii_case(title))
    }

    /// The column that the user chose, if any.
    pub fn chosen(&self, choice: &Option<String>) -> Result<Option<usize>> {
        choice.as_deref().map(|choice| find_column(&self.titles, choice)).transpose()
    }
}

fn titles(header: &[String], lines: &[Line]) -> Vec<String> {
    let usual = commonest(lines.iter().map(Line::extent)).unwrap_or(0);
    let mut titles = header[..header::extent(header)].to_vec();
    if header.is_empty() {
        // The widest rows count, unless they are so few that they look like a fault.
        let is_common = |width: &usize| lines.iter().filter(|line| line.extent() >= *width).count() * 10 > lines.len();
        let widest = lines.iter().map(|line| line.extent()).filter(|&width| width > usual).filter(is_common).max();
        titles.resize(widest.unwrap_or(usual), String::new());
    } else if lines.iter().filter(|line| line.extent() == titles.len() + 1).count() * 2 > lines.len()
        && commonest(lines.iter().map(|line| line.cells.len())) != Some(header.len())
    {
        // R leaves out the title of the row names.
        titles.insert(0, String::new());
    } else if usual > titles.len() {
        titles.resize(usual.min(header.len()), String::new());
    }
    for (place, title) in titles.iter_mut().enumerate().filter(|(_, title)| title.is_empty()) {
        *title = format!("column {}", place + 1);
    }
    titles
}

/// A column by its title, or else by its number from 1.
pub fn find_column(titles: &[String], choice: &str) -> Result<usize> {
    let by_number = || {
        choice
            .trim_start_matches('#')
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=titles.len()).contains(number))
            .map(|number| number - 1)
    };
    (titles.iter().position(|title| title == choice))
        .or_else(|| titles.iter().position(|title| title.eq_ignore_ascii_case(choice)))
        .or_else(by_number)
        .ok_or_else(|| {
            Error::new(
                format!("There is no column {}.", quoted(choice)),
                format!("Choose among {}.", some_of(titles, 20)),
            )
        })
}

/// Refuses a row with values to the right of the last column, or with fewer than `least` cells.
#[inline]
pub fn check_width(row: Row, least: usize, width: usize) -> Result<()> {
    if row.len() >= least && (row.len() <= width || row.extent() <= width) {
        return Ok(());
    }
    let remedy = if row.len() < least {
        "Complete or remove the row; the file may have been cut short."
    } else {
        "Look for a separator within a name or a number, and put that cell in double quotes."
    };
    let cells = counted(if row.len() < least { row.len() } else { row.extent() }, "cell");
    Err(Error::new(
        format!(
            "The row of {} has {cells}, but the table has {}.",
            quoted(row.cell(0)),
            counted(if width == usize::MAX { least } else { width }, "column")
        ),
        remedy,
    ))
}
