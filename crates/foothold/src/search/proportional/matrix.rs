//! Every site's pull on every customer, in the form that the kernels take.

use std::cell::OnceCell;
use std::rc::Rc;

use super::kernels::{Facing, Stand};
use super::rows::Rows;
use crate::model::{Firm, SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::common::cut::Cut;
use crate::search::support::cluster_tree::ClusterTree;

/// The sites that a short step chooses from. More find better replies, at a row's cost each.
const AROUND: usize = 10;

pub(crate) struct PullMatrix {
    pub(crate) game: SearchGame,
    rows: Rows,
    clusters: Rc<ClusterTree>,
    around: Vec<OnceCell<Vec<Site>>>,
}

impl PullMatrix {
    pub fn new(game: &SearchGame, clusters: &Rc<ClusterTree>, run: &mut Run) -> Running<Self> {
        let rows = Rows::new(game, run)?;
        Ok(Self {
            game: game.clone(),
            rows,
            clusters: clusters.clone(),
            around: vec![OnceCell::new(); game.m],
        })
    }

    /// A site of the follower's, and its others that are nearest.
    pub(crate) fn around(&self, site: Site) -> &[Site] {
        self.around[site.index()]
            .get_or_init(|| self.clusters.nearest(site, &self.game.sites_of(Firm::Follower), AROUND))
    }

    /// The work of some passes over all customers and over a site's, in thirds of a pass for gains.
    fn work(&self, over_all: usize, over_a_site: usize) -> usize {
        let lines = self.rows.weights.len() * over_all + self.rows.usual_lines() * over_a_site;
        lines * if self.rows.are_logarithms { 8 } else { 1 } + 3 * (over_all + over_a_site) + 40
    }
}

/// One firm's view of the pull matrix: first it faces its rival, then it stands somewhere, and then it asks for gains.
pub(crate) struct View {
    pub matrix: Rc<PullMatrix>,
    mover: Firm,
    facing: Facing,
    stand: Stand,
    rows: Vec<(usize, f64)>,
}

/// Sites that open wholly.
pub(crate) fn whole(sites: &[Site]) -> impl Iterator<Item = (Site, f64)> + Clone {
    sites.iter().map(|&site| (site, 1.0))
}

impl View {
    pub fn new(matrix: &Rc<PullMatrix>, mover: Firm) -> Self {
        Self {
            matrix: matrix.clone(),
            mover,
            facing: Facing::default(),
            stand: Stand::default(),
            rows: Vec::new(),
        }
    }

    fn list(&mut self, firm: Option<Firm>, sites: impl Iterator<Item = (Site, f64)>) {
        self.rows.clear();
        self.rows.extend(
            sites.filter(|&(_, fraction)| fraction > 0.0).map(|(site, fraction)| (site.index(), fraction)),
        );
        self.rows.extend(firm.map(|firm| (self.matrix.game.m + firm as usize, 1.0)));
    }

    /// The rival has these sites, besides its open stores.
    pub fn face(&mut self, sites: impl Iterator<Item = (Site, f64)>, run: &mut Run) -> Running {
        self.list(Some(self.mover.rival()), sites);
        self.matrix.rows.face(&self.rows, &mut self.facing);
        run.spend(self.matrix.work(2, self.rows.len() - 1))
    }

    /// The mover has these. Returns what the rival keeps.
    pub fn stand(&mut self, sites: impl Iterator<Item = (Site, f64)>, run: &mut Run) -> Running<f64> {
        self.list(Some(self.mover), sites);
        self.matrix.rows.stand(&self.facing, &self.rows, &mut self.stand);
        run.spend(self.matrix.work(5, self.rows.len() - 1)).map(|()| self.stand.kept)
    }

    /// The cut on more of `sites`, at the tangent points of some fractional sites. With none, each gain is that of its site alone.
    pub fn cut(
        &mut self,
        fractional: impl Iterator<Item = (Site, f64)>,
        sites: &[Site],
        cut: &mut Cut,
        run: &mut Run,
    ) -> Running {
        self.list(None, fractional);
        cut.total = self.matrix.rows.gains(&self.facing, &mut self.stand, &self.rows, sites, &mut cut.gains);
        run.spend(self.matrix.work(self.rows.len().min(4), 3 * sites.len() + 8 * self.rows.len()))
    }

    /// With exclusive sites, gives each of `sites` that the faced `reply` holds the gain of removing that store.
    pub fn allow_for_removal(&self, reply: &[Site], sites: &[Site], cut: &mut Cut) {
        for (gain, &site) in
            cut.gains.iter_mut().zip(sites).filter(|(_, site)| !self.matrix.game.is_free(**site, reply))
        {
            *gain = self.matrix.rows.share(&self.facing, &self.stand, site);
        }
    }
}
