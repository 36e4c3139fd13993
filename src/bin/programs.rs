//! The full solver: built for speed, and with microlp. The page fetches it once a game needs either.

/// Called by `static/worker.js` with each request.
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn handle(message: &wasm_bindgen::JsValue) {
    foothold_web::worker::solver::handle(message, foothold::Game::solve);
}

fn main() {
    console_error_panic_hook::set_once();
}
