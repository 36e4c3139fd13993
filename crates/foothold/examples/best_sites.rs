//! Builds a market from values, proves the best sites, and says what each candidate is worth.

use std::ops::ControlFlow;

use foothold::{Game, Instance, Metric, Point, Role, Settings};

fn main() -> foothold::Result<()> {
    let points = vec![
        Point::new(0.0, 0.0, 30.0).with_id("Mill"),
        Point::new(3.0, 0.0, 10.0).with_id("Church"),
        Point::new(3.0, 3.0, 20.0).with_id("Market"),
        Point::new(9.0, 4.0, 25.0).with_id("Harbour"),
        Point::new(8.0, 3.0, 0.0).with_id("A rival").with_role(Role::Follower),
    ];
    let instance = Instance::new("village", points, Metric::Euclidean)?.with_cutoff(8.0)?;
    let settings = Settings::new(2, 1).with_rule("huff:2".parse()?).with_time_limit(10.0);

    let outcome = foothold::solve(&instance, &settings)?;
    println!("{}: {:?} keep {:.1}", outcome.status, outcome.leader, outcome.leader_demand);

    let ranking = Game::new(&instance, &settings)?.rank(&mut |_| ControlFlow::Continue(())).checked()?;
    for site in &ranking.sites {
        println!("{}: {:+.2}", site.id, site.worth().unwrap_or_default());
    }
    Ok(())
}
