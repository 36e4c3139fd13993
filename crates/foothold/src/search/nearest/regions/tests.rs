//! The penalties and the tree against enumeration.

use itertools::Itertools;
use proptest::prelude::*;

use super::RegionTree;
use super::node::RegionNode;
use super::penalties::Penalties;
use crate::model::{Firm, Site};
use crate::search::common::branch::{Branch, Slice};
use crate::search::common::tree::Tree;
use crate::search::testing::*;

fn positions_of(game: &TestGame, node: RegionNode) -> Vec<Vec<Site>> {
    let branch = node.into_branch();
    let groups =
        branch.groups(game.p).into_iter().map(|(sites, stores)| sites.iter().copied().combinations(stores));
    groups.multi_cartesian_product().map(|groups| groups.concat().into_iter().sorted().collect()).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn splits_cover_every_position_once(game in games(1..12, 1..6, 1..2)) {
        with_ranked(&game, |ranked, run| {
            let mut nodes = vec![RegionNode::new(ranked, &Branch::root(game.sites()), run).unwrap()];
            let mut leaves = Vec::new();
            while let Some(node) = nodes.pop() {
                let before = nodes.len();
                node.clone().split(ranked, &mut nodes, run).unwrap();
                if nodes.len() == before {
                    leaves.extend(positions_of(&game, node));
                }
            }
            assert_eq!(leaves.into_iter().sorted().collect_vec(), positions(&game, game.p).collect_vec());
        });
    }

    /// The limit is the value of one of the node's own positions, so any overstatement drops one too many.
    #[test]
    fn penalties_keep_every_position_within_the_limit(game in games(12..20, 2..5, 1..5), rank in 0..6usize) {
        with_ranked(&game, |ranked, run| {
            let sites = game.sites().into_iter().sorted_by_key(|&site| ranked.clusters.place(site)).collect_vec();
            let branch = Branch::of_groups(sites.chunks(game.m / game.p).take(game.p).map(|sites| (sites, 1)), 1.0);
            for reply in random_family(&game, 8).iter() {
                let mut node = RegionNode::new(ranked, &branch, run).unwrap();
                let mut penalties = Penalties::default();
                let value = |leader: &[Site]| game.follower_demand(&game.remoteness(leader), &reply.remoteness);
                let by_value = positions_of(&game, node.clone()).into_iter().sorted_by(|a, b| value(a).total_cmp(&value(b))).collect_vec();
                let limit = ranked.quantised.scale.limit(value(&by_value[rank]) + 1e-13 * game.total);
                assert!(penalties.start(ranked, &node));
                assert!(penalties.penalise(ranked, &node, &ranked.quantised.row(Firm::Follower, &reply.sites), limit, run).unwrap());
                penalties.finish(ranked, &mut node, run).unwrap();
                let left = positions_of(&game, node);
                assert!(by_value[..=rank].iter().all(|position| left.contains(position)));
            }
        });
    }

    #[test]
    fn the_region_tree_equals_enumeration(game in games(10..24, 1..6, 1..5)) {
        for budget in [0, 1 << 60] {
            let mut tree = None;
            check_tree(&game, |ranked, branch, oracle, run| {
                let mut slice = Slice::of(budget, run);
                tree.get_or_insert_with(|| RegionTree::new(ranked)).search(branch, oracle, &mut slice, run).unwrap();
                slice.rest
            });
        }
    }
}
