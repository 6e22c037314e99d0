//! Finds where a table starts below its titles and comments, and whether its first row is a header.

use super::cells::Splitter;
use super::dialect::{commonest, is_comment};
use super::number::{is_missing, is_number};
use crate::settings::Separator;

/// Words of which column titles are made, and gene names are not.
#[rustfmt::skip]
const TITLE_WORDS: &[&str] = &[
    "accession", "alias", "bait", "condition", "description", "ensembl", "entrez", "feature", "from", "gene", "geneid",
    "genes", "group", "homolog", "human", "id", "identifier", "interactor", "locus", "mouse", "name", "names", "node",
    "nodes", "ortholog", "orthogroup", "orthologs", "orthologue", "partner", "prey", "probe", "probeset", "protein",
    "query", "regulator", "sample", "samples", "score", "source", "species", "subject", "symbol", "target", "term",
    "tissue", "transcript", "uniprot", "weight",
];
/// Titles of the first two columns that are made of no such words.
const TITLE_PAIRS: [[&str; 2]; 6] =
    [["a", "b"], ["v1", "v2"], ["x1", "x2"], ["hog", "og"], ["qseqid", "sseqid"], ["0", "1"]];

/// A quoted cell may run over so many lines.
pub const LINES_OF_A_CELL: usize = 20;

