//! Cells as numbers.

use super::Result;
use super::report::quoted;
use crate::notice::Error;
use crate::settings::Decimal;

/// The ways in which R, pandas, GEO, Excel and the databases write "no value".
pub fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 14] =
        ["", "na", "nan", "null", "n/a", "#n/a", "<na>", "none", "-", "--", "---", ".", "#num!", "#div/0!"];
    !cell.as_bytes().first().is_some_and(u8::is_ascii_digit) && WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// NaN for a missing value, `None` for text. With no known decimal mark, both are taken.
#[inline]
pub fn parse(cell: &str, decimal: Option<Decimal>) -> Option<f64> {
    match cell.parse() {
        Ok(number) if decimal != Some(Decimal::Comma) || !cell.contains('.') || cell.contains(['e', 'E']) => {
            Some(number)
        }
        _ => parse_unusual(cell, decimal),
    }
}

fn parse_unusual(cell: &str, decimal: Option<Decimal>) -> Option<f64> {
    if is_missing(cell) {
        return Some(f64::NAN);
    }
    if !cell.starts_with(|sign: char| sign.is_ascii_digit() || "+-−,".contains(sign)) {
        return None;
    }
    // Spreadsheets also write percentages, and group thousands with spaces or apostrophes.
    if let Some(number) = cell.strip_suffix('%').map(str::trim_end).filter(|number| !number.contains('%')) {
        return parse(number, decimal);
    }
    if let Some(gap) = ['\u{a0}', '\u{202f}', '\'', '’'].into_iter().find(|&gap| cell.contains(gap)) {
        let is_sound = is_grouped(cell, gap, if cell.contains(',') { ',' } else { '.' });
        return is_sound.then(|| parse(&cell.replace(gap, ""), decimal))?;
    }
    let (mark, grouping) = if decimal == Some(Decimal::Point) { ('.', ',') } else { (',', '.') };
    if cell.contains(grouping) && !is_grouped(cell, grouping, mark) {
        return None;
    }
    let plain = |sign| match sign {
        '−' => '-',
        sign if sign == mark => '.',
        sign => sign,
    };
    cell.chars().filter(|&sign| sign != grouping).map(plain).collect::<String>().parse().ok()
}

/// Whether the cell is written like `1,234,567.8`.
pub fn is_grouped(cell: &str, grouping: char, mark: char) -> bool {
    let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, ""));
    let mut groups = whole.trim_start_matches(['-', '−']).split(grouping);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first =
        groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0') && digits(first));
    first && whole.contains(grouping) && digits(fraction) && groups.all(|group| group.len() == 3 && digits(group))
}

/// Whether the cell holds a number, with either decimal mark.
pub fn is_number(cell: &str) -> bool {
    parse(cell, None).or_else(|| parse(cell, Some(Decimal::Point))).is_some_and(|number| !number.is_nan())
}

#[inline]
pub fn require(cell: &str, decimal: Option<Decimal>, column: &str) -> Result<f64> {
    parse(cell, decimal).ok_or_else(|| refusal(cell, column))
}

#[cold]
pub fn refusal(cell: &str, column: &str) -> Error {
    let remedy = if is_number(cell) {
        "The file mixes decimal points and commas: use one of them throughout."
    } else {
        "Correct it, or write NA if the value is missing."
    };
    Error::new(format!("{} in column {} is not a number.", quoted(cell), quoted(column)), remedy)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_as_spreadsheets_write_them() {
        let (point, comma) = (Some(Decimal::Point), Some(Decimal::Comma));
        let cases = [
            ("1,234.5", point, 1234.5),
            ("1.234,5", comma, 1234.5),
            ("1\u{a0}234,5", comma, 1234.5),
            ("1'234.5", point, 1234.5),
            ("−2,5E-1", comma, -0.25),
            ("2.5e-1", comma, 0.25),
            ("77.5 %", point, 77.5),
        ];
        for (cell, decimal, value) in cases {
            assert_eq!(parse(cell, decimal), Some(value), "{cell}");
        }
        for (cell, decimal) in [("3,5", point), ("3.5", comma), ("1.2.3", point), ("5'UTR", point), ("5%%", point)] {
            assert_eq!(parse(cell, decimal), None, "{cell}");
        }
    }
}
