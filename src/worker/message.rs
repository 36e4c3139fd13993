//! What passes between a worker and the page: some JSON, then any number of byte strings.

use js_sys::{Array, Uint8Array};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};

/// What a worker sends. `static/worker.js` sends `Crashed` if the Rust code can't.
#[derive(Serialize, Deserialize)]
pub(crate) enum Reply<T> {
    /// More will follow.
    Progress(T),
    Done(T),
    /// Bad input.
    Refused(foothold::Error),
    Crashed(String),
}

pub(crate) fn pack(content: &impl Serialize, attachments: &[&[u8]]) -> JsValue {
    let json = serde_json::to_string(content).expect("messages have only plain fields");
    let attachments = attachments.iter().map(|bytes| JsValue::from(Uint8Array::from(*bytes)));
    [JsValue::from(json)].into_iter().chain(attachments).collect::<Array>().into()
}

pub(crate) fn unpack<T: DeserializeOwned>(message: &JsValue) -> Result<(T, Vec<Vec<u8>>), String> {
    let parts = Array::from(message);
    let content = serde_json::from_str(&parts.get(0).as_string().unwrap_or_default())
        .map_err(|error| error.to_string())?;
    Ok((content, parts.iter().skip(1).map(|part| Uint8Array::new(&part).to_vec()).collect()))
}

pub(super) fn post<T: Serialize>(reply: &Reply<T>, attachments: &[&[u8]]) {
    let scope: web_sys::DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    scope.post_message(&pack(reply, attachments)).expect("strings and bytes can always be sent");
}
