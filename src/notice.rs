//! What the user is told: notices on the way, and errors that stop the work.

mod kind;

use std::fmt;

use serde::{Deserialize, Serialize};

#[doc(hidden)]
pub use kind::NoticeKind;

/// How much attention a [`Notice`] deserves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Level {
    /// Accounts for something that was chosen, merged or left out.
    Info,
    /// The result may mislead unless the user knows this.
    Warning,
}

/// Something that Netkin chose, changed or left out, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Notice {
    /// How much attention it deserves.
    pub level: Level,
    /// The file that it is about, if any.
    pub file: Option<String>,
    /// Whole sentences.
    pub text: String,
    #[doc(hidden)]
    #[serde(default)]
    pub kind: NoticeKind,
}

impl Notice {
    pub(crate) fn info(kind: NoticeKind, text: impl Into<String>) -> Self {
        Self { level: Level::Info, file: None, text: text.into(), kind }
    }

    pub(crate) fn warning(kind: NoticeKind, text: impl Into<String>) -> Self {
        Self { level: Level::Warning, file: None, text: text.into(), kind }
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        Self { file: Some(file.to_owned()), ..self }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) => write!(out, "{file}: {}", self.text),
            None => out.write_str(&self.text),
        }
    }
}

/// Why the work cannot go on, and what the user can do about it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Error {
    /// The file at fault, if any.
    pub file: Option<String>,
    /// The line at fault, counted from 1.
    pub line: Option<u64>,
    /// What is wrong, with the offending value.
    pub cause: String,
    /// A way forward.
    pub remedy: String,
    #[serde(default)]
    pub(crate) pointers: Option<Box<Pointers>>,
}

/// What an error's words point to. Roles go by their words, and `settings` gives them their type.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Pointers {
    pub refused_role: Option<String>,
    pub fitting_roles: Vec<String>,
    pub setting: Option<Setting>,
    pub is_mismatch: bool,
    pub wants_name_map: bool,
}

/// A reading option or a setting of the run, and a value for it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Setting {
    pub name: String,
    pub value: String,
}

impl Error {
    /// Both arguments are whole sentences.
    #[doc(hidden)]
    pub fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { file: None, line: None, cause: cause.into(), remedy: remedy.into(), pointers: None }
    }

    /// For a part of the page that does `job`, and is fetched on demand.
    #[doc(hidden)]
    pub fn unfetched(job: &str, retry: &str) -> Self {
        Self::new(
            format!("The part of Netkin that {job} could not be fetched. It comes from this site when first needed."),
            format!("Check the connection and {retry}, or reload the page."),
        )
    }

    #[doc(hidden)]
    pub fn in_file(self, file: &str) -> Self {
        Self { file: Some(file.to_owned()), ..self }
    }

    pub(crate) fn at_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(out, "{file}, line {line}: ")?,
            (Some(file), None) => write!(out, "{file}: ")?,
            (None, Some(line)) => write!(out, "Line {line}: ")?,
            (None, None) => {}
        }
        write!(out, "{} {}", self.cause, self.remedy)
    }
}

impl std::error::Error for Error {}

/// `17020` as `17,020`.
pub fn thousands(count: usize) -> String {
    let digits = count.to_string();
    let mut text = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if place > 0 && (digits.len() - place).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// With a true minus sign and grouped thousands, and never as `−0.0`.
pub fn decimal(value: f64, places: usize) -> String {
    let digits = format!("{:.places$}", value.abs());
    let sign = if value < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit)) { "−" } else { "" };
    let (whole, rest) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    format!("{sign}{}{rest}", whole.parse().map_or_else(|_| whole.to_owned(), thousands))
}

/// In whole percent, or below one percent in tenths.
pub fn percent(share: f64) -> String {
    format!("{}%", decimal(100.0 * share, usize::from(share > 0.0 && share < 0.0095)))
}

/// To two significant digits, for values whose size depends on the data.
pub fn significant(value: f64) -> String {
    let places = if value == 0.0 { 0.0 } else { 1.0 - libm::log10(value.abs()).floor() };
    let unit = libm::pow(10.0, -places);
    decimal((value / unit).round() * unit, places.clamp(0.0, 8.0) as usize)
}

/// In percent. It never rounds a part up to the whole, or down to nothing.
pub fn part_of(part: usize, whole: usize) -> String {
    match 100.0 * part as f64 / whole.max(1) as f64 {
        share if part > 0 && share < 1.0 => "<1%".to_owned(),
        share if part < whole && share > 99.0 => ">99%".to_owned(),
        share => format!("{share:.0}%"),
    }
}

/// `1 gene` or `2,065 genes`, for nouns with a regular plural.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", thousands(count), if count == 1 { "" } else { "s" })
}

/// "a, b and c"
pub fn joined_by_and(names: &[impl AsRef<str>]) -> String {
    match &names.iter().map(AsRef::as_ref).collect::<Vec<_>>()[..] {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        few => few.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_read_as_in_prose() {
        assert_eq!(counted(1, "gene"), "1 gene");
        assert_eq!(counted(999, "gene"), "999 genes");
        assert_eq!(counted(1_234_567, "row"), "1,234,567 rows");
    }

    #[test]
    fn an_error_names_file_line_cause_and_remedy() {
        let error = Error::new("\"x\" is not a number.", "Correct it.").in_file("a.tsv").at_line(7);
        assert_eq!(error.to_string(), "a.tsv, line 7: \"x\" is not a number. Correct it.");
    }
}
