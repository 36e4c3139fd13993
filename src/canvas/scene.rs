//! Everything that the map shows.

use std::rc::Rc;

use foothold::{Marker, Market, Ranking, Role, Site};

use super::camera::Camera;
use crate::data::Data;
use crate::jobs::Answer;
use crate::state::State;

/// With more open stores than this, their territories would be too small to tell apart.
const MATURE: usize = 25;

/// Sites that a view singles out.
#[derive(Clone, Default, PartialEq)]
pub struct Marks {
    pub fractions: Vec<(Site, f64)>,
    pub kernel: Vec<Site>,
    pub bucket: Vec<Site>,
    pub entering: Vec<Site>,
    pub leaving: Vec<Site>,
    /// Where no move of one store escapes the reply.
    pub ruled_out: Vec<Site>,
    /// The best sites, once a player asks to see them.
    pub revealed: Vec<Site>,
    pub required: Vec<Site>,
    pub forbidden: Vec<Site>,
    /// Chosen sites whose loss would cost much.
    pub irreplaceable: Vec<Site>,
}

/// A store, as whether it is the leader's and its point. Both firms may have one at the same point.
pub type StoreKey = (bool, usize);

#[derive(Clone, PartialEq)]
pub struct Scene {
    pub data: Data,
    pub leader: Vec<Site>,
    pub follower: Vec<Site>,
    /// The roles in the instance of the two firms' open stores.
    pub roles: [Role; 2],
    pub firm_names: [String; 2],
    /// Whether the viewer wants to see what has changed, where there were stores before.
    pub wants_changes: bool,
    /// Whether the rule heeds attractiveness, so that markers should show it.
    pub is_sized: bool,
    /// Without one, customers belong to nobody yet.
    pub market: Option<Rc<Market>>,
    /// What each site would be worth.
    pub hints: Option<Rc<Vec<f64>>>,
    /// What each candidate is worth, as far as is known.
    pub ranking: Option<Rc<Ranking>>,
    pub marks: Marks,
    /// The point being edited.
    pub selected: Option<usize>,
    /// The store that stands out, with its customers.
    pub lit: Option<StoreKey>,
    /// The point that the camera goes to whenever this is another `Rc`.
    pub sought: Option<Rc<usize>>,
}

impl Scene {
    pub fn empty(state: &State) -> Self {
        let sites =
            |ids: &[String]| ids.iter().filter_map(|id| state.data.instance.site_labelled(id).ok()).collect();
        Self {
            data: state.data.clone(),
            leader: Vec::new(),
            follower: Vec::new(),
            roles: state.roles_in_turn(),
            firm_names: state.firm_names(),
            wants_changes: false,
            is_sized: state.settings.rule.is_proportional(),
            market: None,
            hints: None,
            ranking: None,
            marks: Marks {
                required: sites(&state.settings.require),
                forbidden: sites(&state.settings.forbid),
                ..Marks::default()
            },
            selected: None,
            lit: None,
            sought: None,
        }
    }

    pub fn of(state: &State, answer: &Answer) -> Self {
        let (leader, follower) = answer
            .outcome
            .as_ref()
            .map(|outcome| (outcome.leader_sites.clone(), outcome.follower_sites.clone()))
            .unwrap_or_default();
        Self { leader, follower, market: answer.market.clone(), ..Self::empty(state) }
    }

    /// Every store's marker, in pixels.
    pub fn markers(&self, camera: Camera, size: f64) -> Vec<Marker> {
        let instance = &self.data.instance;
        let [leader, follower] =
            [(&self.leader, self.roles[0]), (&self.follower, self.roles[1])].map(|(sites, role)| {
                let open =
                    (0..instance.points().len()).filter(|&point| instance.points()[point].role == role);
                sites.iter().map(|&site| instance.site_point(site)).chain(open).collect::<Vec<_>>()
            });
        Marker::within(Some(camera.size), instance, [&leader, &follower], self.is_sized, size, |point| {
            camera.to_screen(self.data.map.positions()[point])
        })
    }

    /// Whether the ground shows who would win there. Straight lines would contradict given distances.
    pub fn is_shaded(&self) -> bool {
        let has_two_shares = self.market.as_ref().is_some_and(|market| market.outside_demand.is_none());
        self.is_sized
            && has_two_shares
            && self.colours_the_ground()
            && !self.data.instance.metric().is_given()
    }

    /// Whether there were stores before, so that customers may have changed hands.
    pub fn has_a_past(&self) -> bool {
        self.market.as_ref().is_some_and(|market| market.today.is_some())
    }

    /// Whether a customer's colour says who has gained it, and not who has it.
    pub fn shows_changes(&self) -> bool {
        self.wants_changes && self.has_a_past()
    }

    /// Whether the ground may show who wins there.
    pub fn colours_the_ground(&self) -> bool {
        let today = self.market.as_ref().and_then(|market| market.today.as_ref());
        let is_mature = today.is_some_and(|today| today.leader.len() + today.follower.len() > MATURE);
        !is_mature && !self.shows_changes()
    }

    /// The points of the firms' new stores.
    pub fn new_stores(&self) -> Vec<usize> {
        self.leader.iter().chain(&self.follower).map(|&site| self.data.instance.site_point(site)).collect()
    }

    /// The site at a point, if it is one.
    pub fn site_at(&self, point: usize) -> Option<Site> {
        self.data.instance.sites().find(|&site| self.data.instance.site_point(site) == point)
    }
}
