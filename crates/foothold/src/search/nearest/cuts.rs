//! Cuts where only the nearest store counts.
//!
//! For fractional x each customer fills up from its nearest sites, in the same order for every reply.
//! Let its level be its cost at the site that fills it. Then W is at least the sum of the levels, less
//! each x times that site's gain at those levels; the cut holds for every x and is tight at this one.

use super::ranked::Arena;
use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::common::cut::Cut;
use crate::search::common::family::{Family, Reply};

/// How a customer shares itself among fractional sites: it fills up from the nearest.
fn fill(arena: &Arena, customer: usize, fractions: &[f64]) -> Vec<(Site, f64)> {
    let (mut shares, mut room) = (Vec::new(), 1.0);
    for &site in arena.order(customer).iter().filter(|site| fractions[site.index()] > 0.0) {
        shares.push((site, fractions[site.index()].min(room)));
        room -= fractions[site.index()];
        if room < 1e-9 {
            break;
        }
    }
    shares
}

/// The cut of the reply that wins most against `x`.
pub(crate) fn tightest_cut(arena: &Arena, family: &Family, x: &[f64], run: &mut Run) -> Running<Cut> {
    let game = &arena.game;
    let fills: Vec<_> = (0..game.n()).map(|customer| fill(arena, customer, x)).collect();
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
        let level = cost(last);
        cut.total += level;
        for &site in arena.order(k).iter().take_while(|&&site| site != last) {
            cut.gains[site.index()] += (level - cost(site)).max(0.0);
        }
    }
    Ok(cut)
}
