//! No store's marker hides another's, and a label is plainly its own marker's.

use foothold::*;

fn overlap(a: [f64; 4], b: [f64; 4]) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

fn frame(marker: &Marker) -> [f64; 4] {
    let extreme = |axis: usize, pick: fn(f64, f64) -> f64| {
        marker.corners().iter().map(|corner| corner[axis]).reduce(pick).unwrap()
    };
    [extreme(0, f64::min), extreme(1, f64::min), extreme(0, f64::max), extreme(1, f64::max)]
}

#[test]
fn markers_and_labels_stay_clear_at_every_zoom() {
    let instance = Example::find("italy").unwrap().instance();
    let map = Map::new(&instance);
    let stores = [0, 1, 2, 3, 4, 5];
    for scale in [0.0, 0.01, 0.1, 0.3] {
        let markers = Marker::all(&instance, [&stores[..4], &stores[1..]], false, 9.0, |point| {
            map.positions()[point].map(|km| 400.0 + km * scale)
        });
        let labels = Marker::labels(&markers, [800.0; 2], |_| [50.0, 12.0]);
        let frames: Vec<[f64; 4]> =
            markers.iter().map(frame).chain(labels.iter().map(|label| label.frame)).collect();
        assert!(
            (0..frames.len()).all(|one| (0..one).all(|other| !overlap(frames[one], frames[other]))),
            "{scale}"
        );
        assert!(labels.len() == 6 && !markers[0].is_moved(), "{} labels at {scale}", labels.len());
        for label in labels.iter().filter(|label| label.tether.is_none()) {
            let near =
                [label.frame[0] - 5.0, label.frame[1] - 5.0, label.frame[2] + 5.0, label.frame[3] + 5.0];
            assert!(
                markers
                    .iter()
                    .filter(|marker| marker.point != markers[label.marker].point)
                    .all(|marker| !overlap(near, frame(marker)))
                    && overlap(near, frame(&markers[label.marker])),
                "{label:?}"
            );
        }
    }
}
