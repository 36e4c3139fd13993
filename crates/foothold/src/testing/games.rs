//! Small random games.

use std::ops::Range;

use itertools::Itertools;
use proptest::prelude::*;

use super::test_game::TestGame;
use crate::model::{Details, Instance, Metric, OpenTo, Outside, Point, Role, Rule, Settings, Site};
use crate::support::random::{Random, Stream};

fn rules() -> impl Strategy<Value = Rule> {
    let names = "binary:0.5 binary:0.5 binary:0 binary:1 binary:0.3 binary:0.123456789 s-shaped:0.01 s-shaped:0.25 s-shaped:0,0.4 \
                 s-shaped:random s-shaped:file inverse logit:0.05 logit:2";
    proptest::sample::select(names.split_whitespace().map(|name| name.parse().unwrap()).collect_vec())
}

/// Coarse grids give ties and repeated points. One game in three has an asymmetric matrix. Weights are equal, whole with zeros, fractional, or span eight orders.
pub fn games(sites: Range<usize>, p: Range<usize>, r: Range<usize>) -> impl Strategy<Value = TestGame> {
    let place = || (0.0..1.0f64, 0.0..1.0f64, 0.0..1.0f64);
    let extra_roles = proptest::sample::select(vec![
        Role::Customer,
        Role::Customer,
        Role::Customer,
        Role::Leader,
        Role::Follower,
    ]);
    let extras = prop_oneof![
        Just(vec![]),
        proptest::collection::vec((place(), extra_roles), 0..6),
        proptest::collection::vec((place(), Just(Role::Customer)), 0..70)
    ];
    let grids = proptest::sample::select(vec![2.0, 5.0, 30.0, 1000.0]);
    (proptest::collection::vec((place(), 0..4), sites), extras, grids, 0..4, rules(), p, r, any::<u64>())
        .prop_map(|(sites, extras, grid, weights, rule, p, r, seed)| {
            let m = sites.len();
            let sites = sites
                .into_iter()
                .map(|(place, kind)| (place, if kind == 0 { Role::Site } else { Role::Both }));
            let point = |((x, y, w), role): ((f64, f64, f64), Role)| {
                let weight = [1.0, (w * 6.0).floor(), w * 3.7, 10f64.powf(8.0 * w)][weights as usize];
                Point {
                    alpha: Some(w / 3.0),
                    beta: Some(0.01 + x / 3.0),
                    role,
                    ..Point::new((x * grid).floor(), (y * grid).floor(), weight)
                }
            };
            let points: Vec<Point> =
                sites.chain(extras).chain([((0.5, 0.5, 0.5), Role::Customer)]).map(point).collect();
            let metric = if seed % 3 == 0 { matrix(&points, grid, seed) } else { Metric::Euclidean };
            let details = Details { cutoff: (seed % 12 == 1).then_some(grid / 3.0), ..Details::default() };
            let instance = Instance::new("random", points, metric).unwrap().with_details(details).unwrap();
            TestGame::new(&instance, &Settings { rule, ..Settings::new(p.min(m), r.min(m)) }).unwrap()
        })
}

/// Sizes differ up to a thousandfold, the steepest decays underflow, and every other game has exclusive sites.
pub fn proportional_games(
    sites: Range<usize>,
    p: Range<usize>,
    r: Range<usize>,
) -> impl Strategy<Value = TestGame> {
    let rules = proptest::sample::select(&[
        "huff:1",
        "huff:2",
        "huff:3,0.1",
        "huff:400",
        "huff:1e9",
        "mnl:0.01",
        "mnl:0.3",
        "mnl:2",
        "mnl:1000",
        "mnl:1e30",
    ]);
    (games(sites, p, r), rules, any::<bool>(), proptest::sample::select(&[1.0, 4.0, 1000.0f64])).prop_map(
        |(game, rule, exclusive, spread)| {
            let instance = game.instance();
            let mut random = Random::new(game.m as u64, Stream::Weights);
            let sized = instance
                .points()
                .iter()
                .map(|point| Point { attractiveness: Some(spread.powf(random.unit())), ..point.clone() });
            let settings = Settings {
                rule: rule.parse().unwrap(),
                exclusive: exclusive && game.p + game.r <= game.m,
                ..game.settings().clone()
            };
            TestGame::new(&instance.with_points("random", sized.collect()).unwrap(), &settings).unwrap()
        },
    )
}

pub fn any_games(sites: Range<usize>, p: Range<usize>, r: Range<usize>) -> impl Strategy<Value = TestGame> {
    prop_oneof![games(sites.clone(), p.clone(), r.clone()), proportional_games(sites, p, r)]
}

