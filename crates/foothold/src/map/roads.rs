//! The main roads of a market, to draw under it.

use serde::{Deserialize, Serialize};

use crate::model::{Market, Role};

/// The main roads that an instance's travel times came from. It is no part of the instance, and is not saved with it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RoadMap {
    /// Each road from one junction to the next, in the instance's coordinates.
    pub lines: Vec<Vec<[f32; 2]>>,
    /// The points that are far from any road.
    pub far_places: Vec<usize>,
    /// For each point that is a site or a store: the lines in reach, each with the seconds from its middle.
    pub(crate) seconds: Vec<Vec<(u16, u16)>>,
}

impl RoadMap {
    /// For each line, the firm whose store is reached sooner from there. Nothing if they tie, or if none is in reach.
    pub fn nearer_firms(&self, market: &Market) -> Vec<Option<Role>> {
        let [leader, follower] = [&market.leader, &market.follower].map(|stores| {
            let mut soonest = vec![u16::MAX; self.lines.len()];
            for &(line, seconds) in stores.iter().filter_map(|&(point, _)| self.seconds.get(point)).flatten()
            {
                soonest[usize::from(line)] = soonest[usize::from(line)].min(seconds);
            }
            soonest
        });
        let nearer = |(leader, follower): (u16, u16)| {
            (leader != follower).then_some(if leader < follower { Role::Leader } else { Role::Follower })
        };
        leader.into_iter().zip(follower).map(nearer).collect()
    }
}
