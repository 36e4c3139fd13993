//! Keeps some of the candidates, well spread and near demand.
//!
//! It is the seeding of Arthur and Vassilvitskii's k-means++: draw a customer with odds of its weight times
//! its distance to the sites kept so far, and keep the nearest site that is still free.

use std::collections::HashSet;

use crate::error::{Result, refuse};
use crate::formats::common::places::Places;
use crate::formats::note::Note;
use crate::model::limits::{check_counts, check_size};
use crate::model::{Metric, Role, fewer_candidates, labels};
use crate::names::canonical;
use crate::support::random::{Random, Stream};

/// The `named_sites` are kept, and count toward those `wanted`. Also refuses what would still be too large.
pub(super) fn apply(
    places: &mut Places,
    wanted: Option<usize>,
    named_sites: &[String],
    has_cutoff: bool,
    notes: &mut Vec<Note>,
) -> Result<()> {
    let [customers, sites, stores] =
        [Role::is_customer, Role::is_site, Role::is_store].map(|role| places.having(role));
    let count = wanted.unwrap_or(sites.len()).min(sites.len());
    if wanted == Some(0) {
        refuse!("at least 1 candidate must be kept");
    }
    check_counts(customers.len(), 0, stores.len())?;
    // With stores or a cutoff it depends on the rule how many pairs matter, and the game judges that.
    let may_be_sparse =
        !stores.is_empty() || has_cutoff || !matches!(places.metric, Metric::Euclidean | Metric::GreatCircle);
    let fits = check_counts(0, count, 0).and(if may_be_sparse {
        Ok(())
    } else {
        check_size(customers.len(), count)
    });
    fits.map_err(|error| error.offer(fewer_candidates(customers.len(), 0)))?;
    if count == sites.len() || customers.is_empty() {
        notes.extend(wanted.map(|_| Note::new(format!("all {} candidates are kept", sites.len()))));
        return Ok(());
    }
    let labels = labels(&places.points);
    let named: HashSet<_> = named_sites.iter().map(|label| canonical(label)).collect();
    let mut kept: Vec<usize> =
        sites.iter().copied().filter(|&site| named.contains(&canonical(&labels[site]))).collect();
    // The draw doesn't depend on the named sites, which take the places of the last ones drawn.
    let drawn = draw(places, &customers, count).into_iter().filter(|site| !kept.contains(site));
    kept.extend(drawn.take(count.saturating_sub(kept.len())).collect::<Vec<_>>());
    let count = kept.len();
    let mut is_kept: Vec<bool> = places.points.iter().map(|point| !point.role.is_site()).collect();
    for &site in &kept {
        is_kept[site] = true;
    }
    let ends = places.having(Role::is_destination);
    if places.metric.is_given() {
        let rows: Vec<_> = (0..customers.len()).map(Some).collect();
        let columns: Vec<_> = (0..ends.len()).filter(|&column| is_kept[ends[column]]).map(Some).collect();
        places.metric = places.metric.rearranged(ends.len(), &rows, &columns, f64::INFINITY);
    }
    // A site that is known by its number must keep that number.
    for site in kept {
        if places.points[site].name != labels[site] {
            places.points[site].id.clone_from(&labels[site]);
        }
    }
    let mut is_kept = is_kept.into_iter();
    places.points.retain_mut(|point| {
        let stays = is_kept.next().unwrap_or(true);
        let was_site_only = point.role == Role::Site;
        point.role = if stays { point.role } else { Role::Customer };
        stays || !was_site_only
    });
    places.details.thinned_from.get_or_insert(sites.len());
    notes.push(Note::new(format!(
        "{count} of {} candidates are kept, well spread and near demand",
        sites.len()
    )));
    Ok(())
}

/// The points of `count` sites, in the order in which they are drawn.
fn draw(places: &Places, customers: &[usize], count: usize) -> Vec<usize> {
    let points = &places.points;
    let ends = places.having(Role::is_destination);
    let spots: Vec<[f64; 3]> =
        points.iter().map(|point| places.metric.prepare(point.position.unwrap_or_default())).collect();
    let far = 2.0 * places.metric.given_distances().filter(|d| d.is_finite()).fold(1e-100, f64::max);
    let distance = |row: usize, column: usize| {
        if places.metric.is_given() {
            places.metric.given(row, column, ends.len()).min(far)
        } else {
            places.metric.between(spots[customers[row]], spots[ends[column]])
        }
    };
    let mut is_kept: Vec<bool> = points.iter().map(|point| !point.role.is_site()).collect();
    let mut sites = Vec::new();
    let mut random = Random::new(0, Stream::Search);
    let mut to_kept = vec![f64::INFINITY; customers.len()];
    for _ in 0..count {
        let odds = |row: usize| {
            points[customers[row]].weight * if to_kept[row].is_finite() { to_kept[row] } else { 1.0 }
        };
        let mut left = random.unit() * (0..customers.len()).map(odds).sum::<f64>();
        let drawn = (0..customers.len()).find(|&row| {
            left -= odds(row);
            left < 0.0
        });
        let row = drawn.unwrap_or_else(|| random.below(customers.len()));
        let free = (0..ends.len())
            .filter(|&column| !is_kept[ends[column]])
            .map(|column| (distance(row, column), column));
        let Some((_, column)) = free.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        is_kept[ends[column]] = true;
        sites.push(ends[column]);
        for (other, to_kept) in to_kept.iter_mut().enumerate() {
            *to_kept = to_kept.min(distance(other, column));
        }
        // It has the nearest site that it can get.
        to_kept[row] = 0.0;
    }
    sites
}
