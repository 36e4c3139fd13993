//! A program that names all of the first release's public API, with its types. If it stops compiling, a
//! program of a user's does too. Never change a line: a release adds lines for what it adds.

#![allow(dead_code, clippy::type_complexity, reason = "it is enough that this compiles")]

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use std::sync::Arc;

use foothold::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

macro_rules! implements {
    ($type:ty: $($traits:tt)+) => {
        fn check<T: $($traits)+>() {}
        check::<$type>();
    };
}

struct Watcher;

impl Observer for Watcher {
    fn observe(&mut self, _: &Event, _: &Outcome) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

fn observers() -> [Box<dyn Observer>; 3] {
    [Box::new(Watcher), Box::new(Unwatched), Box::new(|_: &Event, _: &Outcome| ControlFlow::Break(()))]
}

fn result(result: Result<u8>) -> std::result::Result<u8, Error> {
    result
}

fn functions() {
    let _: usize = MAX_FILE_BYTES;
    let _: fn(Rule) -> String = Into::into;
    let _: fn(&Instance, &Settings, &[Site]) -> Result<Outcome> = evaluate;
    let _: fn(&Instance, &Market) -> String = export::customers_csv;
    let _: fn(&Instance, &Market) -> String = export::customers_geojson;
    let _: fn(&Game, &mut dyn Observer) -> Result<(Vec<Vec<Site>>, Outcome)> = export::final_family;
    let _: fn(&Game, &[Site]) -> Result<String> = export::follower_program;
    let _: fn(&Game, &[Vec<Site>]) -> Result<String> = export::leader_program;
    let _: fn(&Instance, &Market) -> String = export::map_svg;
    let _: fn(&Instance) -> String = export::points_csv;
    let _: fn(&Instance, &Market) -> String = export::sites_csv;
    let _: fn(&Instance, &Market) -> String = export::sites_geojson;
    let _: fn(&[Step]) -> String = export::steps_json_lines;
    let _: fn(&str) -> String = printable;
    let _: fn(&str, &[u8]) -> Result<Instance> = read;
    let _: fn(&Instance, &Settings) -> Result<Outcome> = solve;
}

fn bucket_order() {
    implements!(BucketOrder: Send + Sync + UnwindSafe + RefUnwindSafe + Serialize + DeserializeOwned + Debug + Clone + Copy + PartialEq + Eq + Hash + PartialOrd + Ord + Default + Display + FromStr);
    let _ = [BucketOrder::ReducedCost, BucketOrder::MarginalGain, BucketOrder::Random];
    let _: &[BucketOrder] = BucketOrder::ALL;
    let _: fn(BucketOrder) -> &'static str = BucketOrder::name;
}

fn columns() {
    implements!(Columns: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Serialize + DeserializeOwned + FromStr);
}

fn customer() {
    implements!(Customer: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + PartialOrd + Ord + Hash);
    let _: fn(Customer) -> usize = Customer::index;
}

fn decimal_mark() {
    implements!(DecimalMark: Send + Sync + UnwindSafe + RefUnwindSafe + Serialize + DeserializeOwned + Debug + Clone + Copy + PartialEq + Eq + Hash + PartialOrd + Ord + Display + FromStr);
    let _ = [DecimalMark::Point, DecimalMark::Comma];
    let _: &[DecimalMark] = DecimalMark::ALL;
    let _: fn(DecimalMark) -> &'static str = DecimalMark::name;
}

fn engine() {
    implements!(Engine: Send + Sync + UnwindSafe + RefUnwindSafe + Serialize + DeserializeOwned + Debug + Clone + Copy + PartialEq + Eq + Hash + PartialOrd + Ord + Default + Display + FromStr);
    let _ = [Engine::Search, Engine::Mip];
    let _: &[Engine] = Engine::ALL;
    let _: fn(Engine) -> &'static str = Engine::name;
}

fn error() {
    implements!(Error: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + Serialize + DeserializeOwned + std::error::Error + Display);
}

fn event() {
    implements!(Event: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Serialize + DeserializeOwned);
    let _ = |it| {
        if let Event::Tick { explored, .. } = it {
            let _: Option<f64> = explored;
        }
    };
    let _ = |it| {
        if let Event::Start { leader, follower, demand, .. } = it {
            let _: Vec<Site> = leader;
            let _: Vec<Site> = follower;
            let _: f64 = demand;
        }
    };
    let _ = |it| {
        if let Event::Reply { leader, follower, demand, proven, .. } = it {
            let _: Vec<Site> = leader;
            let _: Vec<Site> = follower;
            let _: f64 = demand;
            let _: bool = proven;
        }
    };
    let _ = |it| {
        if let Event::Restricted { leader, demand, replies, .. } = it {
            let _: Vec<Site> = leader;
            let _: f64 = demand;
            let _: usize = replies;
        }
    };
    let _ = |it| {
        if let Event::Relaxation { value, fractions, .. } = it {
            let _: f64 = value;
            let _: Vec<(Site, f64)> = fractions;
        }
    };
    let _ = |it| {
        if let Event::Kernel { kernel, leader, demand, .. } = it {
            let _: Vec<Site> = kernel;
            let _: Vec<Site> = leader;
            let _: f64 = demand;
        }
    };
    let _ = |it| {
        if let Event::Bucket { kernel, bucket, leader, demand, entering, leaving, .. } = it {
            let _: Vec<Site> = kernel;
            let _: Vec<Site> = bucket;
            let _: Vec<Site> = leader;
            let _: f64 = demand;
            let _: Vec<Site> = entering;
            let _: Vec<Site> = leaving;
        }
    };
    let _ = [Event::Improved, Event::Bound];
}

fn example() {
    implements!(Example: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + PartialEq);
    let _ = |it: Example| {
        let _: &'static str = it.name;
        let _: &'static str = it.title;
        let _: &'static str = it.lesson;
        let _: Option<&'static str> = it.credit;
    };
    let _: fn() -> &'static [Example] = Example::all;
    let _: fn() -> &'static Example = Example::first;
    let _: fn(&str) -> Result<&'static Example> = Example::find;
    let _: fn(&Example) -> Settings = Example::settings;
    let _: fn(&Example) -> Instance = Example::instance;
}

fn experiment() {
    implements!(Experiment: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq);
    let _ = |it: Experiment| {
        let _: Instance = it.instance;
        let _: Settings = it.settings;
    };
    let _: fn(&Experiment) -> Result<String> = Experiment::to_json;
    let _: fn(Instance, Settings) -> Experiment = Experiment::new;
}

fn field() {
    implements!(Field: Send + Sync + UnwindSafe + RefUnwindSafe + Serialize + DeserializeOwned + Debug + Clone + Copy + PartialEq + Eq + Hash + PartialOrd + Ord + Display + FromStr);
    let _ = [
        Field::X,
        Field::Y,
        Field::Lon,
        Field::Lat,
        Field::Weight,
        Field::Id,
        Field::Name,
        Field::Role,
        Field::Alpha,
        Field::Beta,
        Field::Customer,
        Field::Site,
        Field::Distance,
    ];
    let _: &[Field] = Field::ALL;
    let _: fn(Field) -> &'static str = Field::name;
}

fn format() {
    implements!(Format: Send + Sync + UnwindSafe + RefUnwindSafe + Serialize + DeserializeOwned + Debug + Clone + Copy + PartialEq + Eq + Hash + PartialOrd + Ord + Display + FromStr);
    let _ = [
        Format::Points,
        Format::DistanceList,
        Format::Matrix,
        Format::GeoJson,
        Format::Benchmark,
        Format::Counted,
        Format::Tsplib,
        Format::OrLibrary,
        Format::Foothold,
    ];
    let _: &[Format] = Format::ALL;
    let _: fn(Format) -> &'static str = Format::name;
}

fn game() {
    implements!(Game: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone);
    let _: fn(&Game, &[Site]) -> Result<Vec<f64>> = Game::leader_hints;
    let _: fn(&Game, &[Site], &[Site]) -> Result<Vec<f64>> = Game::follower_hints;
    let _: fn(&Game, &mut dyn Observer) -> Outcome = Game::solve;
    let _: fn(&Game, &[Site], &mut dyn Observer) -> Result<Outcome> = Game::evaluate;
    let _: fn(&Instance, &Settings) -> Result<Game> = Game::new;
    let _: fn(&Game) -> &Instance = Game::instance;
    let _: fn(&Game) -> &Settings = Game::settings;
    let _: fn(&Game, &[Site], &[Site]) -> Result<Market> = Game::market;
}

fn generator() {
    implements!(Generator: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + Default + Display + FromStr);
    let _ = |it: Generator| {
        let _: Shape = it.shape;
        let _: usize = it.customers;
        let _: usize = it.sites;
        let _: u32 = it.max_weight;
        let _: u64 = it.seed;
    };
    let _: fn(&Generator) -> Result<Instance> = Generator::generate;
}

fn input() {
    implements!(Input: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Serialize + DeserializeOwned);
    let _ = |it: Input| {
        let _: String = it.name;
        let _: Option<Format> = it.format;
        let _: Columns = it.columns;
        let _: Option<DecimalMark> = it.decimal;
        let _: Option<String> = it.encoding;
    };
    let _: fn(&Input, &[u8], Option<(&Input, &[u8])>) -> Result<Reading> = Input::read;
    let _: fn(&Input, &[u8]) -> Option<Preview> = Input::preview;
}

fn instance() {
    implements!(Instance: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq);
    let _: fn(&Instance) -> Vec<u8> = Instance::to_bytes;
    let _: fn(&[u8]) -> Result<Instance> = Instance::from_bytes;
    let _: fn(&Instance) -> &str = Instance::name;
    let _: fn(&Instance) -> &[Point] = Instance::points;
    let _: fn(&Instance) -> &Metric = Instance::metric;
    let _: fn(&Instance, Customer) -> usize = Instance::customer_point;
    let _: fn(&Instance, Site) -> usize = Instance::site_point;
    let _: fn(&Instance, usize) -> &str = Instance::label;
    let _: fn(&Instance, &[Site]) -> Vec<String> = Instance::site_labels;
    let _: fn(&Instance, &str) -> Result<Site> = Instance::find_site;
    let _: fn(&Instance) -> f64 = Instance::total_demand;
    let _: fn(&Instance) -> String = Instance::describe;
    let _: fn(&Instance) -> bool = Instance::layout_is_approximate;
    let _: fn(&Instance) -> Vec<[f64; 2]> = Instance::layout;
}

fn kernel_settings() {
    implements!(KernelSettings: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Serialize + DeserializeOwned + Default);
    let _ = |it: KernelSettings| {
        let _: Option<usize> = it.size;
        let _: Option<usize> = it.bucket_size;
        let _: usize = it.buckets;
        let _: usize = it.drop_after;
        let _: BucketOrder = it.order;
    };
}

fn link() {
    implements!(Link: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + FromStr);
    let _ = |it: Link| {
        let _: Source = it.source;
        let _: Settings = it.settings;
        let _: BTreeMap<String, String> = it.extras;
    };
    let _: usize = Link::MAX_LENGTH;
    let _: fn(Source, Settings) -> Link = Link::new;
    let _: fn(&Link) -> Result<String> = Link::to_fragment;
}

fn map() {
    implements!(Map: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq);
    let _: fn(&Instance) -> Map = Map::new;
    let _: fn(&Map, &Instance) -> Map = Map::redrawn;
    let _: fn(&Map) -> &[[f64; 2]] = Map::positions;
    let _: fn(&Map) -> [[f64; 2]; 2] = Map::bounds;
    let _: fn(&Map, [f64; 2]) -> [f64; 2] = Map::project;
    let _: fn(&Map, [f64; 2]) -> [f64; 2] = Map::unproject;
    let _: fn(&Map, &Market, [[f64; 2]; 2]) -> Vec<Territory> = Map::territories;
    let _: fn(f64) -> f64 = Map::scale_bar;
}

fn market() {
    implements!(Market: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Serialize + DeserializeOwned);
    let _ = |it: Market| {
        let _: Vec<Split> = it.splits;
        let _: Vec<(usize, f64)> = it.leader;
        let _: Vec<(usize, f64)> = it.follower;
    };
    let _: fn(&Market) -> f64 = Market::follower_demand;
}

fn method() {
    implements!(Method: Send + Sync + UnwindSafe + RefUnwindSafe + Serialize + DeserializeOwned + Debug + Clone + Copy + PartialEq + Eq + Hash + PartialOrd + Ord + Default + Display + FromStr);
    let _ = [
        Method::Exact,
        Method::Iterative,
        Method::Ks,
        Method::Rks,
        Method::Local,
        Method::Alternating,
        Method::Median,
    ];
    let _: &[Method] = Method::ALL;
    let _: fn(Method) -> &'static str = Method::name;
    let _: fn(Method) -> bool = Method::has_programs;
}

fn metric() {
    implements!(Metric: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Serialize + DeserializeOwned);
    let _: fn(Arc<[f64]>) -> Metric = Metric::Matrix;
    let _ = [
        Metric::Euclidean,
        Metric::GreatCircle,
        Metric::TsplibRounded,
        Metric::TsplibCeiling,
        Metric::TsplibAtt,
        Metric::TsplibGeo,
    ];
    let _: fn(&Metric) -> bool = Metric::is_geographic;
}

fn outcome() {
    implements!(Outcome: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Serialize + DeserializeOwned);
    let _ = |it: Outcome| {
        let _: u32 = it.format;
        let _: Status = it.status;
        let _: Method = it.method;
        let _: f64 = it.total_demand;
        let _: f64 = it.follower_demand;
        let _: f64 = it.leader_demand;
        let _: f64 = it.lower_bound;
        let _: f64 = it.upper_bound;
        let _: Vec<String> = it.leader;
        let _: Vec<String> = it.follower;
        let _: Vec<Site> = it.leader_sites;
        let _: Vec<Site> = it.follower_sites;
        let _: u64 = it.iterations;
        let _: u64 = it.iterations_to_best;
        let _: f64 = it.seconds;
        let _: f64 = it.seconds_to_best;
        let _: f64 = it.gap_percent;
        let _: bool = it.stopped;
        let _: Option<f64> = it.median_cost;
        let _: Vec<String> = it.notes;
    };
}

fn point() {
    implements!(Point: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Serialize + DeserializeOwned + Default);
    let _ = |it: Point| {
        let _: String = it.id;
        let _: String = it.name;
        let _: Option<[f64; 2]> = it.position;
        let _: f64 = it.weight;
        let _: Role = it.role;
        let _: Option<f64> = it.alpha;
        let _: Option<f64> = it.beta;
    };
    let _: fn(f64, f64, f64) -> Point = Point::new;
    let _: fn(Point, Role) -> Point = Point::with_role;
}

fn preview() {
    implements!(Preview: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Serialize + DeserializeOwned);
    let _ = |it: Preview| {
        let _: Format = it.format;
        let _: Vec<String> = it.headings;
        let _: Vec<Option<Field>> = it.fields;
        let _: Vec<Vec<String>> = it.rows;
        let _: usize = it.row_count;
    };
}

fn reading() {
    implements!(Reading: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone);
    let _ = |it: Reading| {
        let _: Instance = it.instance;
        let _: Option<Settings> = it.settings;
        let _: Format = it.format;
        let _: String = it.summary;
    };
}

fn role() {
    implements!(Role: Send + Sync + UnwindSafe + RefUnwindSafe + Serialize + DeserializeOwned + Debug + Clone + Copy + PartialEq + Eq + Hash + PartialOrd + Ord + Default + Display + FromStr);
    let _ = [Role::Both, Role::Customer, Role::Site, Role::Leader, Role::Follower];
    let _: &[Role] = Role::ALL;
    let _: fn(Role) -> &'static str = Role::name;
    let _: fn(Role) -> bool = Role::is_customer;
    let _: fn(Role) -> bool = Role::is_site;
}

fn rule() {
    implements!(Rule: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Serialize + DeserializeOwned + Default + FromStr + Display + TryFrom<String>);
    let _ = |mu: f64| Rule::Binary { mu };
    let _ = |alpha: f64, beta: f64| Rule::SShaped { alpha, beta };
    let _ = |beta: f64| Rule::Logit { beta };
    let _ = [Rule::SShapedRandom, Rule::SShapedFile, Rule::Inverse];
    let _: fn(Rule, f64, f64, f64) -> f64 = Rule::sample;
}

fn settings() {
    implements!(Settings: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Serialize + DeserializeOwned + Default);
    let _ = |it: Settings| {
        let _: Option<usize> = it.p;
        let _: Option<usize> = it.r;
        let _: Rule = it.rule;
        let _: Method = it.method;
        let _: Engine = it.engine;
        let _: u64 = it.seed;
        let _: Option<f64> = it.time_limit;
        let _: usize = it.threads;
        let _: Option<usize> = it.max_iterations;
        let _: KernelSettings = it.kernel;
    };
    let _: fn(usize, usize) -> Settings = Settings::new;
    let _: fn(&mut Settings, Method) = Settings::set_method;
    let _: fn(&Settings, &Instance) -> Result<(usize, usize)> = Settings::store_counts;
    let _: fn(&Settings, &Instance) -> Option<String> = Settings::warning;
}

fn shape() {
    implements!(Shape: Send + Sync + UnwindSafe + RefUnwindSafe + Serialize + DeserializeOwned + Debug + Clone + Copy + PartialEq + Eq + Hash + PartialOrd + Ord + Default + Display + FromStr);
    let _ = [Shape::Uniform, Shape::Clusters, Shape::Grid, Shape::Street];
    let _: &[Shape] = Shape::ALL;
    let _: fn(Shape) -> &'static str = Shape::name;
}

fn site() {
    implements!(Site: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + PartialOrd + Ord + Hash + Serialize + DeserializeOwned);
    let _: fn(Site) -> usize = Site::index;
}

fn source() {
    implements!(Source: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq);
    let _: fn(&'static Example) -> Source = Source::Example;
    let _: fn(Generator) -> Source = Source::Generated;
    let _: fn(Instance) -> Source = Source::Data;
    let _: fn(String) -> Source = Source::Stored;
    let _: fn(&Source) -> Result<Instance> = Source::instance;
}

fn split() {
    implements!(Split: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Serialize + DeserializeOwned);
    let _ = |it: Split| {
        let _: Option<Store> = it.leader;
        let _: Option<Store> = it.follower;
        let _: f64 = it.follower_fraction;
    };
}

fn status() {
    implements!(Status: Send + Sync + UnwindSafe + RefUnwindSafe + Serialize + DeserializeOwned + Debug + Clone + Copy + PartialEq + Eq + Hash + PartialOrd + Ord + Display + FromStr);
    let _ = [Status::Optimal, Status::Feasible, Status::Unproven];
    let _: &[Status] = Status::ALL;
    let _: fn(Status) -> &'static str = Status::name;
}

fn step() {
    implements!(Step: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Serialize + DeserializeOwned);
    let _ = |it: Step| {
        let _: Event = it.event;
        let _: u64 = it.iteration;
        let _: f64 = it.seconds;
        let _: f64 = it.lower_bound;
        let _: f64 = it.upper_bound;
        let _: Vec<Site> = it.best_leader;
        let _: Vec<Site> = it.best_follower;
    };
    let _: fn(&Event, &Outcome) -> Option<Step> = Step::new;
}

fn store() {
    implements!(Store: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Serialize + DeserializeOwned);
    let _ = |it: Store| {
        let _: usize = it.point;
        let _: f64 = it.distance;
    };
}

fn territory() {
    implements!(Territory: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq);
    let _ = |it: Territory| {
        let _: Vec<[f64; 2]> = it.outline;
        let _: bool = it.leader;
        let _: bool = it.follower;
    };
}

fn unwatched() {
    implements!(Unwatched: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy);
    let _ = Unwatched;
}

fn split_proof() {
    implements!(split::Proof: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + Serialize + DeserializeOwned);
    let _: fn(&Game, &mut dyn Observer) -> split::Proof = split::Proof::start;
    let _: fn(&split::Proof) -> &Outcome = split::Proof::outcome;
    let _: fn(&split::Proof) -> bool = split::Proof::is_finished;
    let _: fn(&split::Proof) -> f64 = split::Proof::explored;
    let _: fn(&mut split::Proof) -> Option<split::Task> = split::Proof::next_task;
    let _: fn(&mut split::Proof, split::Report) = split::Proof::complete;
}

fn split_prover() {
    implements!(split::Prover: UnwindSafe + RefUnwindSafe);
    let _: fn(&Game) -> split::Prover = split::Prover::new;
    let _: fn(&mut split::Prover, split::Task, &mut dyn Observer) -> split::Report = split::Prover::work;
}

fn split_report() {
    implements!(split::Report: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + Serialize + DeserializeOwned);
}

fn split_task() {
    implements!(split::Task: Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Clone + Serialize + DeserializeOwned);
}

fn columns_set(this: &mut Columns, field: Field, column: impl Into<String>) {
    Columns::set(this, field, column)
}

fn input_new(name: impl Into<String>) -> Input {
    Input::new(name)
}

fn instance_new(name: impl Into<String>, points: Vec<Point>, metric: Metric) -> Result<Instance> {
    Instance::new(name, points, metric)
}

fn instance_customers(this: &Instance) -> impl ExactSizeIterator<Item = Customer> + Clone + use<> {
    Instance::customers(this)
}

fn instance_sites(this: &Instance) -> impl ExactSizeIterator<Item = Site> + Clone + use<> {
    Instance::sites(this)
}

fn export_csv_line<T: AsRef<str>>(cells: impl IntoIterator<Item = T>) -> String {
    export::csv_line(cells)
}

#[macro_use]
#[path = "released/v2_api.rs"]
mod second_release;
#[path = "released/v3_api.rs"]
mod third_release;
