//! The kernels against scalar code, and the bound against enumeration.

use std::rc::Rc;

use itertools::Itertools;
use proptest::prelude::*;

use super::branching::AT_ROOT;
use super::dense::DenseTable;
use super::heading::Heading;
use super::node::Node;
use super::table::CostTable;
use crate::model::Site;
use crate::search::support::line::Line;
use crate::search::testing::*;
use crate::support::random::{Random, Stream};

fn flat(lines: &[Line]) -> &[u32] {
    bytemuck::cast_slice(lines)
}

fn random_table(n: usize, m: usize, seed: u64) -> DenseTable {
    let mut table = DenseTable::new(n, m, Site::all(m));
    let mut random = Random::new(seed, Stream::Search);
    for site in Site::all(m) {
        table.costs_mut(site)[..n].fill_with(|| random.below(i32::MAX as usize / n) as u32);
    }
    table
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn table_kernels_equal_scalar_code(n in 1..70usize, m in 3..12usize, seed: u64) {
        let dense = random_table(n, m, seed);
        let sites = Site::all(m).collect_vec();
        let table = CostTable::Dense(random_table(n, m, seed));
        let column = |k: usize, sites: &[Site]| sites.iter().map(|&site| dense.costs(site)[k]).collect_vec();
        let mut multipliers = table.least_costs(&sites[..2]);
        let caps = table.highest_costs(&sites[..3]);
        let mut sums = Vec::new();
        table.capped_sums(&sites, &multipliers, &mut sums);
        for (k, &multiplier) in flat(&multipliers)[..n].iter().enumerate() {
            prop_assert_eq!(Some(multiplier), column(k, &sites[..2]).into_iter().min());
            prop_assert_eq!(Some(flat(&caps)[k]), column(k, &sites[..3]).into_iter().max());
        }
        let sum = |&site: &Site| (0..n).map(|k| flat(&multipliers)[k].min(dense.costs(site)[k])).sum::<u32>();
        prop_assert_eq!(sums, sites.iter().map(sum).collect_vec());

        let spans = vec![[0.25; 16]; dense.width];
        let before = flat(&multipliers).to_vec();
        let mut heading = Heading { direction: vec![[-0.5; 16]; dense.width], slopes: Vec::new(), spans: &spans, caps: &caps };
        heading.turn(&table, &sites[2..], &multipliers, 0.5);
        heading.step(&mut multipliers, 4e6);
        for (k, &multiplier) in before[..n].iter().enumerate() {
            let slope = 0.75 - column(k, &sites[2..]).into_iter().filter(|&cost| cost < multiplier).count() as f64;
            let moved = (f64::from(multiplier) + slope * 1e6).clamp(0.0, flat(&caps)[k].into());
            prop_assert_eq!(f64::from(flat(&multipliers)[k]), moved);
        }
    }

    #[test]
    fn the_lagrangian_bound_keeps_every_position_within_the_limit(n in 1..40usize, m in 5..13usize, t in 1..5usize, seed: u64, rank in 0..4usize, game in games(1..2, 1..2, 1..2)) {
        let table = Rc::new(CostTable::Dense(random_table(n, m, seed)));
        let valued = Site::all(m).combinations(t).map(|sites| (table.value(&sites), sites)).sorted().collect_vec();
        let limit = valued[rank].0;
        with_ranked(&game, |_, run| {
            let mut node = Node::new(table.clone(), Site::all(m).collect(), &valued[valued.len() - 1].1);
            assert!(node.ascend(limit, AT_ROOT, i64::MAX, run).unwrap());
            assert!(node.bound <= valued[0].0);
            assert!(valued[..=rank].iter().flat_map(|(_, sites)| sites).all(|site| node.sites.candidates.contains(site)));
        });
    }
}
