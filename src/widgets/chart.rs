//! A small line chart of shares in percent.

use foothold::Map;
use yew::prelude::*;

use crate::wording::amount;

const WIDTH: f64 = 360.0;
const LEFT: f64 = 42.0;
const RIGHT: f64 = 12.0;
const TOP: f64 = 22.0;
const BOTTOM: f64 = 20.0;

#[derive(Clone, PartialEq)]
pub struct Series {
    pub class: &'static str,
    pub name: &'static str,
    pub points: Vec<[f64; 2]>,
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub label: AttrValue,
    pub series: Vec<Series>,
    /// The two ends of the x axis, with their labels.
    pub ends: [(f64, String); 2],
    pub height: f64,
    /// Where a vertical line stands.
    #[prop_or_default]
    pub cursor: Option<f64>,
    /// If there is one, the first series' points are dots that can be picked.
    #[prop_or_default]
    pub on_pick: Option<Callback<f64>>,
}

#[function_component]
pub fn Chart(Props { label, series, ends, height, cursor, on_pick }: &Props) -> Html {
    let values = series.iter().flat_map(|series| &series.points).map(|point| point[1]);
    let least = values.clone().reduce(f64::min).unwrap_or(40.0);
    let most = values.reduce(f64::max).unwrap_or(60.0);
    let tick = Map::scale_bar(((most - least) * 0.7).max(0.1));
    let first = (least / tick).floor();
    let last = (most / tick).ceil().max((least / tick).floor() + 1.0);
    let x = |value: f64| {
        format!(
            "{:.1}",
            LEFT + (WIDTH - LEFT - RIGHT) * (value - ends[0].0) / (ends[1].0 - ends[0].0).max(1e-9)
        )
    };
    let y =
        |value: f64| format!("{:.1}", TOP + (height - TOP - BOTTOM) * (last - value / tick) / (last - first));
    let picked = series.first().map(|series| &series.points).zip(on_pick.as_ref());
    html! {
        <svg class="chart" viewBox={format!("0 0 {WIDTH} {height}")} role="img" aria-label={label}>
            for value in (first as i64..=last as i64).map(|step| step as f64 * tick) {
                <path class="grid" d={format!("M{LEFT} {}H{}", y(value), WIDTH - RIGHT)} />
                <text x={(LEFT - 5.0).to_string()} y={y(value)} dy="0.35em" text-anchor="end">{amount(value) + "%"}</text>
            }
            for ((value, text), anchor) in ends.iter().zip(["start", "end"]) {
                <text x={x(*value)} y={(height - 4.0).to_string()} text-anchor={anchor}>{text}</text>
            }
            if let Some(cursor) = cursor {
                <path class="cursor" d={format!("M{} {TOP}V{}", x(*cursor), height - BOTTOM)} />
            }
            for (place, Series { class, name, points }) in series.iter().enumerate() {
                <g class={*class}>
                    <path d={format!("M{} 8h16", LEFT + 160.0 * place as f64)} />
                    <text x={(LEFT + 21.0 + 160.0 * place as f64).to_string()} y="12">{*name}</text>
                    <polyline points={points.iter().map(|point| format!("{},{} ", x(point[0]), y(point[1]))).collect::<String>()} />
                </g>
            }
            if let Some((points, on_pick)) = picked {
                for &[at, value] in points {
                    <circle cx={x(at)} cy={y(value)} r="4" onclick={on_pick.reform(move |_| at)} />
                }
            }
        </svg>
    }
}