/// In every other matrix, some or most pairs are out of reach. The rest are
/// whole distances, of which some are off by amounts that tie with their neighbours but not with each other.
fn matrix(points: &[Point], levels: f64, seed: u64) -> Metric {
    let count = |test: fn(Role) -> bool| points.iter().filter(|point| test(point.role)).count();
    let mut random = Random::new(seed, Stream::Positions);
    let out_of_reach = [0.0, 0.0, 0.3, 0.8][random.below(4)];
    let mut distance = || {
        if random.unit() < out_of_reach {
            f64::INFINITY
        } else {
            (random.unit() * levels + 1.0).floor() * (1.0 + 7e-11 * random.below(8).saturating_sub(5) as f64)
        }
    };
    Metric::Matrix((0..count(Role::is_customer) * count(Role::is_destination)).map(|_| distance()).collect())
}

/// The same games, with up to a dozen open stores of each firm, or none of one. Some are swapped, some lie across
/// the date line or around a pole, and some list only the given distances that are in reach.
pub fn markets(games: impl Strategy<Value = TestGame>) -> impl Strategy<Value = TestGame> {
    let stores = || proptest::sample::select(&[0, 1, 3, 6, 12]);
    (games, stores(), stores(), any::<u64>()).prop_map(|(game, leaders, followers, seed)| {
        let instance = game.instance();
        let mut random = Random::new(seed, Stream::Positions);
        let mut points = instance.points().to_vec();
        let coordinates: Vec<f64> = points.iter().flat_map(|point| point.position.unwrap()).collect();
        let grid = coordinates.iter().copied().fold(1.0, f64::max);
        for role in
            std::iter::repeat_n(Role::Leader, leaders).chain(std::iter::repeat_n(Role::Follower, followers))
        {
            let [x, y] = [(); 2].map(|()| coordinates[random.below(coordinates.len())]);
            points.push(Point { role, weight: 0.0, position: Some([x, y]), ..points[0].clone() });
        }
        let mut metric =
            if instance.metric().is_given() { matrix(&points, grid, seed) } else { Metric::Euclidean };
        match (&metric, random.below(4)) {
            (Metric::Matrix(distances), 0 | 1) => {
                let width = points.iter().filter(|point| point.role.is_destination()).count();
                let in_reach =
                    |row: &[f64]| (0..).zip(row.iter().copied()).filter(|pair| pair.1.is_finite()).collect();
                metric = Metric::Sparse(distances.chunks(width).map(in_reach).collect());
            }
            (Metric::Euclidean, place @ (0 | 1)) => {
                let on_globe = |[x, y]: [f64; 2]| match place {
                    0 => [(359.9 + x / grid / 5.0) % 360.0 - 180.0, y / grid / 5.0],
                    _ => [360.0 * x / grid - 180.0, 90.0 - y / grid / 10.0],
                };
                for point in &mut points {
                    point.position = point.position.map(on_globe);
                }
                metric = Metric::GreatCircle;
            }
            _ => {}
        }
        let instance = Instance::new("market", points, metric)
            .unwrap()
            .with_details(instance.details().clone())
            .unwrap();
        let mut settings = Settings { swap: random.below(4) == 0, ..game.settings().clone() };
        match random.below(6) {
            0 if leaders > 0 => settings.p = Some(0),
            1 | 2 if followers > 0 => settings.r = Some(0),
            _ => {}
        }
        TestGame::new(&instance, &settings).unwrap()
    })
}

/// The same games, where some sites are for one firm alone (in every third game all are), and with random decisions.
pub fn with_decisions(games: impl Strategy<Value = TestGame>) -> impl Strategy<Value = TestGame> {
    (games, any::<u64>()).prop_filter_map("too few sites", |(game, seed)| {
        let instance = game.instance();
        let mut random = Random::new(seed, Stream::Search);
        let kinds = [&OpenTo::ALL[..1], OpenTo::ALL, &OpenTo::ALL[1..]][random.below(3)];
        let points = instance
            .points()
            .iter()
            .map(|point| Point { open_to: kinds[random.below(kinds.len())], ..point.clone() });
        let instance = instance.with_points("decided", points.collect()).unwrap();
        let mut settings = game.settings().clone();
        let mut some = || {
            instance.site_labels(&[0; 2].map(|_| Site(random.below(game.m) as u16)))[..random.below(3)]
                .to_vec()
        };
        if !settings.swap {
            settings.require = some();
            settings.forbid = some();
            let distance = game.row(0)[0].min(9.0);
            settings.outside = (seed % 3 == 0)
                .then_some(Outside { distance, attractiveness: (seed % 2 == 0).then_some(3.0) });
        }
        settings.size_power =
            if settings.rule.is_proportional() { [0.0, 0.6, 1.0, 2.0][random.below(4)] } else { 1.0 };
        TestGame::new(&instance, &settings).ok()
    })
}
