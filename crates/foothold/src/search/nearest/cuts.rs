//! Cuts where only the nearest store counts.
//!
//! For fractional x each customer fills up from its nearest sites, in the same order for every reply.
//! Let its multiplier be its cost at the site that fills it. Then W is at least the sum of the multipliers, less
//! each x times that site's gain at those multipliers; the cut holds for every x and is tight at this one.

use crate::model::{SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::common::cut::Cut;
use crate::search::common::family::{Family, Reply};

/// A customer with less room than this is full.
const FULL: f64 = 1e-9;

/// How a customer shares itself among fractional sites, given from the nearest: each one's distance and share.
/// What is left over goes to no site.
fn fill(sites: impl Iterator<Item = (Site, f64)>, x: &[f64]) -> Vec<(f64, f64)> {
    let mut shares = Vec::new();
    let mut room = 1.0;
    for (site, distance) in sites.filter(|(site, _)| x[site.index()] > 0.0) {
        shares.push((distance, x[site.index()].min(room)));
        room -= x[site.index()];
        if room < FULL {
            return shares;
        }
    }
    shares.push((f64::INFINITY, room));
    shares
}

/// The cut of the reply that wins most against `x`. `sites_of` gives a customer's sites with their distances, from the nearest.
pub(crate) fn tightest_cut<Sites: Iterator<Item = (Site, f64)>>(
    game: &SearchGame,
    sites_of: impl Fn(usize) -> Sites,
    family: &Family,
    x: &[f64],
    run: &mut Run,
) -> Running<Cut> {
    let fills: Vec<_> = (0..game.n()).map(|customer| fill(sites_of(customer), x)).collect();
    let mut strongest: Option<(f64, &Reply)> = None;
    for reply in family.iter() {
        let mut demand = 0.0;
        for (k, fill) in fills.iter().enumerate() {
            run.spend(5 * fill.len())?;
            let part =
                |&(distance, share): &(f64, f64)| share * game.captured(k, distance, reply.remoteness[k]);
            demand += fill.iter().map(part).sum::<f64>();
        }
        if strongest.is_none_or(|(most, _)| demand > most) {
            strongest = Some((demand, reply));
        }
    }
    let (_, reply) = strongest.expect("a family starts with a reply");
    let mut cut = Cut { gains: vec![0.0; game.m], total: 0.0 };
    for (k, fill) in fills.iter().enumerate() {
        let cost = |distance: f64| game.captured(k, distance, reply.remoteness[k]);
        let (filled_at, _) = fill[fill.len() - 1];
        let multiplier = cost(filled_at);
        cut.total += multiplier;
        for (site, distance) in sites_of(k).take_while(|&(_, distance)| distance < filled_at) {
            cut.gains[site.index()] += (multiplier - cost(distance)).max(0.0);
        }
    }
    Ok(cut)
}
