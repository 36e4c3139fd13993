//! What the library tells a page beyond the result: the story of a run, and each store's customers.

use std::ops::ControlFlow;

use foothold::{Event, Example, Game, Method, Outcome, Settings, Site, Step, Unwatched};

#[test]
fn every_story_begins_with_the_start_and_ends_with_the_result() {
    for (name, &method) in ["towns", "street", "chains"]
        .into_iter()
        .flat_map(|name| Method::ALL.iter().map(move |method| (name, method)))
    {
        let example = Example::find(name).unwrap();
        let mut settings = example.settings();
        let mut steps = Vec::new();
        settings.method = method;
        let outcome = Game::new(&example.instance(), &settings).unwrap().solve(
            &mut |event: &Event, so_far: &Outcome| {
                steps.extend(Step::new(event, so_far));
                ControlFlow::Continue(())
            },
        );
        assert!(matches!(steps[0].event, Event::Start { .. }), "{name}, {method}: {:?}", steps[0]);
        let last = steps.last().unwrap();
        assert_eq!(
            (last.lower_bound, &last.best_leader),
            (outcome.lower_bound, &outcome.leader_sites),
            "{name}, {method}"
        );
    }
}

#[test]
fn what_a_reply_rules_out_is_what_enumeration_finds() {
    let instance = Example::find("median-trap").unwrap().instance();
    let game = Game::new(&instance, &Settings::new(2, 1)).unwrap();
    let sites = instance.sites().collect::<Vec<_>>();
    let best = game.solve(&mut Unwatched);
    let holds = |position: [Site; 2]| {
        game.market(&position, &best.follower_sites).unwrap().follower_demand() >= best.follower_demand - 1e-9
    };
    let pairs: Vec<_> =
        sites.iter().flat_map(|&a| sites.iter().filter(move |&&b| a < b).map(move |&b| [a, b])).collect();
    let found = game.ruled_out(&best.leader_sites, &best.follower_sites, best.follower_demand).unwrap();
    assert_eq!(
        (found.count, found.tried, found.is_complete),
        (pairs.iter().filter(|&&pair| holds(pair)).count(), pairs.len(), true)
    );
    let no_escape = |site: &Site| best.leader_sites.iter().all(|&kept| kept != *site && holds([kept, *site]));
    assert_eq!(found.sites, sites.iter().copied().filter(no_escape).collect::<Vec<_>>());
    assert!(found.count < found.tried && !found.sites.is_empty());
    assert!(!game.ruled_out(&sites[..6], &best.follower_sites, best.follower_demand).unwrap().is_complete);
}

#[test]
fn a_stores_customers_add_up_to_its_demand() {
    for name in ["incumbent", "chains"] {
        let example = Example::find(name).unwrap();
        let instance = example.instance();
        let game = Game::new(&instance, &example.settings()).unwrap();
        let best = game.solve(&mut Unwatched);
        let market = game.market(&best.leader_sites, &best.follower_sites).unwrap();
        for market in [market.mirrored(), market] {
            for (is_leader, stores) in [(true, &market.leader), (false, &market.follower)] {
                for &(point, demand) in stores {
                    let weights = instance
                        .customers()
                        .map(|customer| instance.points()[instance.customer_point(customer)].weight);
                    let sum: f64 = weights
                        .zip(market.fractions_of(&instance, is_leader, point))
                        .map(|(weight, part)| weight * part)
                        .sum();
                    assert!((sum - demand).abs() < 1e-9 * best.total_demand, "{name}: {sum} and {demand}");
                }
            }
        }
    }
}

#[test]
fn a_run_without_microlp_is_the_same_or_says_why_not() {
    for &method in Method::ALL {
        let mut settings = Settings::new(2, 2);
        settings.method = method;
        let game = Game::new(&Example::first().instance(), &settings).unwrap();
        let with = game.solve(&mut Unwatched);
        let without = game.solve_without_microlp(&mut Unwatched);
        assert_eq!(
            without.notes.iter().any(|note| note.contains("left out")),
            settings.need_microlp(),
            "{method}"
        );
        assert!(settings.need_microlp() || with.leader == without.leader, "{method}");
    }
}
