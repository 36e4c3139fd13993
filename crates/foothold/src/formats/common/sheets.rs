//! Choosing by name among a workbook's sheets, or an archive's layers.

use crate::error::{Error, Result, excerpt};
use crate::formats::note::Note;
use crate::names::canonical;
use crate::remedy::{ReadOption, Remedy};

/// The most that are offered at once.
pub(in crate::formats) const OFFERS: usize = 4;

pub(in crate::formats) fn offer(name: &str) -> Remedy {
    Remedy::new(format!("Read \"{}\"", excerpt(name)), ReadOption::Sheet, name)
}

/// The one of `usable` that a user means. A number counts among `all`, as the tabs do.
pub(in crate::formats) fn named<'a>(wanted: &str, all: &[&'a str], usable: &[&'a str]) -> Result<&'a str> {
    let by_name = || {
        usable
            .iter()
            .find(|name| canonical(name.trim()).to_lowercase() == canonical(wanted.trim()).to_lowercase())
    };
    let by_number =
        || all.get(wanted.parse::<usize>().ok()?.checked_sub(1)?).filter(|name| usable.contains(name));
    usable.iter().find(|name| **name == wanted).or_else(by_name).or_else(by_number).copied().ok_or_else(
        || {
            let known: Vec<String> = usable.iter().take(30).map(|name| excerpt(name)).collect();
            Error::new(format!("there is no sheet \"{}\" among {}", excerpt(wanted), known.join(", ")))
                .offer(usable.iter().take(OFFERS).map(|name| offer(name)))
        },
    )
}

/// The index of the layer that a user means, or else 0. Says which others there are.
pub(in crate::formats) fn choose_layer(
    wanted: Option<&str>,
    layers: &[&str],
    notes: &mut Vec<Note>,
) -> Result<usize> {
    let name = wanted.map_or(Ok(layers[0]), |wanted| named(wanted, layers, layers))?;
    if layers.len() > 1 {
        let others = layers.iter().filter(|other| **other != name).take(OFFERS).map(|other| offer(other));
        let note = Note::new(format!("layer \"{}\" of {}", excerpt(name), layers.len())).offer(others);
        notes.push(Note { may_change_answer: wanted.is_none(), ..note });
    }
    Ok(layers.iter().position(|layer| *layer == name).unwrap_or(0))
}
