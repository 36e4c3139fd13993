//! What hovering over a point, or tapping it, tells.

use foothold::{Role, Store};
use yew::prelude::*;

use super::camera::Camera;
use super::scene::Scene;
use crate::wording::{amount, percent};

pub fn tooltip(scene: &Scene, camera: Camera, point: usize) -> Html {
    let (data, instance) = (&scene.data, &scene.data.instance);
    let (Some(place), Some(&position)) = (instance.points().get(point), data.map.positions().get(point))
    else {
        return Html::default();
    };
    let unit = if instance.metric().is_geographic() { " km" } else { "" };
    let kind = match place.role {
        Role::Site => "Candidate site".to_owned(),
        Role::Leader => "A store that the leader already has".to_owned(),
        Role::Follower => "A store that the follower already has".to_owned(),
        _ => format!("Demand {}", amount(place.weight)),
    };
    let firm = |class: &'static str, name: &str, fraction: f64, store: Option<Store>| {
        let nearest = store.map_or("no store in reach".into(), |store| {
            format!("{}{unit} to {}", amount(store.distance), data.name_of(store.point))
        });
        html! { <p><span class={classes!("key", class)} /><b>{format!("{name} {}", percent(fraction, 1.0))}</b>{format!(" · {nearest}")}</p> }
    };
    let split =
        scene.market.as_ref().zip(data.customer_at[point]).map(|(market, customer)| market.splits[customer]);
    let worth = scene.hints.as_ref().and_then(|hints| hints.get(scene.site_at(point)?.index()).copied());
    let [x, y] = camera.to_screen(position);
    // It slides along with the point, so that it stays on the map at either edge.
    let (slide, lift) =
        (100.0 * (x / camera.size[0]).clamp(0.0, 1.0), if y > 140.0 { "calc(-100% - 18px)" } else { "18px" });
    html! {
        <>
            <div class="focus-ring" style={format!("left:{x:.0}px;top:{y:.0}px")} />
            <div class="tooltip" data-testid="tooltip" style={format!("left:{x:.0}px;top:{y:.0}px;transform:translate(-{slide:.0}%,{lift})")}>
                <p><strong>{data.name_of(point)}</strong>{format!(" · {kind}")}</p>
                if let Some(split) = split {
                    {firm("leader", "Leader", 1.0 - split.follower_fraction, split.leader)}
                    {firm("follower", "Follower", split.follower_fraction, split.follower)}
                }
                if let Some(worth) = worth {
                    <p><span class="key hint" />{format!("A store here would give you about {}", percent(worth, instance.total_demand()))}</p>
                }
            </div>
        </>
    }
}
