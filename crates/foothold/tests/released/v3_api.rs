//! What the third release added to the public API. Never change a line.

use std::collections::HashMap;

use foothold::export::Form;

use super::*;

/// Like `implements`, but it can be used several times in one function.
macro_rules! has_traits {
    ($($bounds:tt)+) => {{ implements!($($bounds)+); }};
}

trait Portable: Send + Sync + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + UnwindSafe + RefUnwindSafe> Portable for T {}

fn decisions() {
    has_fields!(Point { open_to: OpenTo });
    let _: fn(&Instance, &str) -> Result<Site> = Instance::site_labelled;
    has_traits!(OpenTo: Portable + Serialize + DeserializeOwned + Debug + Clone + Copy + PartialEq + Eq + Hash + PartialOrd + Ord + Default + Display + FromStr);
    let _: &[OpenTo] = OpenTo::ALL;
    let _: fn(OpenTo) -> &'static str = OpenTo::name;
    let _ = [OpenTo::Both, OpenTo::Leader, OpenTo::Follower];
    let _: fn(&Metric) -> bool = Metric::is_given;
    let _: fn(&Takings, bool) -> HashMap<usize, f64> = Takings::by_point;
    has_fields!(Split { outside_fraction: f64 });
    let _: fn(Rule) -> Option<f64> = Rule::first_number;
    let _: fn(Rule, f64) -> Rule = Rule::with_first_number;
    let _: fn(&Outcome) -> bool = Outcome::is_exact;
    has_fields!(Outcome { outside_demand: Option<f64>, plans: Vec<Plan> });
    has_traits!(Outside: Portable + Debug + Clone + Copy + PartialEq + Serialize + DeserializeOwned + FromStr + Display);
    let _: fn(f64) -> Outside = Outside::at;
    let _: fn(Outside, &Instance) -> f64 = Outside::attractiveness_on;
    has_fields!(Outside { distance: f64, attractiveness: Option<f64> });
    let _: usize = Settings::MAX_PLANS;
    let _: fn(&mut Settings, Rule) = Settings::set_rule;
    let _: fn(&Settings, &Instance) -> Option<Rule> = Settings::rule_with_fitting_offset;
    let _: fn(&Settings) -> bool = Settings::speak_of_one_firm;
    has_fields!(Settings {
        require: Vec<String>,
        forbid: Vec<String>,
        outside: Option<Outside>,
        size_power: f64,
        plans: Option<usize>,
    });
    has_fields!(Market { changed_hands: Vec<(usize, f64)>, outside_demand: Option<f64> });
    let _ = |rows: Arc<[Vec<(u32, f64)>]>| Metric::Sparse(rows);
    let _: fn(String) -> Result<Outside> = Outside::try_from;
    let _: fn(Outside) -> String = String::from;
}

fn plans_and_ranks() {
    let _: fn(&Instance, &Ranking) -> String = export::ranking_geojson;
    has_traits!(Plan: Portable + Debug + Clone + PartialEq + Serialize + DeserializeOwned);
    has_fields!(Plan {
        status: Status,
        leader: Vec<String>,
        follower: Vec<String>,
        leader_sites: Vec<Site>,
        follower_sites: Vec<Site>,
        follower_demand: f64,
        lower_bound: f64,
    });
    let _: fn(&Game, &mut dyn FnMut(&Ranking) -> ControlFlow<()>) -> Ranking = Game::rank;
    let _: fn(&Game, &mut dyn FnMut(&Ranking) -> ControlFlow<()>) -> Ranking = Game::rank_without_microlp;
    has_traits!(Ranking: Portable + Debug + Clone + PartialEq + Serialize + DeserializeOwned);
    has_fields!(Ranking {
        format: u32,
        status: Status,
        total_demand: f64,
        best: Plan,
        sites: Vec<SiteWorth>,
        solved: usize,
        seconds: f64,
        stopped: bool,
    });
    has_traits!(SiteWorth: Portable + Debug + Clone + PartialEq + Serialize + DeserializeOwned);
    let _: fn(&SiteWorth) -> Option<f64> = SiteWorth::worth;
    has_fields!(SiteWorth { id: String, site: Site, with: Option<Plan>, without: Option<Plan> });
    let _: fn(&Instance, &Ranking) -> String = export::ranking_csv;
    let _ = |outcome: &Outcome| Plan::from(outcome);
}

