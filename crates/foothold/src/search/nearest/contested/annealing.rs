//! Simulated annealing of the leader's sites (Kirkpatrick, Gelatt and Vecchi, "Optimization by simulated annealing", 1983).
//!
//! A move's threshold is drawn first. Nearly every move then dies on a recent reply, which is valued only on the
//! customers that the move touches. The rest get the follower's swaps, which end as soon as they pass the threshold.
//! Annealing finds the holes in those swaps, so a record counts only once it has had an exact reply.

use super::cooling::Cooling;
use super::leader_moves::LeaderMoves;
use super::proposals::Proposals;
use super::rough_game::RoughGame;
use super::swaps::Swaps;
use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::common::oracle::BestReplyOracle;
use crate::support::random::Random;

/// The replies that a move must survive. More refute more moves, but a move that survives pays for them all.
const RECENT: usize = 32;
/// The oracle's replies that a cooling starts with. It soon finds its own.
const INHERITED: usize = 8;
/// Working out the temperature costs as much as a move that dies at once.
const MOVES_PER_TEMPERATURE: usize = 16;
/// Records wait for an exact reply until annealing has done this multiple of the last proof's work. Most are beaten meanwhile.
const WORK_BETWEEN_PROOFS: u64 = 8;
/// How often the follower's swaps are kicked and repeated after an ordinary move, and after one that seems a record.
/// A kick costs far less than the exact reply that it may save.
const KICKS: usize = 1;
const KICKS_FOR_A_RECORD: usize = 40;
/// The chances that a store moves to a neighbour, and to a site of one of the latest replies.
const TO_A_NEIGHBOUR: f64 = 0.4;
const TO_A_REPLYS_SITE: f64 = 0.2;
const LATEST_REPLIES: usize = 4;

struct KnownReply {
    sites: Vec<Site>,
    keys: Vec<f32>,
    /// What it wins against the present position.
    won: f64,
    /// For each of the leader's stores, what it wins more if that closes, once that has been needed.
    closings: Vec<Option<f32>>,
}

/// A position that seems better than the run's best, with the best reply found to it.
struct Record {
    leader: Vec<Site>,
    follower: Vec<Site>,
    won: i32,
}

/// Cools once, from the run's best position. Later rounds take longer. The run gets each better position.
pub(crate) fn anneal(
    rough: &RoughGame,
    round: u64,
    random: &mut Random,
    oracle: &mut BestReplyOracle,
    run: &mut Run,
) -> Running {
    let cooling = Cooling::of_round(rough, round);
    let mut annealing = Annealing::new(rough, random, run)?;
    for reply in oracle.family.iter().take(INHERITED).rev() {
        annealing.remember(&reply.sites, run)?;
    }
    let mut spent = 0;
    let mut last_proof = 0;
    while spent < cooling.length && !run.is_optimal() {
        let before = run.work();
        let temperature = cooling.temperature(spent);
        for _ in 0..MOVES_PER_TEMPERATURE {
            annealing.try_a_move(temperature, run)?;
        }
        spent += run.work() - before;
        let is_proof_due = spent - last_proof > WORK_BETWEEN_PROOFS * oracle.proof_work;
        if is_proof_due && annealing.prove_best_record(oracle, run)? {
            last_proof = spent;
        }
    }
    while annealing.prove_best_record(oracle, run)? {}
    Ok(())
}

struct Annealing<'a> {
    rough: &'a RoughGame,
    random: &'a mut Random,
    proposals: Proposals<'a>,
    leader: LeaderMoves<'a>,
    /// What the best reply found wins against the present position.
    value: f64,

    /// The most recently useful first.
    recent: Vec<KnownReply>,
    swaps: Swaps<'a>,
    /// The leader's keys that the swaps are valued for.
    facing: Vec<f32>,
    /// Those that await an exact reply, the best last.
    records: Vec<Record>,
}

impl<'a> Annealing<'a> {
    fn new(rough: &'a RoughGame, random: &'a mut Random, run: &mut Run) -> Running<Self> {
        let reply = run.best.follower.clone();
        let mut annealing = Self {
            rough,
            random,
            proposals: Proposals::new(rough, &rough.exact.leaders_sites),
            leader: LeaderMoves::new(rough, run.leader()),
            value: 0.0,

            recent: Vec::new(),
            swaps: Swaps::new(rough, &reply),
            facing: vec![f32::NAN; rough.customers().len()],
            records: Vec::new(),
        };
        annealing.remember(&reply, run)?;
        Ok(annealing)
    }

    /// Puts a reply first among the recent ones.
    fn remember(&mut self, reply: &[Site], run: &mut Run) -> Running {
        let rough = self.rough;
        let mut sites = reply.to_vec();
        sites.sort_unstable();
        if let Some(index) = self.recent.iter().position(|known| known.sites == sites) {
            self.recent[..=index].rotate_right(1);
            return Ok(());
        }
        let leader = rough.keys_at(Firm::Leader, &self.leader.sites);
        let keys = rough.keys_at(Firm::Follower, &sites);
        let of_customer = |k: usize| f64::from(rough.weights[k] * rough.rule.share(leader[k], keys[k]));
        let won: f64 = rough.customers().map(of_customer).sum();
        self.value = self.value.max(won);
        self.recent.truncate(RECENT - 1);
        self.recent.insert(0, KnownReply { sites, keys, won, closings: vec![None; self.leader.sites.len()] });
        run.spend(6 * rough.customers().len())
    }

