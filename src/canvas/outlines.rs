//! Natural Earth's coastline and borders, fetched only for maps in longitude and latitude. `scripts/outlines.mjs` writes the files.

use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use web_sys::Path2d;
use yew::prelude::*;

use super::camera::distance;
use crate::browser::{fetch, release_url};
use crate::data::Data;

const STEPS_PER_DEGREE: f64 = 100.0;
/// Past this, a ring may enclose the far pole of the projection, and would fill inside out.
const FARTHEST_KM: f64 = 19_000.0;

/// In the units of one map.
#[derive(PartialEq)]
pub struct Outlines {
    pub land: Path2d,
    pub borders: Path2d,
}

/// A file is zigzag varints: for each line, its number of points and then each point's step from the last.
fn lines(bytes: &[u8]) -> impl Iterator<Item = Vec<[f64; 2]>> {
    let mut numbers = bytes.split_inclusive(|byte| byte & 0x80 == 0).map(|bytes| {
        let zigzag = bytes.iter().rev().fold(0u32, |sum, byte| sum << 7 | u32::from(byte & 0x7f));
        (zigzag >> 1) as i32 ^ -((zigzag & 1) as i32)
    });
    std::iter::from_fn(move || {
        let count = numbers.next()?;
        let mut at = [0.0; 2];
        let mut step = || {
            at = [at[0] + f64::from(numbers.next()?), at[1] + f64::from(numbers.next()?)];
            Some(at.map(|steps| steps / STEPS_PER_DEGREE))
        };
        (0..count).map(|_| step()).collect()
    })
}

fn project(bytes: &[u8], data: &Data) -> Option<Path2d> {
    let path = Path2d::new().ok()?;
    let reach = (4.0 * data.extent()).max(1_500.0);
    for line in lines(bytes) {
        let line: Vec<[f64; 2]> = line.into_iter().map(|position| data.map.project(position)).collect();
        let from_centre = || line.iter().map(|&at| distance(at, [0.0; 2]));
        if from_centre().all(|km| km < FARTHEST_KM)
            && (line.len() > 500 || from_centre().any(|km| km < reach))
        {
            path.move_to(line.first()?[0], line[0][1]);
            for &[x, y] in &line {
                path.line_to(x, y);
            }
        }
    }
    Some(path)
}

/// The map does without if the files can't be had.
#[hook]
pub fn use_outlines(data: &Data) -> Option<Rc<Outlines>> {
    let files = use_state(|| None::<[Vec<u8>; 2]>);
    let wanted = data.instance.is_geographic();
    let set_files = files.setter();
    use_effect_with(wanted && files.is_none(), move |&missing| {
        if missing {
            spawn_local(async move {
                if let Some(land) = fetch(&release_url("coastline.bin")).await {
                    set_files.set(Some([land, fetch(&release_url("borders.bin")).await.unwrap_or_default()]));
                }
            });
        }
    });
    let key = (Rc::as_ptr(&data.lineage), data.lineage.clone(), wanted && files.is_some());
    let outlines = use_memo(key, |(.., ready)| {
        if !ready {
            return None;
        }
        let [land, borders] = files.as_ref()?;
        Some(Rc::new(Outlines { land: project(land, data)?, borders: project(borders, data)? }))
    });
    (*outlines).clone()
}
