//! The choice rule in plain words, with its parameter and a picture of it.

use foothold::{Map, Rule, significant};
use yew::prelude::*;

use crate::state::{Store, configure};
use crate::widgets::{Number, Select};
use crate::wording::amount;

const RULES: [(&str, &str); 8] = [
    ("binary", "The nearer firm"),
    ("s-shaped", "Mostly the nearer"),
    ("s-shaped:random", "Random S-curves"),
    ("s-shaped:file", "The file's S-curves"),
    ("inverse", "Nearest, by 1 / distance"),
    ("logit", "Nearest, by a logit"),
    ("huff", "All stores pull (Huff)"),
    ("mnl", "All stores pull (logit)"),
];

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
}

/// A rule of this kind whose effect shows on an instance with this usual distance.
pub fn starting_rule(kind: &str, usual: f64) -> Rule {
    match kind {
        "s-shaped" => Rule::SShaped { alpha: 0.25, beta: 0.25 },
        "logit" => Rule::Logit { beta: Map::scale_bar(20.0 / usual) },
        // The usual offset of 1 would flatten a market that is only a few units wide.
        "huff" => Rule::Huff { lambda: 2.0, offset: Map::scale_bar(usual / 5.0).min(1.0) },
        "mnl" => Rule::Mnl { beta: Map::scale_bar(10.0 / usual) },
        _ => kind.parse().unwrap_or_default(),
    }
}

/// `height` runs from 0 to 1 as its argument does.
fn picture(label: String, axes: &'static str, caption: String, height: impl Fn(f64) -> f64) -> Html {
    let point = |step: i32| format!("{},{:.1} ", 4 + step, 32.0 - 28.0 * height(f64::from(step) / 80.0));
    html! {
        <svg class="curve" viewBox="0 0 88 36" role="img" aria-label={label.clone()}>
            <title>{label}</title>
            <path d={axes} />
            <polyline points={(0..=80).map(point).collect::<String>()} />
            <text x="87" y="11" text-anchor="end">{caption}</text>
        </svg>
    }
}

/// The follower's fraction as it goes from farther than the leader to nearer.
fn contest(rule: Rule, usual: f64) -> Html {
    let label = format!(
        "The rule {rule}: the follower's share of a customer, from farther than the leader (left) to nearer (right)"
    );
    picture(label, "M44 2v32M4 32h80", String::new(), |along| {
        let nearer_by = (along - 0.5) * usual;
        rule.sample(usual + nearer_by / 2.0, usual - nearer_by / 2.0, usual)
    })
}

/// A store's pull by distance, as a share of its pull next door, out to where a tenth is left.
fn decay(rule: Rule, usual: f64, unit: &str) -> Html {
    let door = if matches!(rule, Rule::Huff { offset: 0.0, .. }) { usual / 20.0 } else { 0.0 };
    let pull = |distance: f64| (rule.decay(door) - rule.decay(distance.max(door))).exp();
    let mut distances =
        std::iter::successors(Some(usual * 1e-9), |distance| Some(distance * 1.01)).take(4_000);
    let tenth = distances.find(|&distance| pull(distance) <= 0.1).unwrap_or(usual);
    let rounded = amount(significant(tenth, 2));
    let label =
        format!("The rule {rule}: a store's pull falls to a tenth at a distance of about {rounded}{unit}");
    picture(label, "M4 2v30h80M57 28v8", format!("10% at {rounded}{unit}"), |along| pull(1.5 * tenth * along))
}

#[function_component]
pub fn RulePicker(Props { store }: &Props) -> Html {
    let rule = store.settings.rule;
    let usual = *use_memo(store.data.clone(), |data| data.instance.usual_distance());
    let written = rule.to_string();
    let kind = RULES.iter().rev().find(|(name, _)| written.starts_with(name)).map_or("", |(name, _)| name);
    let field = |label: &'static str, symbol: &'static str, step: f64| {
        let on_change = configure(store, move |settings, value: Option<f64>| {
            settings.rule = rule.with_first_number(value.unwrap_or_default())
        });
        html! { <Number key={symbol} {label} {symbol} value={rule.first_number()} {step} {on_change} /> }
    };
    let parameter = match rule {
        Rule::Binary { .. } => field("Ties to follower", "μ", 0.1),
        Rule::SShaped { .. } => field("S-curve's width", "α", 0.05),
        Rule::Logit { beta } | Rule::Mnl { beta } => {
            field("Distance decay", "β", Map::scale_bar(beta / 2.0).min(0.5))
        }
        Rule::Huff { .. } => field("Distance decay", "λ", 0.5),
        _ => Html::default(),
    };
    let unit = store.data.unit();
    html! {
        <div class="rule">
            <Select label="Customers choose" options={RULES.to_vec()} value={kind}
                on_change={configure(store, move |settings, kind: String| settings.rule = starting_rule(&kind, usual))} />
            {parameter}
            {if rule.is_proportional() { decay(rule, usual, unit) } else { contest(rule, usual / 2.0) }}
        </div>
    }
}
