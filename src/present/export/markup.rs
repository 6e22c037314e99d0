//! Users' text in XML and HTML.

/// Control characters and the two non-characters, which XML cannot hold, become spaces.
pub(super) fn printable(text: &str) -> String {
    text.replace(is_unprintable, " ")
}

/// The same for a whole document, whose lines stay apart.
pub fn printable_lines(markup: &str) -> String {
    markup.replace(|letter| letter != '\n' && is_unprintable(letter), " ")
}

fn is_unprintable(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}')
}

pub fn escaped(text: &str) -> String {
    quick_xml::escape::escape(printable(text)).into_owned()
}