fn fitting() {
    has_traits!(Visits: Portable + Debug + Clone);
    let _: fn(&Visits) -> f64 = Visits::total;
    let _: fn(&Visits, Rule, Option<f64>) -> Result<Fit> = Visits::fit;
    has_traits!(Fit: Portable + Debug + Clone + PartialEq + Serialize + DeserializeOwned);
    let _: fn(&Fit, &mut Settings) = Fit::apply;
    let _: fn(&Fit) -> [String; 2] = Fit::estimates_in_words;
    has_fields!(Fit {
        decay: f64,
        decay_error: f64,
        size_power: f64,
        size_power_error: Option<f64>,
        rule: Rule,
        log_likelihood: f64,
        pseudo_r_squared: f64,
        visits: f64,
        customers: usize,
        errors_are_valid: bool,
        bands: Vec<DistanceBand>,
        stores: Vec<StoreVisits>,
        notes: Vec<String>,
    });
    has_traits!(DistanceBand: Portable + Debug + Clone + PartialEq + Serialize + DeserializeOwned);
    has_fields!(DistanceBand { from: f64, observed: f64, fitted: f64 });
    has_traits!(StoreVisits: Portable + Debug + Clone + PartialEq + Serialize + DeserializeOwned);
    has_fields!(StoreVisits { id: String, name: String, observed: f64, fitted: f64 });
}

fn programs() {
    has_traits!(Form: Portable + Debug + Clone + Copy + PartialEq + Eq);
    let _ = [Form::Reduced, Form::AsPrinted];
    let _: fn(Form, &Game, &[Site]) -> Result<String> = export::follower_program_in;
    let _: fn(Form, &Game, &[Vec<Site>]) -> Result<String> = export::leader_program_in;
}

fn reading() {
    has_fields!(Import { no_route: Option<f64>, leader_names: Vec<String> });
    has_fields!(Reading { files: Vec<FileAccount>, visits: Option<Visits> });
    let _ = [Part::Demand, Part::Visits];
    has_traits!(FileAccount: Portable + Debug + Clone + PartialEq + Serialize + DeserializeOwned);
    let _: fn(&FileAccount) -> String = FileAccount::used;
    let _: fn(&FileAccount) -> String = FileAccount::unused;
    has_fields!(FileAccount { name: String, part: Part, contents: String, columns: Vec<Column> });
    let _ = [Field::OpenTo, Field::Visits];
    let _ = [Format::TransposedMatrix, Format::GeoPackage];
    has_traits!(Column: Portable + Debug + Clone + PartialEq + Serialize + DeserializeOwned);
    has_fields!(Column { heading: String, field: Option<Field> });
    let _: fn(&Note, Rule) -> bool = Note::warns_under;
    has_fields!(Note { may_change_pulls: bool });
    let _ = [ReadOption::NoRoute, ReadOption::LeaderName];
}

fn maps() {
    has_fields!(Marker { is_dot: bool });
    let _: fn(&Map, &[usize]) -> [[f64; 2]; 2] = Map::main_bounds;
    let _: fn(f64, usize) -> f64 = significant;
}

fn marker_within(instance: &Instance, pixel: impl Fn(usize) -> [f64; 2]) -> Vec<Marker> {
    Marker::within(Some([1f64; 2]), instance, [&[0usize], &[]], true, 1f64, pixel)
}

fn sorting<T: Copy>(items: &mut [T], value: impl FnMut(T) -> f64) {
    sort_by_value(items, value)
}
