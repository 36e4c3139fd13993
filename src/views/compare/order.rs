//! Who moves first: the same market with each firm leading. Each firm keeps its colour, and goes by it.

use std::rc::Rc;

use foothold::{Outcome, Role};
use yew::prelude::*;

use super::cell::Cell;
use crate::canvas::{MapView, Scene};
use crate::state::{State, Store, configure};
use crate::wording::{counted, percent, points_above};

const NAMES: [&str; 2] = ["Blue", "Orange"];

/// `cells` are the runs with Blue leading and with Orange leading.
pub fn maps(cells: &[Cell], state: &State) -> Html {
    let scene = |cell: &Cell| {
        let mut scene = cell.answer.map_or(Scene::empty(state), |answer| Scene::of(state, answer));
        if cell.settings.swap {
            std::mem::swap(&mut scene.leader, &mut scene.follower);
            scene.market = scene.market.map(|market| Rc::new(market.mirrored()));
        }
        Scene { roles: [Role::Leader, Role::Follower], firm_names: NAMES.map(str::to_owned), ..scene }
    };
    html! {
        <div class="two-maps">
            for (cell, name) in cells.iter().zip(NAMES) {
                <figure><figcaption>{format!("{name} moves first")}</figcaption><MapView scene={scene(cell)} /></figure>
            }
        </div>
    }
}

/// Without exclusive sites, no firm does better first than second, and it does as well exactly if there is an equilibrium.
fn conclusion(blue_first: &Outcome, orange_first: &Outcome, are_proven: bool, is_exclusive: bool) -> String {
    let total = blue_first.total_demand;
    let points = points_above(orange_first.follower_demand, blue_first.leader_demand, total);
    let price = match points {
        0.05.. => format!("Moving first costs either firm {points:.1} points of the market"),
        ..-0.05 => format!("Moving first gains either firm {:.1} points of the market", -points),
        _ => "Moving first makes a difference of less than 0.1 points".into(),
    } + if are_proven { "." } else { ", as far as these runs got." };
    let least_price = orange_first.lower_bound - (total - blue_first.lower_bound);
    match (is_exclusive, least_price > 2e-6 * total, are_proven) {
        (true, ..) => price + " With exclusive sites the firms can't open at the same time, so there is no equilibrium to ask for.",
        (_, true, _) => price + " So there is no pure Nash equilibrium: wherever both open at once, one would rather move.",
        (.., true) => "Moving first costs nothing. The two firms' first moves are a pure Nash equilibrium: opened at once, neither would rather move.".into(),
        _ => price + " Whether there is a pure Nash equilibrium is not proven yet.",
    }
}

/// Says why there is no comparison, and offers to drop what stands in its way.
pub fn refusal(reason: &str, store: &Store) -> Html {
    let drop_them = configure(store, |settings, _| {
        settings.outside = None;
        settings.require.clear();
        settings.forbid.clear();
    });
    html! {
        <div class="note" data-testid="no-order">
            <p>{reason}</p>
            <button class="remedy" onclick={drop_them}>{"Drop those settings, and compare"}</button>
        </div>
    }
}

pub fn account(cells: &[Cell], state: &State) -> Html {
    let [blue_first, orange_first] = cells else { return Html::default() };
    let share = |cell: &Cell, is_first: bool| {
        cell.outcome().map_or(cell.placeholder().into(), |outcome| {
            let demand = if is_first { outcome.leader_demand } else { outcome.follower_demand };
            format!("{}{}", if cell.is_proven() { "" } else { "≈" }, percent(demand, outcome.total_demand))
        })
    };
    let (p, r) = state.stores();
    let firms = [
        ("leader", NAMES[0], p, blue_first, orange_first),
        ("follower", NAMES[1], r, orange_first, blue_first),
    ];
    html! {
        <>
            <table class="methods" data-testid="order">
                <thead><tr><th scope="col">{"Share of"}</th><th scope="col">{"moving first"}</th><th scope="col">{"moving second"}</th></tr></thead>
                <tbody>
                    for (class, name, count, leading, following) in firms {
                        <tr>
                            <th scope="row"><span class={classes!("key", class)} />{format!("{name}, {}", counted(count, "new store", "new stores"))}</th>
                            <td>{share(leading, true)}</td><td>{share(following, false)}</td>
                        </tr>
                    }
                </tbody>
            </table>
            if let Some((blue, orange)) = blue_first.outcome().zip(orange_first.outcome()) {
                <p class="verdict" data-testid="price">{conclusion(blue, orange, cells.iter().all(Cell::is_proven), state.settings.exclusive)}</p>
            }
            <div class="row">
                for (cell, name) in cells.iter().zip(NAMES) {
                    <button aria-pressed={(cell.settings.swap == state.settings.swap).to_string()} onclick={cell.open.reform(drop)}>{format!("Let {name} lead")}</button>
                }
            </div>
        </>
    }
}
