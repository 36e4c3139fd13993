//! Greedy construction and swaps on one table: quick, good, and unproven.

use super::costs::sum;
use super::table::CostTable;
use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::support::line::Line;

/// Fills `open` up to `count` sites, then swaps one at a time until no swap lowers the cost.
/// `fixed` sites are open besides. If the run is stopped, `open` still has `count` sites.
pub(crate) fn improve(
    table: &CostTable,
    fixed: &[Site],
    sites: &[Site],
    open: &mut Vec<Site>,
    count: usize,
    run: &mut Run,
) -> Running {
    let finished = fill_and_swap(table, fixed, sites, open, count, run);
    let spare: Vec<Site> =
        sites.iter().filter(|site| !open.contains(site)).take(count - open.len()).copied().collect();
    open.extend(spare);
    open.sort_unstable();
    finished
}

fn fill_and_swap(
    table: &CostTable,
    fixed: &[Site],
    sites: &[Site],
    open: &mut Vec<Site>,
    count: usize,
    run: &mut Run,
) -> Running {
    let mut sums = Vec::new();
    let base = table.least_costs(fixed);
    let costs_with = |open: &[Site]| {
        let mut costs = base.clone();
        table.lower_to_rows(&mut costs, open);
        costs
    };
    let mut best_addition = |costs: &[Line], open: &[Site], run: &mut Run| {
        run.spend(table.work(sites.len() + open.len()))?;
        table.capped_sums(sites, costs, &mut sums);
        let least = sums.iter().copied().min().unwrap_or(0);
        let mut best = sites.iter().zip(&sums).filter(|(site, sum)| **sum == least && !open.contains(site));
        Ok(best.next().map(|(&site, _)| (site, i64::from(least))))
    };
    while open.len() < count {
        // An open site adds nothing, so if only those are best, any other site will do.
        let best = best_addition(&costs_with(open), open, run)?.map(|(site, _)| site);
        open.extend(best.or_else(|| sites.iter().copied().find(|site| !open.contains(site))));
    }
    if count == 0 {
        return Ok(());
    }
    let mut value = sum(&costs_with(open));
    let mut unchanged = 0;
    while unchanged < count {
        let costs = costs_with(&open[1..]);
        match best_addition(&costs, open, run)? {
            Some((site, swapped)) if swapped < value => {
                open[0] = site;
                value = swapped;
                unchanged = 1;
            }
            _ => unchanged += 1,
        }
        open.rotate_left(1);
    }
    Ok(())
}
