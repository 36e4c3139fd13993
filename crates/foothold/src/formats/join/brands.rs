//! Which firm each open store belongs to.

use std::collections::BTreeMap;

use crate::error::{Error, Result, counted, excerpt, refuse};
use crate::formats::common::import::{Import, Part};
use crate::formats::common::parsed::Parsed;
use crate::formats::common::places::Places;
use crate::formats::note::Note;
use crate::formats::table::{Field, words};
use crate::model::Role;
use crate::names::canonical;
use crate::remedy::{ReadOption, Remedy};

fn plain(brand: &str) -> String {
    canonical(brand.trim()).to_lowercase()
}

/// The follower's stores whose brand holds the words of `text`, or whose name does if they have no brand.
fn rivals_called(places: &Places, text: &str) -> Vec<usize> {
    let wanted = words(&canonical(text));
    let holds = |text: &str| {
        !wanted.is_empty() && words(&canonical(text)).windows(wanted.len()).any(|found| found == wanted)
    };
    let is_called = |&index: &usize| {
        let brand = places.brands.get(index).map_or("", String::as_str);
        holds(brand) || (brand.is_empty() && holds(&places.points[index].name))
    };
    places.having(|role| role == Role::Follower).into_iter().filter(is_called).collect()
}

/// A store with no brand, or a misspelt one, would go to the rivals unseen.
fn warn_of_namesakes(places: &Places, brand: &str) -> Option<Note> {
    let namesakes = rivals_called(places, brand);
    let first = *namesakes.first()?;
    let example =
        [&places.brands[first], &places.points[first].name].into_iter().find(|text| !text.is_empty())?;
    let text = format!(
        "the follower has {} whose name or brand is like {}, such as \"{}\"",
        counted(namesakes.len(), "store"),
        excerpt(brand),
        excerpt(example)
    );
    Some(Note::warning(text).offer([Remedy::new(
        "Count them as the leader's",
        ReadOption::LeaderName,
        brand,
    )]))
}

/// Gives the leader the stores of its brands. Returns every brand with its number of stores, the largest first.
pub(super) fn assign(
    places: &mut Places,
    leaders: &[String],
    leaders_names: &[String],
    notes: &mut Vec<Note>,
) -> Result<Vec<(String, usize)>> {
    let mut counts = BTreeMap::new();
    let wanted = leaders.iter().map(|brand| plain(brand)).collect::<Vec<_>>();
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
    for name in leaders_names {
        let named = rivals_called(places, name);
        if named.is_empty() && !places.points.iter().any(|point| point.role == Role::Leader) {
            refuse!("no store has \"{}\" in its name or brand", excerpt(name));
        }
        for index in named {
            places.points[index].role = Role::Leader;
        }
    }
    notes.extend(leaders.iter().filter_map(|brand| warn_of_namesakes(places, brand)));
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
        return Err(if leader + follower == 0 {
            error.advise("no file lists stores that are already open")
        } else if brands.is_empty() {
            error.advise("they have no brands").offer([Remedy::choose(
                "Choose their column",
                ReadOption::Columns,
                "brand=NAME",
            )])
        } else {
            error.advise(&format!("the brands are {}", listed.join(", "))).offer(offers())
        });
    }
    if leader == 0 && !brands.is_empty() {
        notes.push(
            Note::new(format!("every open store is the follower's: {}", listed.join(", "))).offer(offers()),
        );
    } else if leaders.len() + leaders_names.len() > 0 {
        notes.push(Note::new(format!(
            "the leader has {}, and the follower {follower}",
            counted(leader, "open store")
        )));
    }
    Ok(brands)
}

/// With a file for each chain, one that has no brands has its name for a brand. So has a single one, if the leader is called so.
pub(super) fn name_after_file(import: &Import, file: &mut Parsed) {
    let path = &import.files[file.index].input.name;
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let packed = name.strip_suffix(".gz").unwrap_or(name);
    let brand = packed.rsplit_once('.').map_or(packed, |(stem, _)| stem);
    let is_leaders = import.leader_brands.iter().any(|leader| plain(leader) == plain(brand));
    // A brand would hide the stores' names from the search for the leader's.
    let is_one_of_the_chains = import.count(Part::Stores) > 1 && import.leader_names.is_empty();
    if file.part == Part::Stores
        && !file.places.used.contains(&Field::Brand)
        && (is_leaders || is_one_of_the_chains)
    {
        file.places.brands = vec![brand.to_owned(); file.places.points.len()];
    }
}
