//! More than one answer: the runners-up, and what each plot is worth.

use foothold::{Instance, Method, Plan, Ranking, Site, export};
use yew::prelude::*;

use crate::components::save_text;
use crate::jobs::{Asked, Phase};
use crate::state::{Store, configure};
use crate::wording::{percent, points};

const USUAL_PLANS: usize = 5;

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
    html! {
        <ol class="plans" aria-label="Plans">
            for (index, plan) in plans.iter().enumerate() {
                <li>
                    <button aria-pressed={(index == shown).to_string()} onclick={on_choose.reform(move |_| index)}>
                        <b>{percent(total - plan.follower_demand, total)}</b>
                        {if index == 0 { "The best".into() } else { format!("{} for {}", names(plan, best), names(best, plan)) }}
                    </button>
                </li>
            }
        </ol>
    }
}

pub fn ranking_account(store: &Store, asked: &Asked) -> Html {
    let ranking = asked.answer.ranking.as_ref();
    let is_running = asked.answer.phase == Phase::Running;
    let (solved, all) = ranking.map_or((0, 1), |ranking| (ranking.solved, ranking.sites.len()));
    let save = |title: &'static str, ending, write: fn(&Instance, &Ranking) -> String| {
        let ranking = ranking?.clone();
        Some(
            html! { <button class="remedy" onclick={save_text(store, ending, move |state| Ok(write(&state.data.instance, &ranking)))}>{title}</button> },
        )
    };
    let dearest = ranking.and_then(|ranking| {
        let (site, worth) = ranking
            .sites
            .iter()
            .filter_map(|site| Some((site.site, site.worth()?)))
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .filter(|(_, worth)| *worth > 0.0)?;
        let name = store.data.name_of(store.data.instance.site_point(site));
        Some(format!(" Losing {name} would cost most: {} points.", points(worth, ranking.total_demand)))
    });
    html! {
        <div class="note ranking" data-testid="ranking" aria-busy={is_running.to_string()}>
            if is_running {
                <progress aria-label="Plots ranked" value={solved.to_string()} max={all.to_string()} />
                <button class="remedy" onclick={asked.stop.reform(drop)}>{"Stop ranking"}</button>
            } else {
                <p class="aside">{if solved == 0 { "No plot is ranked.".into() } else { format!("{solved} of {all} plots are ranked.") }}{dearest}</p>
                {save("Save as CSV", "worth.csv", export::ranking_csv)}
                {save("Save as GeoJSON", "worth.geojson", export::ranking_geojson)}
            }
        </div>
    }
}
