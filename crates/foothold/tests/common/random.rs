//! Random instances and experiments.

use foothold::*;
use proptest::prelude::*;
use proptest::sample::select;

fn numbers() -> impl Strategy<Value = f64> {
    prop_oneof![
        (0..9000).prop_map(f64::from),
        (0..90_000).prop_map(|n| f64::from(n) / 1000.0),
        0.0..90.0,
        Just(1e-300),
        Just(-0.0)
    ]
}

pub fn instances(names: &'static str) -> impl Strategy<Value = Instance> {
    let point = (names, any::<bool>(), [numbers(), numbers(), numbers()], select(Role::ALL), any::<bool>());
    proptest::collection::vec(point, 0..12).prop_map(|rows| {
        let point = |(index, (name, has_id, [x, y, weight], role, curved)): (
            usize,
            (String, bool, [f64; 3], Role, bool),
        )| {
            let mut point = Point::new(-x, y, weight).with_role(role);
            point.name = name;
            point.id = if has_id { format!("0{index}") } else { String::new() };
            point.alpha = curved.then_some(x);
            point.beta = curved.then_some(y + 1.0);
            point.attractiveness = (has_id && curved && role != Role::Customer).then_some(y + 0.5);
            point
        };
        let points =
            [Point::new(0.0, 0.0, 1.0)].into_iter().chain(rows.into_iter().enumerate().map(point)).collect();
        Instance::new("t", points, Metric::Euclidean).unwrap()
    })
}

pub fn experiments() -> impl Strategy<Value = Experiment> {
    let rules = select(vec!["binary:0", "s-shaped:0.1,0.3", "s-shaped:random", "logit:1e-7", "inverse"]);
    let counts = proptest::array::uniform6(proptest::option::of(1..50usize));
    (
        instances(".{0,8}"),
        proptest::collection::vec(prop_oneof![20 => numbers(), 1 => Just(f64::INFINITY)], 169),
        any::<bool>(),
        rules,
        select(Method::ALL),
        any::<u64>(),
        counts,
        select(BucketOrder::ALL),
    )
        .prop_map(|(mut instance, distances, as_matrix, rule, method, seed, counts, order)| {
            if as_matrix {
                let mut points = instance.points().to_vec();
                points[0].position = None;
                let size = instance.customers().len()
                    * points.iter().filter(|point| point.role != Role::Customer).count();
                instance =
                    Instance::new("a & b=#%.csv", points, Metric::Matrix(distances[..size].into())).unwrap();
            }
            let mut settings = Settings::default();
            settings.rule = rule.parse().unwrap();
            settings.method = method;
            settings.seed = seed;
            settings.kernel.order = order;
            [
                settings.p,
                settings.r,
                settings.max_iterations,
                settings.kernel.size,
                settings.kernel.bucket_size,
                _,
            ] = counts;
            if let Some(count) = counts[5] {
                settings.time_limit = Some(count as f64 / 7.0);
                settings.gap = Some(count as f64 / 3.0);
                settings.threads = count;
                settings.kernel.buckets = count;
                settings.kernel.drop_after = count;
            }
            Experiment::new(instance, settings)
        })
}
