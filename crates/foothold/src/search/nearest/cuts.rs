//! Cuts where only the nearest store counts.
//!
//! For fractional x each customer fills up from its nearest sites, in the same order for every reply.
//! Let its multiplier be its cost at the site that fills it. Then W is at least the sum of the multipliers, less
//! each x times that site's gain at those multipliers; the cut holds for every x and is tight at this one.

use super::ranked::RankedGame;
use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::common::cut::Cut;
use crate::search::common::family::{Family, Reply};

/// How a customer shares itself among fractional sites: it fills up from the nearest.
fn fill(ranked: &RankedGame, customer: usize, fractions: &[f64]) -> Vec<(Site, f64)> {
    let (mut shares, mut room) = (Vec::new(), 1.0);
    for &site in ranked.order(customer).iter().filter(|site| fractions[site.index()] > 0.0) {
        shares.push((site, fractions[site.index()].min(room)));
        room -= fractions[site.index()];
        if room < 1e-9 {
            break;
        }
    }
    shares
}

/// The cut of the reply that wins most against `x`.
pub(crate) fn tightest_cut(ranked: &RankedGame, family: &Family, x: &[f64], run: &mut Run) -> Running<Cut> {
    let game = &ranked.game;
    let fills: Vec<_> = (0..game.n()).map(|customer| fill(ranked, customer, x)).collect();
    let mut strongest: Option<(f64, &Reply)> = None;
    for reply in family.iter() {
        let mut demand = 0.0;
        for (k, fill) in fills.iter().enumerate() {
            run.spend(5 * fill.len())?;
            let part = |&(site, share): &(Site, f64)| {
                share * game.captured(k, game.row(k)[site.index()], reply.reach[k])
            };
            demand += fill.iter().map(part).sum::<f64>();
        }
        if strongest.is_none_or(|(most, _)| demand > most) {
            strongest = Some((demand, reply));
        }
    }
    let (_, reply) = strongest.expect("a family starts with a reply");
    let mut cut = Cut { gains: vec![0.0; game.m], total: 0.0 };
    for (k, fill) in fills.iter().enumerate() {
        let cost = |site: Site| game.captured(k, game.row(k)[site.index()], reply.reach[k]);
        let Some(&(last, _)) = fill.last() else { continue };
        let multiplier = cost(last);
        cut.total += multiplier;
        for &site in ranked.order(k).iter().take_while(|&&site| site != last) {
            cut.gains[site.index()] += (multiplier - cost(site)).max(0.0);
        }
    }
    Ok(cut)
}