/// A title's words in lower case: `fromNode`, `from_node` and `From node 1` all give `from` and `node`.
pub fn words(title: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_small = false;
    for sign in title.chars() {
        if after_small && sign.is_uppercase() {
            spaced.push(' ');
        }
        after_small = sign.is_lowercase();
        spaced.extend(sign.to_lowercase());
    }
    spaced.split(|sign: char| !sign.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

pub fn has_word(title: &str, wanted: &[&str]) -> bool {
    words(title).iter().any(|word| wanted.contains(&word.as_str()))
}

/// A row that is neither empty nor a comment.
pub struct Line {
    /// Counted from 0 within the head.
    pub place: usize,
    /// More than 1 if a quoted cell has line breaks.
    pub span: usize,
    pub cells: Vec<String>,
}

/// The number of cells up to the last that is filled.
pub fn extent(cells: &[String]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

impl Line {
    pub fn extent(&self) -> usize {
        extent(&self.cells)
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    fn has_numbers(&self) -> bool {
        self.cells.iter().skip(1).any(|cell| is_number(cell))
    }
}

/// The row that starts at `place`. A quote that is never closed counts as a plain sign here.
fn line_at(head: &[&str], place: usize, splitter: &mut Splitter) -> Line {
    let mut cells = |text: &str| splitter.split(text).map(|row| row.cells().map(str::to_owned).collect());
    let spans = 1..=LINES_OF_A_CELL.min(head.len() - place);
    let closed = spans.into_iter().find_map(|span| Some((span, cells(&head[place..place + span].join(" "))?)));
    let (span, cells) = closed.unwrap_or_else(|| (1, cells(&head[place].replace('"', "'")).unwrap_or_default()));
    Line { place, span, cells }
}

pub fn content_lines(head: &[&str], splitter: &mut Splitter) -> Vec<Line> {
    const MOST_CELLS: usize = 400_000;
    let (mut lines, mut cells, mut place) = (Vec::new(), 0, 0);
    while place < head.len() && cells <= MOST_CELLS * if lines.len() < 8 { 4 } else { 1 } {
        if is_comment(head[place]) {
            place += 1;
            continue;
        }
        let line = line_at(head, place, splitter);
        place += line.span;
        cells += line.cells.len();
        lines.extend(Some(line).filter(|line| line.filled() > 0));
    }
    lines
}

/// How many of the first lines are titles above the table.
pub fn titles(lines: &[Line], separator: Separator) -> usize {
    const MOST: usize = 30;
    let width = commonest(lines.iter().map(|line| line.cells.len())).unwrap_or(0);
    let filled = commonest(lines.iter().map(Line::filled)).unwrap_or(0);
    let is_title = |&place: &usize| {
        let (line, below) = (&lines[place], &lines[place + 1..]);
        let is_spaced = |cell: &str| cell.contains(' ');
        let is_sentence = line.cells[0].split(' ').count() > 2
            && column(below, 0).filter(|cell| is_spaced(cell)).count() * 4 < below.len().min(50);
        match separator {
            _ if line.filled() == 1 => width > 1 && (filled > 1 || line.cells.len() == 1 || is_spaced(&line.cells[0])),
            Separator::Space if line.cells.len() > width => !line.cells[1..].iter().all(|cell| is_number(cell)),
            Separator::Space => line.cells.len() + 1 < width,
            _ if is_sentence && line.filled() == 2 => !has_titles(&line.cells, below),
            // A row with a blank partner is short too, but starts like the rows below it.
            _ => {
                line.filled() * 2 < filled
                    && line.cells.len() != width - 1
                    && (line.cells.len() != width
                        || line.cells.iter().any(|cell| is_spaced(cell))
                        || !line.has_numbers())
            }
        }
    };
    let plain = (0..MOST.min(lines.len().saturating_sub(1))).take_while(is_title).count();
    // A title may happen to split into as many cells as a row. It shows by the header below it.
    let later = (plain + 1..lines.len().min(plain + 3)).find(|&place| {
        let (header, below) = (&lines[place], &lines[place + 1..]);
        let is_prose = |line: &Line| !line.has_numbers() && !has_titles(&line.cells, below);
        lines[plain..place].iter().all(is_prose)
            && !header.has_numbers()
            && !below.is_empty()
            && is_header(&header.cells, below)
    });
    later.unwrap_or(plain)
}

/// Takes off the empty columns to the left of the table, and says how many there were.
pub fn cut_margin(lines: &mut [Line]) -> usize {
    let margin =
        lines.iter().map(|line| line.cells.iter().take_while(|cell| cell.is_empty()).count()).min().unwrap_or(0);
    lines.iter_mut().for_each(|line| drop(line.cells.drain(..margin)));
    margin
}

/// The header that formats such as BioGRID's write as their last comment.
pub fn commented(head: &[&str], lines: &[Line], splitter: &mut Splitter, separator: Separator) -> Option<Line> {
    let first = lines.first()?;
    let place = head[..first.place].iter().rposition(|line| !line.trim().is_empty())?;
    let mut line = line_at(head, place, splitter);
    let title = line.cells.first_mut()?;
    *title = title.strip_prefix('#')?.trim_start().to_owned();
    if separator == Separator::Space && line.cells[0].is_empty() {
        line.cells.remove(0);
    }
    let fits = line.filled() > 1 && line.cells.len() == first.cells.len() && !line.has_numbers();
    let is_plain = || {
        !matches!(separator, Separator::Space | Separator::Comma)
            || line.cells.len() > 8
            || has_titles(&line.cells, lines)
    };
    (fits && is_plain() && !is_header(&first.cells, &lines[1..])).then_some(line)
}

/// Whether nearly all values of a column are numbers. `None` if it has no values.
pub fn is_numeric<'a>(cells: impl Iterator<Item = &'a str>) -> Option<bool> {
    let (mut numbers, mut values) = (0, 0);
    for cell in cells.filter(|cell| !is_missing(cell)) {
        values += 1;
        numbers += usize::from(is_number(cell));
    }
    (values > 0).then_some(numbers * 3 >= values * 2)
}

fn column(lines: &[Line], column: usize) -> impl Iterator<Item = &str> {
    lines.iter().take(50).filter_map(move |line| line.cells.get(column)).map(String::as_str)
}

pub fn is_header(first: &[String], below: &[Line]) -> bool {
    let over_numbers = |(place, cell): (usize, &String)| {
        !is_missing(cell)
            && !is_number(cell)
            && column(below, place).next().is_some()
            && column(below, place).all(|cell| is_number(cell) || is_missing(cell) || place > 1)
            && is_numeric(column(below, place)) == Some(true)
    };
    let width = commonest(below.iter().map(|line| line.cells.len())).unwrap_or(first.len());
    let blank_corner = first[0].is_empty() && column(below, 0).all(|cell| !cell.is_empty());
    let is_numbered = || !first.iter().any(|cell| is_number(cell)) && column(below, 0).all(is_number);
    let one_short = first.len() + 1 == width && (width > 3 || is_numbered());
    let counts_up = |cells: &[String]| {
        let times: Option<Vec<u32>> = cells[1..].iter().map(|cell| cell.parse().ok()).collect();
        times.is_some_and(|times| times.len() > 5 && times.is_sorted_by(|x, y| x < y))
    };
    let has_times = counts_up(first) && !below.iter().take(20).any(|line| counts_up(&line.cells));
    let over_accessions = |(place, cell): (usize, &String)| {
        let digits = |cell: &str| cell.bytes().filter(u8::is_ascii_digit).count();
        let filled = || column(below, place).filter(|cell| !cell.is_empty());
        let is_accession = |cell: &str| digits(cell) >= 5 && !is_number(cell);
        !is_missing(cell) && digits(cell) == 0 && filled().count() >= 3 && filled().all(is_accession)
    };
    let stands_over = first.iter().enumerate().any(|title| over_numbers(title) || over_accessions(title));
    has_times || blank_corner || one_short || stands_over || has_titles(first, below)
}

/// Whether a row's first cells are worded like titles, and those below are not: `gene1` may be either.
fn has_titles(row: &[String], below: &[Line]) -> bool {
    let first_two = &row[..row.len().min(2)];
    let others = || below.iter().filter(|line| line.cells != row).flat_map(|line| line.cells.iter().take(2));
    // ID2 and Id2 are genes.
    let is_gene = |cell: &str| ["ID", "Id"].iter().any(|start| cell.strip_prefix(start).is_some_and(is_number));
    let is_title = |cell: &str| has_word(cell, TITLE_WORDS) && !is_gene(cell);
    // `sample` is a title even above `sample_1` and `sample_2`.
    let is_bare = |cell: &str| {
        !cell.contains(char::is_numeric) && words(cell).iter().all(|word| TITLE_WORDS.contains(&word.as_str()))
    };
    let stands_out = |place: usize| {
        let is_alike = |other: &str| is_title(other) && (is_bare(other) || !is_bare(&row[place]));
        let alike = column(below, place).filter(|other| is_alike(other) && *other != row[place]).count();
        is_title(&row[place]) && alike * 4 <= column(below, place).count() && others().all(|other| *other != row[place])
    };
    let is_sentence =
        !first_two.iter().all(|cell| is_title(cell)) && first_two.iter().any(|cell| cell.split(' ').count() > 3);
    let is_pair = |pair: &[&str; 2]| row.len() > 1 && (0..2).all(|place| row[place].eq_ignore_ascii_case(pair[place]));
    let is_unlike = |other: &String| {
        !first_two.contains(other) && (other.len() > 2 || other.is_empty()) && !(is_number(other) && is_number(&row[0]))
    };
    let has_pair = TITLE_PAIRS.iter().any(is_pair) && !below.is_empty() && others().all(is_unlike);
    ((0..first_two.len()).any(stands_out) && !is_sentence) || has_pair
}

/// Words in the title of a column of groups, the surest first. SDRF has "organism part".
pub const GROUP_WORDS: &[&str] = &["group", "tissue", "organ", "part", "condition", "treatment", "type"];

/// What R makes of a name that it takes for a column's title: `HLA.A` of `HLA-A`, and `X7157` of `7157`.
pub fn as_r_writes(name: &str) -> String {
    let start = if name.starts_with(|sign: char| sign.is_ascii_digit()) { "X" } else { "" };
    start.to_owned() + &name.replace(|sign: char| !sign.is_alphanumeric() && sign != '_', ".")
}

/// Whether the user's `pattern`, in which `*` stands for any text, is `title`.
pub fn fits_pattern(pattern: &str, title: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == title };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = title.strip_prefix(start).and_then(|title| title.strip_suffix(end));
    between
        .and_then(|between| middle.split('*').try_fold(between, |rest, part| Some(rest.split_once(part)?.1)))
        .is_some()
}
