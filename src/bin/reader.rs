// proj4wkt exports a `main` of its own to the browser, and there can be only one.
#![cfg_attr(target_arch = "wasm32", no_main)]

/// Called by `static/worker.js` with each request.
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn handle(message: &wasm_bindgen::JsValue) {
    console_error_panic_hook::set_once();
    foothold_web::worker::reader::handle(message);
}

#[cfg(not(target_arch = "wasm32"))]
fn main() {}