    /// A browser optimises a function only between its calls, so this must not become part of the loop that calls it.
    #[inline(never)]
    fn try_a_move(&mut self, temperature: f64, run: &mut Run) -> Running {
        let store = self.random.below(self.leader.sites.len());
        let site = self.destination(store);
        run.spend(100)?;
        if !self.proposals.allows(site) || self.leader.sites.contains(&site) {
            return Ok(());
        }
        let threshold = self.value - temperature * libm::log(1.0 - self.random.unit());
        run.spend(self.leader.propose(store, site))?;
        let Some(wins) = self.try_recent_replies(store, threshold, run)? else { return Ok(()) };
        let mut moved = self.leader.sites.clone();
        moved[store] = site;
        let strongest = (0..wins.len()).rev().max_by(|&a, &b| wins[a].total_cmp(&wins[b])).unwrap_or(0);
        self.reply_by_swaps(&moved, strongest, threshold as i32, run)?;
        if self.swaps.won < threshold as i32 {
            self.leader.sites = moved;
            run.spend(self.leader.settle())?;
            self.value = self.swaps.won.into();

            for (known, won) in self.recent.iter_mut().zip(wins) {
                known.won = won;
                known.closings.fill(None);
            }
        }
        self.remember(&self.swaps.reply.clone(), run)
    }

    /// A neighbour of the store's site, a site of a recent reply, or a site with a large catchment.
    fn destination(&mut self, store: usize) -> Site {
        let kind = self.random.unit();
        if kind < TO_A_NEIGHBOUR {
            self.proposals.beside(self.leader.sites[store], self.random)
        } else if kind < TO_A_NEIGHBOUR + TO_A_REPLYS_SITE {
            let reply = &self.recent[self.random.below(self.recent.len().min(LATEST_REPLIES))].sites;
            reply[self.random.below(reply.len())]
        } else {
            self.proposals.strong(self.random)
        }
    }

    /// What each recent reply wins after the proposed move. Nothing if one of them reaches the threshold.
    fn try_recent_replies(
        &mut self,
        store: usize,
        threshold: f64,
        run: &mut Run,
    ) -> Running<Option<Vec<f64>>> {
        let mut wins = Vec::new();
        for (index, known) in self.recent.iter_mut().enumerate() {
            let (opening, mut work) = self.leader.effect_of_opening(&known.keys);
            let closing = *known.closings[store].get_or_insert_with(|| {
                let (closing, more_work) = self.leader.effect_of_closing(store, &known.keys);
                work += more_work;
                closing
            });
            run.spend(work)?;
            let won = known.won + f64::from(closing + opening);
            if won >= threshold {
                self.recent[..=index].rotate_right(1);
                return Ok(None);
            }
            wins.push(won);
        }
        Ok(Some(wins))
    }

    /// Swaps from one of the recent replies, and searches harder if the position seems to be a record.
    fn reply_by_swaps(&mut self, leader: &[Site], start: usize, threshold: i32, run: &mut Run) -> Running {
        self.face(leader, run)?;
        self.swaps.move_to(&self.recent[start].sites);
        self.swaps.search(KICKS, threshold, self.random, run)?;
        let runs_best = (run.to_beat() * self.rough.units_per_demand) as i32;
        let to_beat =
            self.records.last().map_or(runs_best, |record| record.won.min(runs_best)).min(threshold);
        if self.swaps.won >= to_beat {
            return Ok(());
        }
        let mut leader = leader.to_vec();
        leader.sort_unstable();
        if leader != run.best.leader {
            self.swaps.search(KICKS_FOR_A_RECORD, to_beat, self.random, run)?;
            if self.swaps.won < to_beat {
                self.records.push(Record { leader, follower: self.swaps.reply.clone(), won: self.swaps.won });
            }
        }
        Ok(())
    }

    /// Revalues the customers whose key for the leader has changed.
    fn face(&mut self, leader: &[Site], run: &mut Run) -> Running {
        let rough = self.rough;
        for (customer, key) in rough.keys_at(Firm::Leader, leader).into_iter().enumerate() {
            if key != self.facing[customer] {
                self.facing[customer] = key;
                let followers = &rough.keys[Firm::Follower as usize][rough.entries(customer)];
                self.swaps.revalue(customer, |worth| {
                    for (worth, &follower) in worth.iter_mut().zip(followers) {
                        *worth = (rough.weights[customer] * rough.rule.share(key, follower) + 0.5) as i32;
                    }
                });
            }
        }
        run.spend(3 * rough.customers().len())
    }

    /// Gives the best record an exact reply, and learns that. Returns whether there was a record.
    fn prove_best_record(&mut self, oracle: &mut BestReplyOracle, run: &mut Run) -> Running<bool> {
        let Some(Record { leader, mut follower, .. }) = self.records.pop() else { return Ok(false) };
        follower.sort_unstable();
        let mut position = oracle.follower.value(&leader, follower, run)?;

        oracle.verify(&mut position, run.to_beat(), run)?;

        oracle.learn(&position, run)?;
        let runs_best = run.to_beat() * self.rough.units_per_demand;
        self.records.retain(|record| f64::from(record.won) < runs_best);
        self.remember(&position.follower, run).map(|()| true)
    }
}
