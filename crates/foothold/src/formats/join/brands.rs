//! Which firm each open store belongs to.

use std::collections::BTreeMap;

use crate::error::{Error, Result, counted, excerpt};
use crate::formats::common::places::Places;
use crate::model::Role;
use crate::names::canonical;
use crate::remedy::{Note, ReadOption, Remedy};

fn plain(brand: &str) -> String {
    canonical(brand.trim()).to_lowercase()
}

/// Gives the leader the stores of its brands. Returns every brand with its number of stores, the largest first.
pub(super) fn assign(
    places: &mut Places,
    leaders: &[String],
    notes: &mut Vec<Note>,
) -> Result<Vec<(String, usize)>> {
    let (mut counts, wanted) =
        (BTreeMap::new(), leaders.iter().map(|brand| plain(brand)).collect::<Vec<_>>());
    for (point, brand) in places
        .points
        .iter_mut()
        .zip(&places.brands)
        .filter(|(point, brand)| point.role.is_store() && !brand.is_empty())
    {
        counts.entry(plain(brand)).or_insert((brand.clone(), 0)).1 += 1;
        if wanted.contains(&plain(brand)) {
            point.role = Role::Leader;
        }
    }
    let unknown = leaders.iter().find(|brand| !counts.contains_key(&plain(brand)));
    let mut brands: Vec<(String, usize)> = counts.into_values().collect();
    brands.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    let listed: Vec<String> =
        brands.iter().take(40).map(|(brand, count)| format!("{} ({count})", excerpt(brand))).collect();
    let offers = || {
        brands.iter().take(3).map(|(brand, _)| {
            Remedy::new(format!("Lead as {}", excerpt(brand)), ReadOption::LeaderBrand, brand)
        })
    };
    let [leader, follower] = [Role::Leader, Role::Follower]
        .map(|firm| places.points.iter().filter(|point| point.role == firm).count());
    if let Some(brand) = unknown {
        let error = Error::new(format!("no store has the brand \"{}\"", excerpt(brand)));
        return Err(match () {
            () if leader + follower == 0 => error.advise("no file lists stores that are already open"),
            () if brands.is_empty() => error.advise("they have no brands").offer([Remedy::choose(
                "Choose their column",
                ReadOption::Columns,
                "brand=NAME",
            )]),
            () => error.advise(&format!("the brands are {}", listed.join(", "))).offer(offers()),
        });
    }
    if leader == 0 && !brands.is_empty() {
        notes.push(
            Note::new(format!("every open store is the follower's: {}", listed.join(", "))).offer(offers()),
        );
    } else if !leaders.is_empty() {
        notes.push(Note::new(format!(
            "the leader has {}, and the follower {follower}",
            counted(leader, "open store")
        )));
    }
    Ok(brands)
}
