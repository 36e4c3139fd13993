//! Kernel search (Guastaroba, Mansini and Speranza) on the leader's problem against a family of replies.
//! The step numbers are those of the talk credited in `iterative.rs`.

use super::engine::{Restricted, Subproblems};
use crate::lp::{Failure, Relaxation, Relaxed};
use crate::model::{BucketOrder, Firm, Method, SearchGame, Site};
use crate::run::{Event, Run, Running, Stopped};
use crate::search::{Family, LeaderSearch};
use crate::support::order::sort_by_value;
use crate::support::random::{Random, Stream};

/// Below this, an LP value is zero.
const ZERO: f64 = 1e-6;

pub(super) struct KernelSearch {
    relaxation: Relaxation,
    random: Random,
}

/// The kernel's sites, each with the number of solved restricted problems that have passed it over.
struct Kernel(Vec<(Site, usize)>);

impl Kernel {
    fn sites(&self) -> Vec<Site> {
        let mut sites: Vec<Site> = self.0.iter().map(|&(site, _)| site).collect();
        sites.sort_unstable();
        sites
    }

    fn count_passed_over(&mut self, leader: &[Site]) {
        for (_, passes) in self.0.iter_mut().filter(|(site, _)| !leader.contains(site)) {
            *passes += 1;
        }
    }
}

impl KernelSearch {
    pub fn new(game: &SearchGame) -> Self {
        Self { relaxation: Relaxation::default(), random: Random::new(game.options.seed, Stream::Buckets) }
    }

    /// The best position found and its value against the family, which is no lower bound.
    pub fn solve(
        &mut self,
        problems: &Subproblems,
        family: &mut Family,
        search: &mut dyn LeaderSearch,
        run: &mut Run,
    ) -> Running<(Vec<Site>, f64)> {
        let game = &problems.prepared.game;
        let settings = &game.options.kernel;

        // 1. The LP relaxation.
        let relaxed = self.relax(problems, family, run)?;

        // 2. The initial kernel: the q sites that are non-zero.
        // 3. The other sites, by reduced cost. Rounding makes equal costs tie, and then the index decides.
        let mut ranked = game.sites_of(Firm::Leader);
        // Adding zero turns −0 into 0, so that the two tie.
        let in_steps = |value: f64| (value / ZERO).round() + 0.0;
        sort_by_value(&mut ranked, |site| in_steps(relaxed.reduced_costs[site.index()] / game.total));
        sort_by_value(&mut ranked, |site| in_steps(-relaxed.x[site.index()]));
        let non_zero = relaxed.x.iter().filter(|&&x| x > ZERO).count();
        let q = settings.size.unwrap_or(non_zero).clamp(game.p, ranked.len());
        let mut others = ranked.split_off(q);
        let mut kernel = Kernel(ranked.iter().map(|&site| (site, 0)).collect());

        // 4. The problem on the initial kernel.
        ranked.truncate(game.p);
        ranked.sort_unstable();
        let problem = Restricted { sites: &kernel.sites(), bucket: &[], start: &ranked };
        let (mut leader, mut demand) = problems.restricted(&problem, family, search, run)?;
        kernel.count_passed_over(&leader);
        run.emit(Event::Kernel { kernel: kernel.sites(), leader: leader.clone(), demand })?;
        if game.options.method == Method::Rks {
            return Ok((leader, demand));
        }

        match settings.order {
            BucketOrder::ReducedCost => {}
            BucketOrder::MarginalGain => sort_by_marginal_gain(&mut others, game, &leader, family, run)?,
            BucketOrder::Random => self.random.shuffle(&mut others),
        }
        // 5. A certain number of buckets.
        for bucket in others.chunks(settings.bucket_size.unwrap_or(q)).take(settings.buckets) {
            // 5.1 The current kernel plus a bucket.
            let before = kernel.sites();
            let mut sites = [&before, bucket].concat();
            sites.sort_unstable();
            // 5.2 Solve on it, 5.2.1 below the best value so far, 5.2.2 with a site of the bucket open.
            let (found, value) = problems.restricted(
                &Restricted { sites: &sites, bucket, start: &leader },
                family,
                search,
                run,
            )?;
            if value < demand {
                leader = found;
                demand = value;
                kernel.count_passed_over(&leader);
            }
            // 5.3 Update the kernel: K⁺ enters and K⁻ leaves.
            let entering: Vec<Site> = leader.iter().filter(|site| bucket.contains(site)).copied().collect();
            let spent =
                |(site, passes): &mut (Site, usize)| *passes >= settings.drop_after && !leader.contains(site);
            let leaving = kernel.0.extract_if(.., spent).map(|(site, _)| site).collect();
            kernel.0.extend(entering.iter().map(|&site| (site, 0)));
            run.emit(Event::Bucket {
                kernel: before,
                bucket: bucket.to_vec(),
                leader: leader.clone(),
                demand,
                entering,
                leaving,
            })?;
        }
        Ok((leader, demand))
    }

    fn relax(&mut self, problems: &Subproblems, family: &Family, run: &mut Run) -> Running<Relaxed> {
        let prepared = &problems.prepared;
        let relax = problems.microlp.relax;
        // A failure has dropped the kept rows, so a second try is a different LP.
        let solved = match relax(&mut self.relaxation, prepared, family, run) {
            Err(Failure::Broke(_) | Failure::Infeasible) => {
                relax(&mut self.relaxation, prepared, family, run)
            }
            solved => solved,
        };
        let cause = match solved {
            Ok(relaxed) => {
                run.await_cause();
                run.raise_bound(relaxed.bound)?;
                let fractions = Site::all(prepared.game.m)
                    .zip(relaxed.x.iter().copied())
                    .filter(|(_, x)| *x > ZERO)
                    .collect();
                run.emit(Event::Relaxation { value: relaxed.value, fractions })?;
                return Ok(relaxed);
            }
            Err(Failure::Stopped) => return Err(Stopped),
            Err(Failure::Infeasible) => "it reported no solution".into(),
            Err(Failure::Broke(cause)) => cause,
        };
        run.note(format!(
            "microlp did not solve an LP relaxation ({cause}); that kernel was the best sites so far"
        ));
        let best = run.leader();
        let x = Site::all(prepared.game.m).map(|site| f64::from(u8::from(best.contains(&site)))).collect();
        Ok(Relaxed { value: 0.0, x, reduced_costs: vec![0.0; prepared.game.m], bound: 0.0 })
    }
}

fn sort_by_marginal_gain(
    sites: &mut Vec<Site>,
    game: &SearchGame,
    leader: &[Site],
    family: &mut Family,
    run: &mut Run,
) -> Running {
    let mut values = Vec::new();
    for &site in sites.iter() {
        values.push((family.strongest(game, &[leader, &[site]].concat(), f64::INFINITY, run)?.1, site));
    }
    sort_by_value(&mut values, |(value, _)| value);
    *sites = values.into_iter().map(|(_, site)| site).collect();
    Ok(())
}
