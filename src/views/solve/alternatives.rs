//! More than one answer: the runners-up, and what each plot is worth.

use foothold::{Instance, Method, Plan, Ranking, Site, export, sort_by_value};
use yew::prelude::*;

use crate::components::save_text;
use crate::jobs::{Asked, Phase};
use crate::state::{Store, configure};
use crate::wording::{amount, percent, points};

const USUAL_PLANS: usize = 5;
/// A smaller share of the demand is within the solver's tolerance.
const NEGLIGIBLE: f64 = 1e-6;
/// The other plots that are listed after the chosen ones. All are in the saved file.
const LISTED_OTHERS: usize = 10;

/// The chosen sites whose loss would cost at least as much as the mean chosen site's.
pub fn irreplaceable(ranking: &Ranking) -> Vec<Site> {
    let chosen = || {
        ranking
            .sites
            .iter()
            .filter(|site| ranking.best.leader_sites.contains(&site.site))
            .filter_map(|site| Some((site.site, site.worth()?)))
    };
    let mean = chosen().map(|(_, worth)| worth).sum::<f64>() / chosen().count() as f64;
    chosen().filter(|&(_, worth)| worth >= mean && worth > 0.0).map(|(site, _)| site).collect()
}

/// The two buttons that ask for more.
pub fn switches(store: &Store, is_ranking: &UseStateHandle<bool>) -> Html {
    let has_plans = store.settings.plans.is_some();
    let ranks = **is_ranking;
    let set_ranking = is_ranking.setter();
    let toggle_plans = configure(store, move |settings, _| {
        settings.set_method(Method::Exact);
        settings.plans = (!has_plans).then_some(USUAL_PLANS);
    });
    html! {
        <div class="note">
            <button class="remedy" aria-pressed={has_plans.to_string()} onclick={toggle_plans}>{"Runners-up"}</button>
            <button class="remedy" aria-pressed={ranks.to_string()} onclick={move |_| set_ranking.set(!ranks)}>{"What each plot is worth"}</button>
            if !store.settings.swap { <p class="aside optional hint">{"Click a site on the map to require or forbid it."}</p> }
        </div>
    }
}

/// `shown` is the plan on the map. Each runner-up is told by how it differs from the best.
pub fn plan_list(store: &Store, plans: &[Plan], shown: usize, on_choose: &Callback<usize>) -> Html {
    let Some(best) = plans.first() else { return Html::default() };
    let total = store.data.instance.total_demand();
    let names = |of: &Plan, without: &Plan| {
        let own = of.leader_sites.iter().filter(|site| !without.leader_sites.contains(site));
        own.map(|&site| store.data.name_of(store.data.instance.site_point(site)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let shortfall = |demand: f64| {
        if demand > NEGLIGIBLE * total { format!("{} less", amount(demand)) } else { "As good".into() }
    };
    html! {
        <ol class="plans" aria-label="Plans">
            for (index, plan) in plans.iter().enumerate() {
                <li>
                    <button aria-pressed={(index == shown).to_string()} onclick={on_choose.reform(move |_| index)}>
                        if index == 0 {
                            <b>{percent(total - plan.follower_demand, total)}</b>{"The best"}
                        } else {
                            <b>{shortfall(plan.follower_demand - best.follower_demand)}</b>
                            {format!("Opens {} instead of {}", names(plan, best), names(best, plan))}
                        }
                    </button>
                </li>
            }
        </ol>
    }
}

/// The chosen plots by what losing them would cost, and then the best others by what opening there would.
fn worth_table(store: &Store, ranking: &Ranking, on_choose: &Callback<usize>) -> Html {
    let mut worths: Vec<(Site, f64)> =
        ranking.sites.iter().filter_map(|site| Some((site.site, site.worth()?))).collect();
    sort_by_value(&mut worths, |(_, worth)| -worth);
    let (chosen, mut others): (Vec<_>, Vec<_>) =
        worths.into_iter().partition(|(site, _)| ranking.best.leader_sites.contains(site));
    others.truncate(LISTED_OTHERS);
    let row = |(site, worth): (Site, f64)| {
        let point = store.data.instance.site_point(site);
        html! {
            <tr>
                <th scope="row"><button class="plain" title="Show it on the map" onclick={on_choose.reform(move |_| point)}>{store.data.name_of(point)}</button></th>
                <td>{amount(worth.abs())}</td>
                <td>{points(worth.abs(), ranking.total_demand)}</td>
            </tr>
        }
    };
    html! {
        <div class="worths" data-testid="worths">
            for (heading, rows) in [("Doing without a chosen plot costs", chosen), ("Opening at another costs", others)] {
                <table class="sites">
                    <thead><tr><th scope="col">{heading}</th><th scope="col">{"demand"}</th><th scope="col">{"points"}</th></tr></thead>
                    <tbody>{for rows.into_iter().map(row)}</tbody>
                </table>
            }
        </div>
    }
}

pub fn ranking_account(store: &Store, asked: &Asked, on_choose: &Callback<usize>) -> Html {
    let ranking = asked.answer.ranking.as_ref();
    let is_running = asked.answer.phase == Phase::Running;
    let (solved, all) = ranking.map_or((0, 1), |ranking| (ranking.solved, ranking.sites.len()));
    let save = |title: &'static str, ending, write: fn(&Instance, &Ranking) -> String| {
        let ranking = ranking?.clone();
        Some(
            html! { <button class="remedy" onclick={save_text(store, ending, move |state| Ok(write(&state.data.instance, &ranking)))}>{title}</button> },
        )
    };

    html! {
        <div class="note ranking" data-testid="ranking" aria-busy={is_running.to_string()}>
            if is_running {
                <progress aria-label="Plots ranked" value={solved.to_string()} max={all.to_string()} />
                <button class="remedy" onclick={asked.stop.reform(drop)}>{"Stop ranking"}</button>
            } else {
                <p class="aside">{if solved == 0 { "No plot is ranked.".into() } else { format!("{solved} of {all} plots are ranked.") }}</p>
                {save("Save as CSV", "worth.csv", export::ranking_csv)}
                {save("Save as GeoJSON", "worth.geojson", export::ranking_geojson)}
            }
            {ranking.map(|ranking| worth_table(store, ranking, on_choose))}
        </div>
    }
}
