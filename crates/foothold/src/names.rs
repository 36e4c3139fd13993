//! Enums that have one fixed name in flags, links and JSON, and how names are compared.

use std::borrow::Cow;

/// Declares an enum with `ALL`, `name`, `Display`, `FromStr` and serde support from one list.
macro_rules! named_enum {
    ($(#[$meta:meta])* $name:ident, $what:literal {
        $($(#[$variant_meta:meta])* $variant:ident = $text:literal,)+
    }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[derive(serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_meta])* #[serde(rename = $text)] $variant,)+
        }

        impl $name {
            /// Every value, in the order the manual lists them.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name used in flags, links and JSON.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $text),+ }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::error::Error;

            fn from_str(text: &str) -> $crate::error::Result<Self> {
                let found = Self::ALL.iter().find(|v| v.name().eq_ignore_ascii_case(text.trim()));
                found.copied().ok_or_else(|| $crate::names::unknown($what, text, &[$($text),+]))
            }
        }
    };
}
pub(crate) use named_enum;

/// An id as it is compared: an accent is the same whether it was saved with its letter or after it.
#[cfg(feature = "files")]
pub(crate) fn canonical(id: &str) -> Cow<'_, str> {
    use unicode_normalization::UnicodeNormalization;
    if id.is_ascii() { id.into() } else { id.nfc().collect() }
}

/// Ids that come from no file are compared as they are.
#[cfg(not(feature = "files"))]
pub(crate) fn canonical(id: &str) -> Cow<'_, str> {
    id.into()
}

pub(crate) fn unknown(what: &str, text: &str, names: &[&str]) -> crate::error::Error {
    let text = crate::error::excerpt(text);
    crate::error::Error::new(format!("unknown {what} \"{text}\": choose from {}", names.join(", ")))
}
