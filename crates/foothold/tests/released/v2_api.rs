//! What the second release added to the public API. Never change a line.

use super::*;

macro_rules! has_fields {
    ($type:ty { $($field:ident: $kind:ty),+ $(,)? }) => {
        let _ = |it: $type| { $(let _: $kind = it.$field;)+ };
    };
}

trait Data: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq {}
impl<T: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq> Data for T {}

fn additions_to_the_model() {
    let _: fn(&Game) -> Result<()> = export::check_has_programs;
    let _: fn(&Game, &mut dyn Observer) -> Outcome = Game::solve_without_microlp;
    let _: fn(&Game, &[Site], &mut dyn Observer) -> Result<Outcome> = Game::evaluate_without_microlp;
    let _: fn(&Game, &[Site], &[Site], f64) -> Result<RuledOut> = Game::ruled_out;
    let _: fn(&Instance) -> bool = Instance::is_geographic;
    let _: fn(&Instance) -> Option<usize> = Instance::thinned_from;
    let _: fn(&Instance, Role) -> bool = Instance::has_stores;
    let _: fn(&Instance, usize) -> &str = Instance::place_name;
    let _: fn(&Instance) -> f64 = Instance::usual_distance;
    let _: fn(&Market, &Instance, bool, usize) -> Vec<f64> = Market::fractions_of;
    let _: fn(&Market) -> Market = Market::mirrored;
    let _: fn(&mut Outcome, &Instance, &Market) = Outcome::describe;
    let _: fn(Role) -> bool = Role::is_store;
    let _: fn(Rule) -> bool = Rule::is_proportional;
    let _: fn(Rule, f64) -> f64 = Rule::decay;
    let _: fn(&Settings, &[Site], &Instance) -> Settings = Settings::for_reply_to;
    let _: fn(&Settings) -> bool = Settings::need_microlp;
    let _ = |lambda: f64, offset: f64, beta: f64| [Rule::Huff { lambda, offset }, Rule::Mnl { beta }];
    has_fields!(Point { attractiveness: Option<f64> });
    has_fields!(Settings { exclusive: bool, swap: bool });
    has_fields!(Market {
        unreached: [f64; 2],
        today: Option<Takings>,
        before_reply: Option<Takings>,
        proportional_rule: Option<Rule>,
    });
    has_fields!(Outcome {
        unreached_demand: f64,
        leader_demand_today: Option<f64>,
        leader_demand_before_reply: Option<f64>,
        stores: Vec<StoreDemand>,
    });
}

fn additions_to_reading() {
    let _: fn(&mut Columns, Columns) = Columns::extend;
    let _: fn(&Error) -> String = Error::message;
    let _: fn(&Error) -> &[Remedy] = Error::remedies;
    let _ = [Field::Attractiveness, Field::Brand];
    let _ = [Format::Shapefile, Format::Kml, Format::Osrm, Format::UflLibrary];
    has_fields!(Input { sheet: Option<String>, part: Part });
    has_fields!(Reading { heading: String, notes: Vec<Note>, brands: Vec<(String, usize)> });
}

fn file() {
    implements!(File: Data + Serialize + DeserializeOwned);
    let _: &[&str] = File::SISTERS;
    let _: fn(&File) -> bool = File::is_packed;
    has_fields!(File { input: Input, bytes: Arc<[u8]> });
}

fn import() {
    implements!(Import: Data + Default + Serialize + DeserializeOwned);
    let _: usize = Import::MAX_DROPPED;
    let _: fn(Vec<File>) -> Import = Import::new;
    let _: fn(Vec<File>) -> Import = Import::arranged;
    let _: fn(&Import, Vec<File>) -> Import = Import::followed_by;
    let _: fn(Import, Vec<File>) -> Import = Import::with_added;
    let _: fn(&Import) -> Vec<usize> = Import::main_files;
    let _: fn(&Import, Part) -> bool = Import::has;
    let _: fn(&mut Import, usize) = Import::remove;
    let _: fn(&mut Import, &Remedy) -> Result<()> = Import::apply;
    let _: fn(&Import) -> Result<Reading> = Import::read;
    let _: fn(&Import, usize) -> Option<Preview> = Import::preview;
    has_fields!(Import {
        files: Vec<File>,
        sparse: bool,
        cutoff: Option<f64>,
        blank_weight: Option<f64>,
        blank_attractiveness: Option<f64>,
        candidates: Option<usize>,
        leader_brands: Vec<String>,
        visible_rows: bool,
    });
}

