//! Settings that take one of a few words, spelled alike in flags, forms and files.

/// An enum whose variants each have one word.
pub trait Choice: Copy + 'static {
    const ALL: &'static [Self];

    fn word(self) -> &'static str;
}

/// A word that is not among a setting's choices.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("\"{given}\" is not a choice here; use {expected}")]
pub struct UnknownChoice {
    pub(super) given: String,
    pub(super) expected: String,
}

pub(crate) fn parse<T: Choice>(word: &str) -> Result<T, UnknownChoice> {
    T::ALL.iter().copied().find(|choice| choice.word() == word).ok_or_else(|| UnknownChoice {
        given: word.to_owned(),
        expected: T::ALL.iter().map(|choice| choice.word()).collect::<Vec<_>>().join(" or "),
    })
}

/// Declares an enum with [`Choice`], `FromStr`, `Display` and serde, all on the same words.
macro_rules! choices {
    ($(#[$about:meta])* $name:ident { $($(#[$help:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
        pub enum $name {
            $($(#[$help])* #[serde(rename = $word)] $variant,)+
        }

        impl $crate::settings::Choice for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn word(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::settings::UnknownChoice;

            fn from_str(word: &str) -> Result<Self, Self::Err> {
                $crate::settings::choice::parse(word)
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.write_str($crate::settings::Choice::word(*self))
            }
        }
    };
}
pub(crate) use choices;
