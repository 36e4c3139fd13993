//! "How it works", with credits.

use yew::prelude::*;

use crate::widgets::Dialog;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub on_close: Callback<()>,
}

const SECTIONS: [(&str, &str); 6] = [
    (
        "The game",
        "Two firms enter a market. The leader opens p stores. The follower sees them and opens r, wherever it wins most. \
         Each customer favours the nearer firm. The leader wants the sites that leave the follower least, even after its \
         best reply. This is Hakimi's (r|p)-centroid problem.",
    ),
    (
        "Huff and logit",
        "Under these two rules every store pulls on every customer, more if it is larger and less if it is farther, and the \
         customer splits its demand in proportion. Nobody has a territory, so the map is shaded by who would win most.",
    ),
    (
        "The proof",
        "There are far too many positions to try, but one good reply rules out a great many of them at once. The search \
         remembers replies, skips every position that one of them already beats, and asks for a new reply only when a \
         position survives them all. The best position so far is an upper bound on what the follower wins, and all that \
         has been ruled out is a lower bound. When the two meet, the answer is proven.",
    ),
    (
        "Kernel search",
        "A shortcut without a proof: let stores be split into fractions, which is easy to solve. The sites that get a \
         fraction are the kernel. Choose among those, then try a few buckets of other sites to see if any helps.",
    ),
    (
        "Your data",
        "Drop a CSV, workbook, GeoJSON, GeoPackage, shapefile, KML or benchmark file anywhere on the page, or paste cells. Candidates, \
         open stores, travel times and visits may follow in files of their own, or an OpenStreetMap extract to work out \
         the times from. Your data never leaves this browser, \
         unless you share the link, which holds it. The street map, if you turn it on, tells its server which area you view. After one visit the page works offline.",
    ),
    (
        "Credits",
        "The iterative procedure, its kernel search and the S-shaped rule follow Dolores R. Santos-Peñate, Clara M. \
         Campos-Rodríguez and José A. Moreno-Pérez, “Using a kernel search heuristic to solve a sequential competitive \
         location problem in a discrete space” (2019), who credit kernel search to Guastaroba, Mansini and Speranza. Linear \
         programs run on microlp. Towns are from GeoNames (CC BY 4.0), and the coastline and borders are from Natural Earth.",
    ),
];

#[function_component]
pub fn Help(Props { on_close }: &Props) -> Html {
    html! {
        <Dialog title="How it works" {on_close}>
            <div class="prose">
                for (title, text) in SECTIONS {
                    <h3>{title}</h3>
                    <p>{text}</p>
                }
            </div>
        </Dialog>
    }
}
