//! What hovering over a point, or tapping it, tells.

use foothold::{Role, Store};
use yew::prelude::*;

use super::camera::{Camera, Position};
use super::scene::{Scene, StoreKey};
use crate::wording::{amount, percent, points};

/// `store` is the marker that was pointed at, if it was one, and `[x, y]` the pixel where that or the point is.
pub fn tooltip(
    scene: &Scene,
    camera: Camera,
    point: usize,
    store: Option<StoreKey>,
    [x, y]: Position,
) -> Html {
    let data = &scene.data;
    let instance = &scene.data.instance;
    let Some(place) = instance.points().get(point) else { return Html::default() };
    let unit = data.unit();
    let kind = match place.role {
        Role::Site => "Candidate site".to_owned(),
        role if role.is_store() => "Already open".to_owned(),
        _ => format!("Demand {}", amount(place.weight)),
    };
    let attractiveness =
        if scene.is_sized && place.role != Role::Customer { place.attractiveness } else { None };
    let size = attractiveness.map(|size| format!(" · Attractiveness {}", amount(size)));
    let takings = store.zip(scene.market.as_ref()).and_then(|((is_leader, _), market)| {
        let (_, demand) = if is_leader { &market.leader } else { &market.follower }
            .iter()
            .find(|store| store.0 == point)?;
        Some(format!(
            "{}'s store: wins {} ({})",
            scene.firm_names[usize::from(!is_leader)],
            amount(*demand),
            percent(*demand, instance.total_demand())
        ))
    });
    let firm = |class: &'static str, name: &str, fraction: f64, store: Option<Store>| {
        let nearest = store.map_or("no store in reach".into(), |store| {
            format!("{}{unit} to {}", amount(store.distance), data.name_of(store.point))
        });
        html! { <p><span class={classes!("key", class)} /><b>{format!("{name} gets {} of this place", percent(fraction, 1.0))}</b>{format!(" · {nearest}")}</p> }
    };
    let split =
        scene.market.as_ref().zip(data.customer_at[point]).map(|(market, customer)| market.splits[customer]);
    let worth = scene.hints.as_ref().and_then(|hints| hints.get(scene.site_at(point)?.index()).copied());
    let ranked = scene
        .ranking
        .as_ref()
        .and_then(|ranking| ranking.sites.iter().find(|worth| instance.site_point(worth.site) == point));
    let ranked = ranked.and_then(|ranked| Some((ranked.site, ranked.worth()?)));
    // It slides along with the point, so that it stays on the map at either edge.
    let slide = 100.0 * (x / camera.size[0]).clamp(0.0, 1.0);
    let lift = if y > 140.0 { "calc(-100% - 18px)" } else { "18px" };
    html! {
        <>
            <div class="focus-ring" hidden={store.is_some()} style={format!("left:{x:.0}px;top:{y:.0}px")} />
            <div class="tooltip" data-testid="tooltip" style={format!("left:{x:.0}px;top:{y:.0}px;transform:translate(-{slide:.0}%,{lift})")}>
                <p><strong>{data.name_of(point)}</strong>{format!(" · {kind}")}{size}</p>
                if let Some(takings) = takings {
                    <p>{takings}</p>
                }
                if let Some(split) = split {
                    {firm("leader", &scene.firm_names[0], 1.0 - split.follower_fraction, split.leader)}
                    {firm("follower", &scene.firm_names[1], split.follower_fraction - split.outside_fraction, split.follower)}
                }
                if let Some(worth) = ranked {
                    <p><span class="key hint" />{format!("{} would cost {} points", if scene.leader.contains(&worth.0) { "Doing without this site" } else { "Opening here" }, points(worth.1.abs(), instance.total_demand()))}</p>
                }
                if let Some(worth) = worth {
                    <p><span class="key hint" />{format!("A store here would give you about {}", percent(worth, instance.total_demand()))}</p>
                }
            </div>
        </>
    }
}
