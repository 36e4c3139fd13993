//! UflLib's simple format: a `FILE:` line, the counts, then each site's number, opening cost and distances.

use crate::error::{Error, Result, excerpt, refuse};
use crate::formats::common::places::{Places, site};
use crate::formats::note::Note;
use crate::formats::text::{count, plain_number};
use crate::model::Point;
use crate::model::limits::{check_non_negative, check_size};

/// A table may have a title that starts the same way, but not a line of counts under it.
pub(in crate::formats) fn is_likely(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.next().is_some_and(|line| line.starts_with("FILE:"))
        && lines.next().is_some_and(|line| {
            line.split_whitespace()
                .map(count)
                .collect::<Option<Vec<_>>>()
                .is_some_and(|counts| matches!(counts[..], [_, _, 0]))
        })
}

pub(in crate::formats) fn read(text: &str) -> Result<Places> {
    let mut lines = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty() && !line.trim_start().starts_with("FILE:"));
    let (line, counts) = lines.next().unwrap_or((1, ""));
    let [Some(m @ 1..), Some(n @ 1..), ..] = counts.split_whitespace().map(count).collect::<Vec<_>>()[..]
    else {
        return Err(
            Error::new("UflLib's format starts with the numbers of sites and of customers").on_line(line)
        );
    };
    check_size(n, m).map_err(|error| error.on_line(line))?;
    let words = lines.flat_map(|(line, text)| {
        (1..).zip(text.split_whitespace()).map(move |(column, word)| (line, column, word))
    });
    let expected = m * (n + 2);
    let found = words.clone().count();
    if found != expected {
        refuse!(
            "{m} sites and {n} customers need {expected} numbers after the counts, but there are {found}"
        );
    }
    let mut distances = vec![0.0; n * m];
    for (index, (line, column, word)) in words.enumerate() {
        let site = index / (n + 2);
        let place = index % (n + 2);
        if place == 0 && count(word) != Some(site + 1) {
            return Err(Error::new(format!(
                "expected site number {}, found \"{}\"",
                site + 1,
                excerpt(word)
            ))
            .on_line(line));
        } else if place >= 2 {
            distances[(place - 2) * m + site] =
                plain_number(word, line, column, |distance| check_non_negative("a distance", distance))?;
        }
    }
    let notes = vec![Note::new("opening costs are ignored; every weight is 1")];
    Ok(Places::of_matrix(vec![Point::default(); n], vec![site(""); m], distances, notes))
}