fn label() {
    implements!(Label: Data + Copy);
    has_fields!(Label { marker: usize, frame: [f64; 4], tether: Option<[f64; 2]> });
}

fn map() {
    let _: fn(&Map, &Instance, &Market, [[f64; 2]; 2], [usize; 2]) -> Vec<f64> = Map::shading;
}

fn marker() {
    implements!(Marker: Data + Copy);
    let _: fn([f64; 2], bool, f64) -> Marker = Marker::sample;
    let _: fn(&Marker) -> f64 = Marker::reach;
    let _: fn(&Marker) -> Vec<[f64; 2]> = Marker::corners;
    let _: fn(&Marker) -> bool = Marker::is_moved;
    has_fields!(Marker {
        point: usize,
        is_leader: bool,
        is_new: bool,
        site: [f64; 2],
        at: [f64; 2],
        size: f64
    });
}

fn note() {
    implements!(Note: Data + Eq + Serialize + DeserializeOwned);
    has_fields!(Note { text: String, may_change_answer: bool, remedies: Vec<Remedy> });
}

fn part() {
    implements!(Part: Data + Copy + Eq + Hash + Ord + Default + Display + FromStr + Serialize + DeserializeOwned);
    let _ = [Part::Customers, Part::Sites, Part::Stores, Part::Distances];
    let _: &[Part] = Part::ALL;
    let _: fn(Part) -> &'static str = Part::name;
}

fn read_option() {
    use ReadOption::*;
    implements!(ReadOption: Data + Copy + Eq + Serialize + DeserializeOwned);
    let _ = [Sheet, VisibleRows, Decimal, Encoding, Sparse, Cutoff, BlankWeight, BlankAttractiveness];
    let _ = [ReadOption::Columns, ReadOption::Format, Candidates, LeaderBrand];
    let _: fn(ReadOption) -> &'static str = ReadOption::flag;
}

fn remedy() {
    implements!(Remedy: Data + Eq + Serialize + DeserializeOwned);
    let _: fn(&Remedy) -> String = Remedy::flag;
    let _: fn(&[Remedy]) -> String = Remedy::in_words;
    has_fields!(Remedy { title: String, option: ReadOption, value: String, needs_choice: bool, file: usize });
}

fn ruled_out() {
    implements!(RuledOut: Data + Serialize + DeserializeOwned);
    has_fields!(RuledOut { sites: Vec<Site>, count: usize, tried: usize, is_complete: bool });
}

fn store_demand() {
    implements!(StoreDemand: Data + Serialize + DeserializeOwned);
    has_fields!(StoreDemand {
        id: String,
        firm: Role,
        demand: f64,
        demand_today: Option<f64>,
        demand_before_reply: Option<f64>,
    });
}

fn takings() {
    implements!(Takings: Data + Serialize + DeserializeOwned);
    let _: fn(&Takings, bool, usize) -> Option<f64> = Takings::of;
    has_fields!(Takings { leader: Vec<(usize, f64)>, follower: Vec<(usize, f64)>, leader_demand: f64 });
}

fn file_new(input: Input, bytes: impl Into<Arc<[u8]>>) -> File {
    File::new(input, bytes)
}

fn instance_with_points(this: &Instance, name: impl Into<String>, points: Vec<Point>) -> Result<Instance> {
    Instance::with_points(this, name, points)
}

fn marker_all(instance: &Instance, stores: [&[usize]; 2], pixel: impl Fn(usize) -> [f64; 2]) -> Vec<Marker> {
    Marker::all(instance, stores, true, 1f64, pixel)
}

fn marker_labels(
    markers: &[Marker],
    sheet: [f64; 2],
    measure: impl FnMut(&Marker) -> [f64; 2],
) -> Vec<Label> {
    Marker::labels(markers, sheet, measure)
}
