//! What a player's gestures do to their stores.

use foothold::Site;

use crate::canvas::Gesture;
use crate::data::Data;

fn nearest_site(data: &Data, at: [f64; 2], allowed: impl Fn(&Site) -> bool) -> Option<Site> {
    let squared = |site: &Site| {
        data.map.positions()[data.instance.site_point(*site)]
            .iter()
            .zip(at)
            .map(|(a, b)| (a - b).powi(2))
            .sum::<f64>()
    };
    data.instance.sites().filter(allowed).min_by(|a, b| squared(a).total_cmp(&squared(b)))
}

/// The player's sites after a gesture. A tap adds a store, takes one away, or moves the last; `dragged` is the store in hand.
/// No store goes to a `barred` site.
pub fn after_gesture(
    data: &Data,
    mut sites: Vec<Site>,
    count: usize,
    barred: &[Site],
    gesture: Gesture,
    dragged: &mut Option<usize>,
) -> Option<Vec<Site>> {
    let store_at =
        |sites: &[Site], point: usize| sites.iter().position(|&site| data.instance.site_point(site) == point);
    match gesture {
        Gesture::Delete(point) => drop(sites.remove(store_at(&sites, point)?)),
        Gesture::Tap { at, point, .. } => match point.and_then(|point| store_at(&sites, point)) {
            Some(store) => drop(sites.remove(store)),
            None => {
                let site = nearest_site(data, at, |site| {
                    count > 0 && !sites.contains(site) && !barred.contains(site)
                })?;
                sites.truncate(count.saturating_sub(1));
                sites.push(site);
            }
        },
        Gesture::Drag { at, point, done, .. } => {
            let store = dragged.or_else(|| store_at(&sites, point))?;
            *dragged = (!done).then_some(store);
            let held = *sites.get(store)?;
            sites[store] = nearest_site(data, at, |site| {
                *site == held || !(sites.contains(site) || barred.contains(site))
            })?;
        }
    }
    Some(sites)
}
