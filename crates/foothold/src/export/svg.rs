//! The map as a standalone SVG.

use std::f64::consts::TAU;
use std::fmt::{self, Write};

use crate::error::{excerpt, printable};
use crate::map::{Map, Marker};
use crate::model::{Instance, Market};

const WIDTH: f64 = 1000.0;
const HEIGHT: f64 = 760.0;
const MARGIN: f64 = 50.0;
const LEADER: &str = "#0b6bcb";
const FOLLOWER: &str = "#d95f02";
/// For customers, so that markers stand out from them.
const LEADER_SOFT: &str = "#6ba7e3";
const FOLLOWER_SOFT: &str = "#f2a566";
const AT_HOME: &str = "#b4b9c0";
const TYPE: f64 = 15.0;
/// The side of a cell of the shading.
const CELL: f64 = 10.0;
/// With more stores than this the cells are too coarse to show anything.
const MOST_SHADED: usize = 600;

fn colour_of(marker: &Marker) -> &'static str {
    if marker.is_leader { LEADER } else { FOLLOWER }
}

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
    let mut sheet = Drawing {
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

struct Drawing<'a> {
    instance: &'a Instance,
    market: &'a Market,
    map: Map,
    centre: [f64; 2],
    scale: f64,
    out: String,
}

impl Drawing<'_> {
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
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {full}" font-family="sans-serif" font-size="{TYPE}" fill="#1c2430">"##
        )?;
        writeln!(
            self.out,
            r#"<title>{}</title><rect width="{WIDTH}" height="{full}" fill="white"/>"#,
            escape(self.instance.name())
        )?;
        self.territories()?;
        self.shading()?;
        self.customers()?;
        self.stores()?;
        self.legend()?;
        writeln!(self.out, "</svg>")
    }

    /// The corners of the sheet, on the map.
    fn view(&self) -> [[f64; 2]; 2] {
        [-1.0, 1.0].map(|sign: f64| {
            [
                self.centre[0] + sign * WIDTH / 2.0 / self.scale,
                self.centre[1] + sign * HEIGHT / 2.0 / self.scale,
            ]
        })
    }

    /// In steps of a twentieth of a customer, so that a row of cells is a few rectangles.
    fn shading(&mut self) -> fmt::Result {
        if self.market.leader.len() + self.market.follower.len() > MOST_SHADED {
            return Ok(());
        }
        let grid = [WIDTH, HEIGHT].map(|length| (length / CELL) as usize);
        let leads: Vec<i32> = self
            .map
            .shading(self.instance, self.market, self.view(), grid)
            .into_iter()
            .map(|fraction| (20.0 * fraction - 10.0).round() as i32)
            .collect();
        for (row, cells) in leads.chunks(grid[0]).enumerate() {
            let mut x = 0.0;
            for run in cells.chunk_by(|a, b| a == b) {
                let y = row as f64 * CELL;
                let width = run.len() as f64 * CELL;
                let colour = if run[0] > 0 { FOLLOWER } else { LEADER };
                writeln!(
                    self.out,
                    r#"<rect x="{x}" y="{y}" width="{width}" height="{CELL}" fill="{colour}" opacity="{:.2}" shape-rendering="crispEdges"/>"#,
                    0.03 * f64::from(run[0].abs())
                )?;
                x += width;
            }
        }
        Ok(())
    }

    fn territories(&mut self) -> fmt::Result {
        for territory in self.map.territories(self.market, self.view()) {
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
        let points = self.instance.points();
        let total = self.instance.total_demand();
        let heaviest =
            self.instance.customer_points().map(|point| point.weight).fold(f64::MIN_POSITIVE, f64::max);
        let largest = (90.0 * (heaviest / total).sqrt()).min(30.0);
        for (customer, split) in self.instance.customers().zip(&self.market.splits) {
            let point = self.instance.customer_point(customer);
            let [x, y] = self.place(self.map.positions()[point]);
            let radius = (largest * (points[point].weight / heaviest).sqrt()).max(1.0);
            let share = split.follower_fraction;
            let label = escape(self.instance.label(point));
            let others = if split.outside_fraction > share / 2.0 { AT_HOME } else { FOLLOWER_SOFT };
            let colour = if share > 0.995 { others } else { LEADER_SOFT };
            writeln!(
                self.out,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{colour}" stroke="white" stroke-width="0.6"><title>{label}</title></circle>"#
            )?;
            if (0.005..=0.995).contains(&share) {
                let dx = radius * libm::sin(share * TAU);
                let dy = -radius * libm::cos(share * TAU);
                let long = u8::from(share > 0.5);
                writeln!(
                    self.out,
                    r#"<path d="M{x:.1} {y:.1}v-{radius:.1}A{radius:.1} {radius:.1} 0 {long} 1 {:.1} {:.1}z" fill="{others}"/>"#,
                    x + dx,
                    y + dy
                )?;
            }
        }
        Ok(())
    }

    fn stores(&mut self) -> fmt::Result {
        let [leader, follower] = [&self.market.leader, &self.market.follower]
            .map(|stores| stores.iter().map(|&(point, _)| point).collect::<Vec<_>>());
        let is_sized = self.market.proportional_rule.is_some();
        let markers = Marker::all(self.instance, [&leader, &follower], is_sized, 10.0, |point| {
            self.place(self.map.positions()[point])
        });
        let instance = self.instance;
        let text = |marker: &Marker| excerpt(instance.place_name(marker.point));
        // No font can be measured here, so a letter is taken to be a little wider than most are.
        let labels = Marker::labels(&markers, [WIDTH, HEIGHT], |marker| {
            [0.6 * TYPE * text(marker).chars().count() as f64, TYPE]
        });
        let moved = markers.iter().filter(|marker| marker.is_moved()).map(|marker| (marker, marker.site));
        for (marker, [x, y]) in
            moved.chain(labels.iter().filter_map(|label| Some((&markers[label.marker], label.tether?))))
        {
            writeln!(
                self.out,
                r#"<path d="M{:.1} {:.1}L{x:.1} {y:.1}" stroke="{}" stroke-width="1.5"/>"#,
                marker.at[0],
                marker.at[1],
                colour_of(marker)
            )?;
        }
        markers.iter().rev().try_for_each(|marker| self.marker(marker))?;
        for label in labels {
            let marker = &markers[label.marker];
            let [left, _, right, bottom] = label.frame;
            let (x, anchor) = if left > marker.at[0] {
                (left, "start")
            } else if right < marker.at[0] {
                (right, "end")
            } else {
                (marker.at[0], "middle")
            };
            writeln!(
                self.out,
                r#"<text x="{x:.1}" y="{:.1}" text-anchor="{anchor}" fill="{}" stroke="white" stroke-width="3" paint-order="stroke">{}</text>"#,
                bottom - 0.17 * TYPE,
                colour_of(marker),
                escape(&text(marker))
            )?;
        }
        Ok(())
    }

    fn marker(&mut self, marker: &Marker) -> fmt::Result {
        let corners: Vec<String> = marker.corners().iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
        if marker.is_dot {
            return writeln!(
                self.out,
                r#"<path d="M{}z" fill="{}" opacity="0.45"/>"#,
                corners.join("L"),
                colour_of(marker)
            );
        }
        let (fill, stroke) =
            if marker.is_new { (colour_of(marker), "white") } else { ("white", colour_of(marker)) };
        writeln!(
            self.out,
            r#"<path d="M{}z" fill="{fill}" stroke="{stroke}" stroke-width="2"/>"#,
            corners.join("L")
        )
    }

    fn legend(&mut self) -> fmt::Result {
        let y = HEIGHT + 25.0;
        let share = 100.0 * self.market.follower_demand() / self.instance.total_demand();
        let at_home = self.market.outside_demand.map(|demand| 100.0 * demand / self.instance.total_demand());
        let at_home_text = at_home.map(|share| format!("At home {share:.1}%. ")).unwrap_or_default();
        for (x, is_leader, text) in [
            (30.0, true, format!("Leader {:.1}%", 100.0 - share)),
            (190.0, false, format!("Follower {:.1}%", share - at_home.unwrap_or(0.0))),
        ] {
            self.marker(&Marker::sample([x, y], is_leader, 9.0))?;
            writeln!(self.out, r#"<text x="{}" y="{}">{text}</text>"#, x + 20.0, y + 5.0)?;
        }
        let caveat = if self.instance.layout_is_approximate() {
            "; positions approximate, from distances".to_owned()
        } else {
            self.instance.credit().map(|credit| format!(". {credit}")).unwrap_or_default()
        };
        writeln!(
            self.out,
            r#"<text x="350" y="{}" font-size="13">{at_home_text}Circle area is demand{caveat}</text>"#,
            y + 5.0
        )?;
        let length = Map::scale_bar(140.0 / self.scale);
        let pixels = length * self.scale;
        let unit = if self.instance.is_geographic() { " km" } else { "" };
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
