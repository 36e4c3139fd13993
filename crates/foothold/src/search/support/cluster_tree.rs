//! Which sites are near which, from distances alone: no coordinates are needed.
//!
//! A site is described by its distances to a few customers. Splitting the sites by 2-means, again and
//! again, gives a binary tree of regions. Only speed depends on any of this.

use crate::model::{SearchGame, Site};
use crate::run::{Run, Running};
use crate::support::order::sort_by_value;

/// The customers that describe a site. More tell sites apart better, and slow every comparison.
const LANDMARKS: usize = 32;
/// Distances past this multiple of the median count alike: a few huge ones must not squeeze all the others together.
const FAR: f64 = 4.0;
/// Rounds of 2-means in one split. Later ones move few sites.
const ROUNDS: usize = 4;
/// Profiles lie in 0..=RANGE, so that a squared distance fits in 32 bits.
const RANGE: f64 = 4095.0;

type Profile = [i16; LANDMARKS];

fn apart(a: &Profile, b: &Profile) -> i32 {
    a.iter().zip(b).map(|(a, b)| i32::from(a - b).pow(2)).sum()
}

pub(crate) struct ClusterTree {
    profiles: Vec<Profile>,
    /// Each site's place in an order in which every region is a run.
    places: Vec<u16>,
    /// For each place, how deep in the tree it is parted from the next.
    depths: Vec<u16>,
}

impl ClusterTree {
    pub fn new(game: &SearchGame, run: &mut Run) -> Running<Self> {
        let rows: [_; LANDMARKS] =
            std::array::from_fn(|index| game.distances().profile(index * game.n() / LANDMARKS));
        // Non-negative floats order as their bits do.
        let mut distances: Vec<u64> = rows
            .concat()
            .into_iter()
            .filter(|d| d.is_finite())
            .map(|d| d.abs().to_bits())
            .chain([0])
            .collect();
        let middle = distances.len() / 2;
        let far = FAR * f64::from_bits(*distances.select_nth_unstable(middle).1);
        let profile = |site: usize| rows.each_ref().map(|row| ((row[site] / far).min(1.0) * RANGE) as i16);
        let mut clusters = Self {
            profiles: (0..game.m).map(profile).collect(),
            places: vec![0; game.m],
            depths: vec![0; game.m],
        };
        let mut sites = game.sites();
        let mut regions = vec![(0..game.m, 0)];
        while let Some((places, depth)) = regions.pop() {
            if places.len() == 1 {
                clusters.places[sites[places.start].index()] = places.start as u16;
                continue;
            }
            run.spend(100 * places.len())?;
            let middle = places.start + clusters.two_means(&mut sites[places.clone()]);
            clusters.depths[middle - 1] = depth;
            regions.extend([(places.start..middle, depth + 1), (middle..places.end, depth + 1)]);
        }
        Ok(clusters)
    }

    fn profile(&self, site: Site) -> &Profile {
        &self.profiles[site.index()]
    }

    fn centre(&self, sites: &[Site]) -> Profile {
        let mut sums = [0; LANDMARKS];
        for &site in sites {
            for (sum, &value) in sums.iter_mut().zip(self.profile(site)) {
                *sum += i32::from(value);
            }
        }
        sums.map(|sum| (sum as f32 / sites.len() as f32) as i16)
    }

    fn farthest(&self, sites: &[Site], from: &Profile) -> &Profile {
        let profiles = sites.iter().map(|&site| self.profile(site));
        profiles.max_by_key(|profile| apart(profile, from)).expect("a region has a site")
    }

    /// Orders at least two sites into two groups, and returns the size of the first.
    fn two_means(&self, sites: &mut [Site]) -> usize {
        let one_end = self.farthest(sites, &self.centre(sites));
        let mut centres = [*one_end, *self.farthest(sites, one_end)];
        let mut middle = 0;
        for _ in 0..ROUNDS {
            let lean = |&site: &Site| {
                apart(self.profile(site), &centres[0]) - apart(self.profile(site), &centres[1])
            };
            sort_by_value(sites, |site| lean(&site).into());
            middle = sites.partition_point(|site| lean(site) < 0);
            if middle == 0 || middle == sites.len() {
                return sites.len() / 2;
            }
            centres = [self.centre(&sites[..middle]), self.centre(&sites[middle..])];
        }
        middle
    }

    /// About the square of the distance between two sites.
    pub fn apart(&self, one: Site, other: Site) -> i32 {
        apart(self.profile(one), self.profile(other))
    }

    pub fn len(&self) -> usize {
        self.profiles.len()
    }

    #[inline]
    pub fn place(&self, site: Site) -> usize {
        self.places[site.index()].into()
    }

    /// Parts at least two sites, given in the order of their places, where the tree first parts them.
    pub fn halves<'a>(&self, sites: &'a [Site]) -> [&'a [Site]; 2] {
        let between = self.place(sites[0])..self.place(sites[sites.len() - 1]);
        let last = between.min_by_key(|&place| self.depths[place]).expect("two sites have two places");
        sites.split_at(sites.partition_point(|&site| self.place(site) <= last)).into()
    }

    /// About the square of the distance across some sites.
    pub fn width(&self, sites: &[Site]) -> i32 {
        let one_end = self.farthest(sites, self.profile(sites[0]));
        apart(one_end, self.farthest(sites, one_end))
    }

    /// The `count` of `among` that are nearest to a site, starting with itself.
    pub fn nearest(&self, site: Site, among: &[Site], count: usize) -> Vec<Site> {
        let away = |other: Site| {
            (self.apart(site, other) as u64) << 17 | u64::from(other != site) << 16 | u64::from(other.0)
        };
        let mut sites: Vec<_> = among.iter().copied().map(away).collect();
        if sites.len() > count {
            sites.select_nth_unstable(count);
            sites.truncate(count);
        }
        sites.sort_unstable();
        sites.into_iter().map(|key| Site(key as u16)).collect()
    }
}
