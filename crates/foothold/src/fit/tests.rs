use std::fmt::Write;

use crate::support::random::{Random, Stream};
use crate::{File, Fit, Import, Input, Part, Result, Rule};

const TOWN: &str = "id,x,y,role,weight,attractiveness\nA,0,0,customer,1,\nB,9,1,customer,1,\nC,4,7,customer,1,\n\
                    S,1,1,follower,,100\nT,8,0,follower,,300\nU,5,5,site,,200\n";

fn import(places: &str, visits: &str) -> Import {
    let mut input = Input::new("visits.csv");
    input.part = Part::Visits;
    Import::new(vec![
        File::new(Input::new("town.csv"), places.as_bytes()),
        File::new(input, visits.as_bytes()),
    ])
}

fn fit_of(import: &Import, rule: &str, size_power: Option<f64>) -> Result<Fit> {
    import.read()?.visits.unwrap().fit(rule.parse().unwrap(), size_power)
}

fn fit(visits: &str) -> Result<Fit> {
    fit_of(&import(TOWN, &visits.replace(' ', "\n")), "huff:2", None)
}

const MIXED: &str = "customer,store,visits A,S,9 A,T,2 A,U,3 B,S,1 B,T,20 B,U,4 C,S,2 C,T,3 C,U,11";

/// A town of 40 customers and 8 stores, and 15 visits of each drawn under a rule.
fn drawn(seed: u64, rule: Rule, size_power: f64) -> Import {
    let mut random = Random::new(seed, Stream::Search);
    let mut places = "id,x,y,role,attractiveness\n".to_owned();
    let mut visits = "customer,store,visits\n".to_owned();
    let stores: Vec<[f64; 3]> =
        (0..8).map(|_| [20.0 * random.unit(), 20.0 * random.unit(), 1.0 + 9.0 * random.unit()]).collect();
    for (store, [x, y, size]) in stores.iter().enumerate() {
        writeln!(places, "S{store},{x},{y},site,{size}").unwrap();
        writeln!(visits, "C0,S{store},0").unwrap();
    }
    for customer in 0..40 {
        let x = 20.0 * random.unit();
        let y = 20.0 * random.unit();
        writeln!(places, "C{customer},{x},{y},customer,").unwrap();
        let pull = |store: &[f64; 3]| {
            store[2].powf(size_power) * (-rule.decay((store[0] - x).hypot(store[1] - y))).exp()
        };
        for _ in 0..15 {
            let mut left = random.unit() * stores.iter().map(pull).sum::<f64>();
            let chosen = stores.iter().position(|store| {
                left -= pull(store);
                left <= 0.0
            });
            writeln!(visits, "C{customer},S{},1", chosen.unwrap_or(0)).unwrap();
        }
    }
    import(&places, &visits)
}

#[test]
fn intervals_cover_the_true_values_as_often_as_they_should() {
    const DRAWS: u64 = 400;
    for (rule, start) in [("huff:1.7,0.5", "huff:3,0.5"), ("mnl:0.3", "mnl:50")] {
        let truth: Rule = rule.parse().unwrap();
        let misses = |seed| {
            let fit = fit_of(&drawn(seed, truth, 0.8), start, None).unwrap();
            let decay = (fit.decay - truth.first_number().unwrap()) / fit.decay_error;
            [decay, (fit.size_power - 0.8) / fit.size_power_error.unwrap_or(f64::NAN)]
        };
        let misses: Vec<[f64; 2]> = (0..DRAWS).map(misses).collect();
        for estimate in 0..2 {
            let covered = |errors: f64| {
                misses.iter().filter(|miss| miss[estimate].abs() < errors).count() as f64 / DRAWS as f64
            };
            // Each range allows three standard deviations either side, for this number of draws.
            assert!((0.917..0.983).contains(&covered(1.96)), "{rule}: {}", covered(1.96));
            assert!((0.613..0.753).contains(&covered(1.0)), "{rule}: {}", covered(1.0));
        }
    }
}

#[test]
fn one_choice_between_two_stores_has_its_closed_form() {
    let places = "id,x,y,role\nA,0,0,customer\nS,1,0,site\nT,3,0,site\n";
    let fit =
        fit_of(&import(places, "customer,store,visits\nA,S,30\nA,T,4\nA,T,6\n"), "mnl:1", None).unwrap();
    assert!((fit.decay - 3f64.ln() / 2.0).abs() < 1e-7);
    assert!((fit.decay_error - (1.0 / 30.0 + 1.0 / 10.0f64).sqrt() / 2.0).abs() < 1e-7);
    assert!((fit.log_likelihood - 30.0 * 0.75f64.ln() - 10.0 * 0.25f64.ln()).abs() < 1e-9);
    assert_eq!((fit.size_power, fit.size_power_error, fit.visits), (1.0, None, 40.0));
    assert!(fit.notes[0].contains("all of one size") && fit.rule.to_string() == "mnl:0.54931");
    assert!(fit.stores.iter().all(|store| (store.observed - store.fitted).abs() < 1e-5));
    assert!(fit.bands.iter().all(|band| (band.observed - band.fitted).abs() < 1e-6));
    assert_eq!(fit.bands.iter().map(|band| band.observed).sum::<f64>(), 1.0);
}

