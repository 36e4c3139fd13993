//! The one table of the settings' keys, which links, flags and studies share, and each value as text.

use std::fmt::Display;
use std::str::FromStr;

use super::fields::Settings;
use super::method::{BucketOrder, Engine, KernelSettings, Method};
use crate::error::{Error, Result, excerpt};
use crate::model::choice::{Outside, Rule};
use crate::names::unknown;

/// A row of the table: a key, the format version that first had it, and its field.
type KeyedField<'a> = (&'static str, u32, &'a mut dyn AsText);

impl Settings {
    /// Every field is named here, so a new one doesn't compile until it has a key. Links keep this order.
    fn table(&mut self) -> Vec<KeyedField<'_>> {
        let Self {
            p,
            r,
            rule,
            exclusive,
            swap,
            require,
            forbid,
            outside,
            size_power,
            plans,
            method,
            engine,
            seed,
            time_limit,
            gap,
            threads,
            max_iterations,
            kernel: KernelSettings { size, bucket_size, buckets, drop_after, order },
        } = self;
        vec![
            ("p", 1, p),
            ("r", 1, r),
            ("rule", 1, rule),
            ("exclusive", 2, exclusive),
            ("swap", 2, swap),
            ("require", 3, require),
            ("forbid", 3, forbid),
            ("outside", 3, outside),
            ("size-power", 3, size_power),
            ("plans", 3, plans),
            ("method", 1, method),
            ("seed", 1, seed),
            ("engine", 1, engine),
            ("time-limit", 1, time_limit),
            ("gap", 4, gap),
            ("threads", 1, threads),
            ("max-iterations", 1, max_iterations),
            ("kernel-size", 1, size),
            ("bucket-size", 1, bucket_size),
            ("buckets", 1, buckets),
            ("drop-after", 1, drop_after),
            ("bucket-order", 1, order),
        ]
    }

    /// Every setting's key: its name in a link, and after the dashes of its flag.
    pub fn keys() -> Vec<&'static str> {
        Self::default().table().into_iter().map(|(key, ..)| key).collect()
    }

    /// A setting's value as a link has it. Nothing if it is unset, off or empty, or if there is no such key.
    pub fn get(&self, key: &str) -> Option<String> {
        self.clone().table().into_iter().find(|row| row.0 == key)?.2.text()
    }

    /// The keys of the settings that have another value in `other`.
    pub fn keys_that_differ(&self, other: &Self) -> Vec<&'static str> {
        Self::keys().into_iter().filter(|key| self.get(key) != other.get(key)).collect()
    }

    /// Sets each key to a value that is written as in a link, and then [reconciles](Self::reconcile) the others with them.
    ///
    /// # Errors
    /// If a key is unknown, or a value can't be read.
    pub fn change<'a>(&mut self, changes: impl IntoIterator<Item = (&'a str, String)>) -> Result<()> {
        let mut chosen = Vec::new();
        for (key, text) in changes {
            let Some((_, _, value)) = self.table().into_iter().find(|row| row.0 == key) else {
                return Err(unknown("setting", key, &Self::keys()));
            };
            let wrong = |cause| Error::new(format!("{key}={} is cut off or wrong: {cause}", excerpt(&text)));
            value.read(&text).map_err(wrong)?;
            chosen.push(key);
        }
        self.reconcile(&chosen);
        Ok(())
    }

    /// The oldest format version whose reader would neither refuse nor misread them.
    pub(crate) fn version(&self) -> u32 {
        // Version 1 has these keys, but not these values of them.
        let has_newer_value = self.rule.is_proportional() || self.p == Some(0) || self.r == Some(0);
        let mut version = if has_newer_value { 2 } else { 1 };
        let in_use = self.keys_that_differ(&Self::default());
        for (key, since, _) in Self::default().table() {
            if in_use.contains(&key) {
                version = version.max(since);
            }
        }
        version
    }
}

/// A field of the settings, as text.
trait AsText {
    /// Nothing if it is unset, off or empty.
    fn text(&self) -> Option<String>;
    /// The error says what is wrong with the text.
    fn read(&mut self, text: &str) -> Result<(), String>;
}

/// A value that has a written form of its own.
trait Written: Display + FromStr<Err: Display> {
    fn parsed(text: &str) -> Result<Self, String> {
        text.parse::<Self>().map_err(|error| error.to_string())
    }
}

impl Written for usize {}
impl Written for u64 {}
impl Written for f64 {}
impl Written for Rule {}
impl Written for Outside {}
impl Written for Method {}
impl Written for Engine {}
impl Written for BucketOrder {}

impl<T: Written> AsText for T {
    fn text(&self) -> Option<String> {
        Some(self.to_string())
    }

    fn read(&mut self, text: &str) -> Result<(), String> {
        *self = T::parsed(text)?;
        Ok(())
    }
}

impl<T: Written> AsText for Option<T> {
    fn text(&self) -> Option<String> {
        self.as_ref().map(T::to_string)
    }

    fn read(&mut self, text: &str) -> Result<(), String> {
        *self = Some(T::parsed(text)?);
        Ok(())
    }
}

impl AsText for bool {
    fn text(&self) -> Option<String> {
        self.then(|| "1".to_owned())
    }

    fn read(&mut self, text: &str) -> Result<(), String> {
        *self = match text {
            "0" | "false" => false,
            "1" | "true" => true,
            _ => return Err("it must be 0 or 1".into()),
        };
        Ok(())
    }
}

/// Ids with commas between them. Their own commas are escaped first.
impl AsText for Vec<String> {
    fn text(&self) -> Option<String> {
        let escaped: Vec<String> = self.iter().map(|id| id.replace('%', "%25").replace(',', "%2C")).collect();
        (!self.is_empty()).then(|| escaped.join(","))
    }

    fn read(&mut self, text: &str) -> Result<(), String> {
        *self = text.split_terminator(',').map(|id| id.replace("%2C", ",").replace("%25", "%")).collect();
        Ok(())
    }
}
