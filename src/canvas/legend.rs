//! The key to the map and its scale: over the canvas on the page, and under the map in a picture.

use foothold::{Map, Marker, Role};
use yew::prelude::*;

use super::camera::Camera;
use super::paint::{Drawn, Painter, palest_loss};
use super::scene::Scene;
use crate::shares::Shares;
use crate::wording::{amount, points};

pub const FOOTER: f64 = 44.0;
const APPROXIMATE: &str = "Approximate positions, from distances";

/// Its length in pixels, and its label.
fn scale_bar(scene: &Scene, camera: Camera) -> (f64, String) {
    let length = Map::scale_bar(100.0 / camera.scale);
    (length * camera.scale, amount(length) + if scene.data.instance.is_geographic() { " km" } else { "" })
}

pub fn legend(scene: &Scene, camera: Camera) -> Html {
    let marks = &scene.marks;
    let instance = &scene.data.instance;
    let has = |roles: &[Role]| instance.points().iter().any(|point| roles.contains(&point.role));
    let [leaders_gain, followers_gain] = scene.firm_names.each_ref().map(|name| format!("{name} gains"));
    let may_stay_at_home = scene.market.as_ref().is_some_and(|market| market.outside_demand.is_some());
    let keys = [
        (true, "leader", &*scene.firm_names[0]),
        (marks.fractions.is_empty(), "follower", &*scene.firm_names[1]),
        (!scene.has_a_past(), "customer", "Customer (area is demand)"),
        (scene.has_a_past() && !scene.shows_changes(), "customer", "Who has the customer"),
        (has(&[Role::Site]), "site", "Candidate site"),
        (has(&[Role::Leader, Role::Follower]), "existing", "Already open"),
        (scene.shows_changes(), "leader-gain", &leaders_gain),
        (scene.shows_changes(), "follower-gain", &followers_gain),
        (scene.shows_changes(), "home", "Unchanged"),
        (scene.is_shaded(), "shading", "Who wins here"),
        (may_stay_at_home && !scene.shows_changes(), "home", "At home"),
        (!marks.required.is_empty(), "required", "Must open"),
        (!marks.forbidden.is_empty(), "forbidden", "Not here"),
        (!marks.irreplaceable.is_empty(), "revealed", "Hard to replace"),
        (!marks.ruled_out.is_empty(), "ruled-out", "Ruled out"),
        (scene.hints.is_some(), "hint", "A good site for you"),
        (!marks.fractions.is_empty(), "fraction", "Part of a store"),
        (!marks.kernel.is_empty(), "kernel", "Kernel"),
        (!marks.bucket.is_empty(), "bucket", "Bucket"),
        (!marks.entering.is_empty(), "entering", "Enters the kernel"),
        (!marks.leaving.is_empty(), "leaving", "Leaves the kernel"),
        (!marks.revealed.is_empty(), "revealed", "Best sites"),
    ];
    let (pixels, label) = scale_bar(scene, camera);
    html! {
        <div class="map-footer">
            <ul class="legend" aria-label="Legend">
                for (_, class, text) in keys.into_iter().filter(|(shown, ..)| *shown) {
                    <li><span class={classes!("key", class)} />{text}</li>
                }
                if let Some(ranking) = &scene.ranking {
                    <li data-testid="worth-key"><span class="key worth" />{format!("Dark: a plan with this site is as good as the best. Palest: it loses {} points or more", points(palest_loss(ranking), ranking.total_demand))}</li>
                }
                if instance.layout_is_approximate() {
                    <li><em>{APPROXIMATE}</em></li>
                }
            </ul>
            <div class="scale" style={format!("width:{pixels:.1}px")}>{label}</div>
        </div>
    }
}

pub fn paint_footer(painter: &Painter, scene: &Scene, camera: Camera, attribution: &str) -> Drawn {
    let context = &painter.context;
    let [width, height] = camera.size;
    let middle = height + FOOTER / 2.0;
    let total = scene.data.instance.total_demand();
    painter.fill_with("surface");
    context.fill_rect(0.0, height, width, FOOTER);
    painter.set_font(13.0);
    let [leaders, followers] =
        Shares::percentages(scene.market.as_ref().map(|market| Shares::of_market(market, total)));
    let text = |text: &str, x: f64| {
        painter.fill_with("ink");
        context.fill_text(text, x, middle)
    };
    for (x, is_leader, name, share) in
        [(22.0, true, &scene.firm_names[0], leaders), (160.0, false, &scene.firm_names[1], followers)]
    {
        painter.marker(&Marker::sample([x, middle], is_leader, 7.0));
        text(&format!("{name} {share}"), x + 16.0)?;
    }
    text(
        match attribution {
            "" if scene.data.instance.layout_is_approximate() => APPROXIMATE,
            "" if scene.shows_changes() => "Colour is who gains, and grey is unchanged",
            "" => "Circle area is demand",
            credit => credit,
        },
        310.0,
    )?;
    let (pixels, label) = scale_bar(scene, camera);
    context.fill_rect(width - 16.0 - pixels, middle - 1.0, pixels, 2.0);
    context.set_text_align("right");
    text(&label, width - 24.0 - pixels)
}
