//! Finds a place by what another file calls it.

use std::collections::HashMap;

use crate::error::{Result, excerpt, refuse};
use crate::model::Point;
use crate::names::canonical;

/// Some places by id, by name, and by the number that their id spells.
pub(super) struct Keys([HashMap<String, Vec<usize>>; 3]);

/// A spreadsheet drops a code's leading zeros, and a GIS adds ".0" to it.
pub(super) fn as_number(id: &str) -> String {
    let whole = id
        .split_once('.')
        .filter(|(_, rest)| rest.bytes().all(|byte| byte == b'0'))
        .map_or(id, |(whole, _)| whole);
    let is_whole = !whole.is_empty() && whole.bytes().all(|byte| byte.is_ascii_digit());
    if is_whole { format!("#{}", whole.trim_start_matches('0')) } else { String::new() }
}

impl Keys {
    pub fn new(points: &[Point], among: impl IntoIterator<Item = usize>) -> Self {
        let mut maps: [HashMap<String, Vec<usize>>; 3] = Default::default();
        for index in among {
            let Point { id, name, .. } = &points[index];
            let keys = [canonical(id).into_owned(), canonical(name).into_owned(), as_number(id)];
            for (map, key) in maps.iter_mut().zip(keys) {
                if !key.is_empty() {
                    map.entry(key).or_default().push(index);
                }
            }
        }
        Self(maps)
    }

    pub fn find(&self, label: &str) -> Result<Option<usize>> {
        let keys = [canonical(label).into_owned(), canonical(label).into_owned(), as_number(label)];
        match self.0.iter().zip(keys).find_map(|(map, key)| map.get(&key)).map(Vec::as_slice) {
            Some(several @ [_, _, ..]) => refuse!(
                "{} places are called \"{}\": give each an id of its own, in both files",
                several.len(),
                excerpt(label)
            ),
            found => Ok(found.map(|found| found[0])),
        }
    }
}