#[test]
fn only_the_places_named_are_chosen_among() {
    let two = "customer,store,visits A,S,9 A,T,2 B,S,1 B,T,20 C,S,2 C,T,3";
    let [without, with] = [two, &format!("{two} A,U,0")].map(|visits| fit(visits).unwrap());
    assert_eq!((without.stores.len(), with.stores.len(), with.stores[0].id.as_str()), (2, 3, "U"));
    assert!(with.log_likelihood < without.log_likelihood);
}

#[test]
fn a_size_power_that_is_given_or_negative_is_held() {
    let held = fit_of(&import(TOWN, &MIXED.replace(' ', "\n")), "huff:2", Some(0.25)).unwrap();
    assert_eq!((held.size_power, held.size_power_error, held.notes.len()), (0.25, None, 0));
    let small =
        fit("customer,store,visits A,S,90 A,T,1 A,U,3 B,S,10 B,T,20 B,U,4 C,S,12 C,T,1 C,U,11").unwrap();
    assert!(small.size_power == 0.0 && small.notes[0].contains("smaller stores"), "{small:?}");
}

#[test]
fn what_the_visits_cannot_tell_is_said() {
    for (visits, words) in [
        ("customer,store A,S B,S", "a single store"),
        ("customer,store A,S B,T C,U", "binary rule"),
        ("customer,store,visits A,S,0 B,T,0", "nothing to fit"),
        ("customer,store,visits A,S,1 A,T,9 A,U,4 B,S,9 B,T,1 B,U,3 C,S,5 C,T,6 C,U,1", "farther stores"),
        ("customer,store,visits A,S,5 A,T,2", "can't be told apart"),
        ("customer,store,visits A,T,5 B,T,2 C,T,4 A,S,0 A,U,0", "without end"),
        ("store,visits S,50 T,20", "totals for stores"),
        ("customer,store A,S Z,T", "visits.csv, line 3, column customer: no customer"),
        ("customer,store A,S B,A", "line 3, column store: no store or candidate"),
        ("customer,store,visits A,S,-1", "line 2"),
        ("customer,store,visits A,S,", "line 2"),
    ] {
        let error = fit(visits).unwrap_err().to_string();
        assert!(error.contains(words), "{visits}: {error}");
    }
    let spending = fit(&format!("{MIXED}.5")).unwrap();
    assert!(!spending.errors_are_valid && spending.notes[0].contains("aren't whole"));
    assert!(fit_of(&import(TOWN, "customer,store\nA,S\nA,T\n"), "binary:0.5", None).is_err());
}

#[test]
fn a_visit_out_of_reach_is_refused_with_its_line() {
    let mut near = import(TOWN, "customer,store,visits\nA,S,3\nB,S,0\nA,U,1\nA,T,1\n");
    near.cutoff = Some(7.5);
    let error = fit_of(&near, "huff:2", None).unwrap_err().to_string();
    assert!(error.starts_with("visits.csv, line 5: customer \"A\" visits \"T\""), "{error}");
}

#[test]
fn other_headings_are_found_or_offered() {
    let expected = fit(MIXED).unwrap();
    let rows = MIXED.split_once(' ').unwrap().1.replace(' ', "\n");
    for top in ["home_tract,StoreID,trips\n", "Survey of 2024\n\norigin,shop,n\n", "wer,wo,mal\n", ""] {
        let mut import = import(TOWN, &format!("{top}{rows}"));
        if let Err(error) = import.read() {
            import.apply(error.remedies().iter().find(|remedy| !remedy.needs_choice).unwrap()).unwrap();
        }
        // A column of numbers that is not used may be the counts.
        if let Some(note) = import.read().unwrap().notes.iter().find(|note| note.may_change_answer) {
            import.apply(&note.remedies[0]).unwrap();
        }
        assert_eq!(fit_of(&import, "huff:2", None).unwrap(), expected, "{top}");
    }
}

#[test]
fn visits_are_told_from_other_files() {
    let file = |name: &str, text: &str| File::new(Input::new(name), text.replace(' ', "\n").as_bytes());
    for visits in [MIXED, "customer,store A,S B,S"] {
        let together = Import::arranged(vec![file("a.csv", visits), file("b.csv", TOWN)]);
        let later = Import::arranged(vec![file("b.csv", TOWN)]).followed_by(vec![file("a.csv", visits)]);
        assert!([together, later].iter().all(|import| import.read().unwrap().visits.is_some()));
        let alone = Import::arranged(vec![file("a.csv", visits)]).read().unwrap_err();
        assert!(alone.message().contains("together with"), "{alone}");
    }
}
