//! Sites that are as far from every customer as another site is. A firm never needs more than one of them.

use std::collections::HashMap;

use crate::model::{Game, Site};
use crate::run::{Run, Running};

/// The first of each set of twins, and as many others as it takes to leave room for p and r stores.
pub(crate) fn distinct_sites(game: &Game, run: &mut Run) -> Running<Vec<Site>> {
    let mut hashes = vec![0u64; game.m];
    for customer in 0..game.n() {
        run.spend(game.m)?;
        for (hash, distance) in hashes.iter_mut().zip(game.row(customer)) {
            *hash = (hash.rotate_left(23) ^ distance.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
    }
    let (mut firsts, mut spare, mut sites) = (HashMap::new(), game.m - game.p.max(game.r), Vec::new());
    for (site, hash) in Site::all(game.m).zip(hashes) {
        let first = *firsts.entry(hash).or_insert(site);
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
