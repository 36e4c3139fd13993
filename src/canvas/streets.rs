//! The street map: its tiles, from the server that `settings.json` names. Nothing is asked of anyone while it is off.

use std::rc::Rc;

use foothold::Map;
use gloo_events::EventListener;
use serde::Deserialize;
use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlImageElement;
use yew::prelude::*;

use super::camera::Camera;
use super::tiles::Tile;
use crate::browser::fetch;

/// Beyond this, tiles out of view are left to the browser's own cache.
const MOST_KEPT: usize = 300;

#[derive(PartialEq, Deserialize)]
pub struct Server {
    url: String,
    max_zoom: u32,
    pub attribution: String,
    #[serde(default)]
    pub attribution_url: Option<String>,
}

#[derive(Clone, PartialEq)]
pub enum Streets {
    Off,
    On(Rc<Server>),
    /// The site's settings name no tile server.
    Unset,
}

#[hook]
pub fn use_streets(is_on: bool) -> Streets {
    #[derive(Deserialize)]
    struct Settings {
        tiles: Server,
    }
    let streets = use_state(|| Streets::Off);
    let set_streets = streets.setter();
    use_effect_with(is_on, move |&is_on| {
        if is_on {
            spawn_local(async move {
                let settings = fetch("settings.json")
                    .await
                    .and_then(|bytes| serde_json::from_str::<Settings>(str::from_utf8(&bytes).ok()?).ok());
                set_streets
                    .set(settings.map_or(Streets::Unset, |settings| Streets::On(settings.tiles.into())));
            });
        }
    });
    if is_on { (*streets).clone() } else { Streets::Off }
}

struct TileRequest {
    tile: Tile,
    image: HtmlImageElement,
    _listeners: [EventListener; 2],
}

impl TileRequest {
    fn has_arrived(&self) -> bool {
        self.image.complete() && self.image.natural_width() > 0
    }
}

/// A browser goes on loading an image that nobody holds, until it has no source.
impl Drop for TileRequest {
    fn drop(&mut self) {
        if !self.image.complete() {
            let _ = self.image.remove_attribute("src");
        }
    }
}

/// The tiles that one map has asked for.
#[derive(Default)]
pub struct Requests(Vec<TileRequest>);

impl Requests {
    /// Asks for the tiles in view, and returns what there is to draw so far.
    pub fn show(
        &mut self,
        server: Option<&Server>,
        map: &Map,
        camera: Camera,
        on_answer: &Callback<()>,
    ) -> Vec<(Tile, HtmlImageElement)> {
        let Some(server) = server else {
            self.0.clear();
            return Vec::new();
        };
        let wanted = Tile::in_view(map, camera, server.max_zoom);
        self.ask(server, &wanted, on_answer);
        self.images(&wanted)
    }

    /// Asks for those that are new. One that failed is not asked for again while it stays in view.
    fn ask(&mut self, server: &Server, wanted: &[Tile], on_answer: &Callback<()>) {
        let has_room = self.0.len() < MOST_KEPT;
        self.0.retain(|request| wanted.contains(&request.tile) || (has_room && request.has_arrived()));
        for tile in wanted {
            if self.0.iter().any(|request| request.tile == *tile) {
                continue;
            }
            let Ok(image) = HtmlImageElement::new() else { continue };
            let listeners = ["load", "error"].map(|kind| {
                let on_answer = on_answer.clone();
                EventListener::new(&image, kind, move |_| on_answer.emit(()))
            });
            // Otherwise the canvas could no longer be saved.
            image.set_cross_origin(Some("anonymous"));
            let numbers = [("{z}", tile.zoom), ("{x}", tile.x), ("{y}", tile.y)];
            image.set_src(
                &numbers
                    .iter()
                    .fold(server.url.clone(), |url, (name, number)| url.replace(name, &number.to_string())),
            );
            self.0.push(TileRequest { tile: *tile, image, _listeners: listeners });
        }
    }

    /// A tile that is on its way has a larger one stand in for it.
    fn images(&self, wanted: &[Tile]) -> Vec<(Tile, HtmlImageElement)> {
        let arrived =
            |tile: &Tile| self.0.iter().find(|request| request.tile == *tile && request.has_arrived());
        let best = |&tile: &Tile| {
            std::iter::successors(Some(tile), |tile| tile.parent()).take(4).find_map(|tile| arrived(&tile))
        };
        let (own, larger): (Vec<_>, Vec<_>) =
            wanted.iter().filter_map(best).partition(|request| wanted.contains(&request.tile));
        larger.into_iter().chain(own).map(|request| (request.tile, request.image.clone())).collect()
    }

    pub fn have_all_failed(&self) -> bool {
        !self.0.is_empty() && self.0.iter().all(|request| request.image.complete() && !request.has_arrived())
    }
}
