//! The map as a standalone SVG.

use std::f64::consts::TAU;
use std::fmt::{self, Write};

use crate::error::printable;
use crate::map::Map;
use crate::model::{Instance, Market};

const WIDTH: f64 = 1000.0;
const HEIGHT: f64 = 760.0;
const MARGIN: f64 = 50.0;
const LEADER: &str = "#0b6bcb";
const FOLLOWER: &str = "#d95f02";
/// With more stores than this, their labels would hide the map.
const MAX_LABELS: usize = 40;

fn escape(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// The market as a map with a legend and a scale. The market must be of this instance.
pub fn map_svg(instance: &Instance, market: &Market) -> String {
    let map = Map::new(instance);
    let [low, high] = map.bounds();
    let scale =
        ((WIDTH - 2.0 * MARGIN) / (high[0] - low[0])).min((HEIGHT - 2.0 * MARGIN) / (high[1] - low[1]));
    let mut sheet = Sheet {
        instance,
        market,
        centre: [0, 1].map(|axis| (low[axis] + high[axis]) / 2.0),
        scale,
        map,
        out: String::new(),
    };
    sheet.draw().expect("writing to a string can't fail");
    sheet.out
}

struct Sheet<'a> {
    instance: &'a Instance,
    market: &'a Market,
    map: Map,
    centre: [f64; 2],
    scale: f64,
    out: String,
}

impl Sheet<'_> {
    fn place(&self, at: [f64; 2]) -> [f64; 2] {
        [
            WIDTH / 2.0 + (at[0] - self.centre[0]) * self.scale,
            HEIGHT / 2.0 - (at[1] - self.centre[1]) * self.scale,
        ]
    }

    fn draw(&mut self) -> fmt::Result {
        let full = HEIGHT + 50.0;
        writeln!(
            self.out,
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {full}" font-family="sans-serif" font-size="15" fill="#1c2430">"##
        )?;
        writeln!(
            self.out,
            r#"<title>{}</title><rect width="{WIDTH}" height="{full}" fill="white"/>"#,
            escape(self.instance.name())
        )?;
        self.territories()?;
        self.customers()?;
        self.stores()?;
        self.legend()?;
        writeln!(self.out, "</svg>")
    }

    fn territories(&mut self) -> fmt::Result {
        let corner = |sign: f64| {
            [
                self.centre[0] + sign * WIDTH / 2.0 / self.scale,
                self.centre[1] + sign * HEIGHT / 2.0 / self.scale,
            ]
        };
        for territory in self.map.territories(self.market, [corner(-1.0), corner(1.0)]) {
            let corners: Vec<String> = territory
                .outline
                .iter()
                .map(|&at| self.place(at))
                .map(|[x, y]| format!("{x:.1},{y:.1}"))
                .collect();
            let colour = if !territory.follower {
                LEADER
            } else if !territory.leader {
                FOLLOWER
            } else {
                "#72656a"
            };
            writeln!(
                self.out,
                r#"<polygon points="{}" fill="{colour}" fill-opacity="0.1" stroke="white" stroke-width="2"/>"#,
                corners.join(" ")
            )?;
        }
        Ok(())
    }

    fn customers(&mut self) -> fmt::Result {
        let (points, total) = (self.instance.points(), self.instance.total_demand());
        let heaviest =
            self.instance.customer_points().map(|point| point.weight).fold(f64::MIN_POSITIVE, f64::max);
        let largest = (90.0 * (heaviest / total).sqrt()).min(30.0);
        for (customer, split) in self.instance.customers().zip(&self.market.splits) {
            let point = self.instance.customer_point(customer);
            let ([x, y], radius) = (
                self.place(self.map.positions()[point]),
                (largest * (points[point].weight / heaviest).sqrt()).max(1.0),
            );
            let (share, label) = (split.follower_fraction, escape(self.instance.label(point)));
            let colour = if share > 0.995 { FOLLOWER } else { LEADER };
            writeln!(
                self.out,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{colour}" stroke="white" stroke-width="0.6"><title>{label}</title></circle>"#
            )?;
            if (0.005..=0.995).contains(&share) {
                let (dx, dy, long) = (
                    radius * libm::sin(share * TAU),
                    -radius * libm::cos(share * TAU),
                    u8::from(share > 0.5),
                );
                writeln!(
                    self.out,
                    r#"<path d="M{x:.1} {y:.1}v-{radius:.1}A{radius:.1} {radius:.1} 0 {long} 1 {:.1} {:.1}z" fill="{FOLLOWER}"/>"#,
                    x + dx,
                    y + dy
                )?;
            }
        }
        Ok(())
    }

    fn stores(&mut self) -> fmt::Result {
        let Market { leader, follower, .. } = self.market;
        for (stores, is_leader) in [(leader, true), (follower, false)] {
            for &(point, _) in stores {
                let [x, y] = self.place(self.map.positions()[point]);
                self.marker([x, y], is_leader)?;
                if leader.len() + follower.len() <= MAX_LABELS {
                    let label = escape(self.instance.label(point));
                    writeln!(
                        self.out,
                        r#"<text x="{:.1}" y="{:.1}" stroke="white" stroke-width="3" paint-order="stroke">{label}</text>"#,
                        x + 17.0,
                        y + 5.0
                    )?;
                }
            }
        }
        Ok(())
    }

    /// The follower's triangle fits inside the leader's square, so both show on a shared site.
    fn marker(&mut self, [x, y]: [f64; 2], is_leader: bool) -> fmt::Result {
        let (shape, colour) =
            if is_leader { ("m-12-12h24v24h-24z", LEADER) } else { ("m0-12l12 21h-24z", FOLLOWER) };
        writeln!(
            self.out,
            r#"<path d="M{x:.1} {y:.1}{shape}" fill="{colour}" stroke="white" stroke-width="2"/>"#
        )
    }

    fn legend(&mut self) -> fmt::Result {
        let (y, share) =
            (HEIGHT + 25.0, 100.0 * self.market.follower_demand() / self.instance.total_demand());
        for (x, is_leader, text) in [
            (30.0, true, format!("Leader {:.1}%", 100.0 - share)),
            (190.0, false, format!("Follower {share:.1}%")),
        ] {
            self.marker([x, y], is_leader)?;
            writeln!(self.out, r#"<text x="{}" y="{}">{text}</text>"#, x + 20.0, y + 5.0)?;
        }
        let caveat = if self.instance.layout_is_approximate() {
            "; positions approximate, from distances"
        } else {
            ""
        };
        writeln!(
            self.out,
            r#"<text x="350" y="{}" font-size="13">Circle area is demand{caveat}</text>"#,
            y + 5.0
        )?;
        let length = Map::scale_bar(140.0 / self.scale);
        let (pixels, unit) = (length * self.scale, if self.instance.is_geographic() { " km" } else { "" });
        writeln!(
            self.out,
            r##"<path d="M{} {y}h-{pixels:.1}" stroke="#1c2430" stroke-width="2"/>"##,
            WIDTH - 20.0
        )?;
        writeln!(
            self.out,
            r#"<text x="{:.1}" y="{}" text-anchor="end">{length}{unit}</text>"#,
            WIDTH - 28.0 - pixels,
            y + 5.0
        )
    }
}
