//! Sites that are as far from every customer as another site is. A firm never needs more than one of them.

use std::collections::HashMap;

use crate::model::{Firm, SearchGame, Site};
use crate::run::{Run, Running};

/// Of each firm's sites: the first of each set of twins, and as many others as it takes to leave room for p and r stores.
pub(crate) fn distinct_sites(game: &SearchGame, run: &mut Run) -> Running<[Vec<Site>; 2]> {
    let mut hashes = vec![0u64; game.m];
    for customer in 0..game.n() {
        run.spend(game.m)?;
        for (hash, distance) in hashes.iter_mut().zip(game.row(customer)) {
            *hash = (hash.rotate_left(23) ^ distance.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
    }
    Ok([without_twins(game, Firm::Leader, &hashes, run)?, without_twins(game, Firm::Follower, &hashes, run)?])
}

fn without_twins(game: &SearchGame, firm: Firm, hashes: &[u64], run: &mut Run) -> Running<Vec<Site>> {
    let allowed = game.sites_of(firm);
    let mut firsts = HashMap::new();
    let mut spare = allowed.len().saturating_sub(game.p.max(game.r));
    let mut sites = Vec::new();
    for site in allowed {
        let first = *firsts.entry(hashes[site.index()]).or_insert(site);
        let as_far = |customer| game.row(customer)[first.index()] == game.row(customer)[site.index()];
        if first != site && spare > 0 && (0..game.n()).all(as_far) {
            run.spend(5 * game.n())?;
            spare -= 1;
        } else {
            sites.push(site);
        }
    }
    Ok(sites)
}
