//! Which sites are strong, for each firm.

use crate::model::{Firm, SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::nearest::sparse_game::SparseGame;
use crate::search::support::selection::largest;

/// The gain above which a site is strong.
#[derive(Clone, Copy)]
pub(super) struct Thresholds {
    pub leader: f64,
    pub follower: f64,
}

impl Thresholds {
    /// Those that leave each firm about as many sites as it has stores. Nothing if one pass over the catchments
    /// would take more than `budget`: customers that many sites matter to join them all into one part.
    pub fn first(sparse: &SparseGame, budget: u64, run: &mut Run) -> Running<Option<Self>> {
        let game = &sparse.game;
        if (0..game.n())
            .map(|k| WORK_PER_PAIR as u64 * (sparse.near.of_customer(k).len() as u64).pow(2))
            .sum::<u64>()
            > budget
        {
            return Ok(None);
        }
        let everywhere = wherever_it_may_open(game);
        let last = |catchments: &[f64], stores: usize| {
            largest(catchments, (stores + 1).min(game.m)).pop().unwrap_or(0.0)
        };
        let leaders = catchments(sparse, Firm::Leader, &everywhere, run)?;
        let leader = last(&leaders, game.p);
        let followers = catchments(sparse, Firm::Follower, &above(&leaders, leader), run)?;
        Ok(Some(Self { leader, follower: if game.r > 0 { last(&followers, game.r) } else { f64::INFINITY } }))
    }
}

/// Valuing one site against one of the rival's, for one customer.
const WORK_PER_PAIR: usize = 10;

pub(super) struct Strong {
    /// For each site, whether it is strong for the firm.
    pub leader: Vec<bool>,
    pub follower: Vec<bool>,
    /// The leader's, against the follower's strong sites.
    pub catchments: Vec<f64>,
    /// π: no weak site's catchment is larger.
    pub weak_gain: f64,
    /// The follower does without stores that gain no more than this.
    pub followers_threshold: f64,
}

impl Strong {
    pub fn new(sparse: &SparseGame, thresholds: Thresholds, run: &mut Run) -> Running<Self> {
        // Each firm's catchments shrink with the other's sites. The leader's come last, as the bound rests on them.
        let everywhere = wherever_it_may_open(&sparse.game);
        let leader = above(&catchments(sparse, Firm::Leader, &everywhere, run)?, thresholds.leader);
        let follower = above(&catchments(sparse, Firm::Follower, &leader, run)?, thresholds.follower);
        let catchments = catchments(sparse, Firm::Leader, &follower, run)?;
        let leader = above(&catchments, thresholds.leader);
        let followers_threshold = if sparse.game.r > 0 { thresholds.follower } else { 0.0 };
        Ok(Self { leader, follower, catchments, weak_gain: thresholds.leader, followers_threshold })
    }
}

/// For each site, whether the follower may open a store there.
fn wherever_it_may_open(game: &SearchGame) -> Vec<bool> {
    Site::all(game.m).map(|site| game.r > 0 && game.allows(Firm::Follower, site)).collect()
}

fn above(catchments: &[f64], threshold: f64) -> Vec<bool> {
    catchments.iter().map(|&catchment| catchment > threshold).collect()
}

/// For each site, the most that a firm's store there can gain, wherever among `rivals` the other firm opens.
fn catchments(sparse: &SparseGame, firm: Firm, rivals: &[bool], run: &mut Run) -> Running<Vec<f64>> {
    let game = &sparse.game;
    let mut catchments = vec![0.0; game.m];
    let mut against = Vec::new();
    for k in 0..game.n() {
        let pairs = sparse.near.of_customer(k);
        let won = |own: f64, rival: f64| match firm {
            Firm::Leader => -game.captured(k, own, rival),
            Firm::Follower => game.captured(k, rival, own),
        };
        let distances = pairs.iter().filter(|pair| rivals[pair.site.index()]).map(|pair| pair.distance);
        against.clear();
        against.extend(distances.chain([f64::INFINITY]).map(|rival| (rival, won(f64::INFINITY, rival))));
        run.spend(WORK_PER_PAIR * (1 + pairs.len() * against.len()))?;
        for pair in pairs.iter().filter(|pair| game.allows(firm, pair.site)) {
            let gains = against.iter().map(|&(rival, without)| won(pair.distance, rival) - without);
            catchments[pair.site.index()] += gains.fold(0.0, f64::max);
        }
    }
    Ok(catchments)
}
