//! Natural Earth's coastline, fetched only for maps in longitude and latitude. `scripts/coastline.mjs` writes the file.

use std::rc::Rc;

use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Path2d, Response};
use yew::prelude::*;

use crate::browser::{bytes_of, release_url, window};
use crate::data::Data;

const STEPS_PER_DEGREE: f64 = 100.0;
/// Past this, a ring may enclose the far pole of the projection, and would fill inside out.
const FARTHEST_KM: f64 = 19_000.0;

/// Land, in the units of one map.
#[derive(PartialEq)]
pub struct Coast(pub Path2d);

async fn fetch() -> Result<Vec<u8>, JsValue> {
    let response: Response =
        JsFuture::from(window().fetch_with_str(&release_url("coastline.bin"))).await?.unchecked_into();
    if response.ok() { bytes_of(response.array_buffer()?).await } else { Err(JsValue::NULL) }
}

/// The file is zigzag varints: for each ring, its number of points and then each point's step from the last.
fn rings(bytes: &[u8]) -> impl Iterator<Item = Vec<[f64; 2]>> {
    let mut numbers = bytes.split_inclusive(|byte| byte & 0x80 == 0).map(|bytes| {
        let zigzag = bytes.iter().rev().fold(0u32, |sum, byte| sum << 7 | u32::from(byte & 0x7f));
        (zigzag >> 1) as i32 ^ -((zigzag & 1) as i32)
    });
    std::iter::from_fn(move || {
        let (count, mut at) = (numbers.next()?, [0.0; 2]);
        let mut step = || {
            at = [at[0] + f64::from(numbers.next()?), at[1] + f64::from(numbers.next()?)];
            Some(at.map(|steps| steps / STEPS_PER_DEGREE))
        };
        (0..count).map(|_| step()).collect()
    })
}

fn project(bytes: &[u8], data: &Data) -> Option<Coast> {
    let (path, reach) = (Path2d::new().ok()?, (4.0 * data.extent()).max(1_500.0));
    for ring in rings(bytes) {
        let ring: Vec<[f64; 2]> = ring.into_iter().map(|position| data.map.project(position)).collect();
        let from_centre = || ring.iter().map(|&at| super::camera::distance(at, [0.0; 2]));
        if from_centre().all(|km| km < FARTHEST_KM)
            && (ring.len() > 500 || from_centre().any(|km| km < reach))
        {
            path.move_to(ring.first()?[0], ring[0][1]);
            ring.iter().for_each(|&[x, y]| path.line_to(x, y));
            path.close_path();
        }
    }
    Some(Coast(path))
}

/// The map does without if the file can't be had.
#[hook]
pub fn use_coast(data: &Data) -> Option<Rc<Coast>> {
    let (bytes, wanted) = (use_state(|| None::<Rc<Vec<u8>>>), data.instance.is_geographic());
    use_effect_with(wanted && bytes.is_none(), {
        let bytes = bytes.setter();
        move |&missing| {
            if missing {
                spawn_local(async move {
                    fetch().await.into_iter().for_each(|found| bytes.set(Some(Rc::new(found))))
                });
            }
        }
    });
    let key = (Rc::as_ptr(&data.lineage), data.lineage.clone(), wanted && bytes.is_some());
    (*use_memo(key, |(.., ready)| project(bytes.as_ref().filter(|_| *ready)?, data).map(Rc::new))).clone()
}
