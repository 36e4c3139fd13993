//! Instances' bytes by their keys, in IndexedDB.

use js_sys::{Array, Promise, Uint8Array};
use wasm_bindgen::closure::Closure;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{IdbDatabase, IdbObjectStore, IdbRequest, IdbTransactionMode};

use crate::browser::window;

const DATABASE: &str = "foothold";
/// Instances too large for a link, as `Instance::to_bytes` writes them.
const INSTANCES: &str = "instances";

async fn result_of(request: &IdbRequest) -> Result<JsValue, JsValue> {
    let settled = Promise::new(&mut |resolve, reject| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&reject));
    });
    JsFuture::from(settled).await?;
    request.result()
}

async fn database() -> Result<IdbDatabase, JsValue> {
    let request = window().indexed_db()?.ok_or(JsValue::NULL)?.open_with_u32(DATABASE, 1)?;
    let opening = request.clone();
    let create = Closure::once_into_js(move || {
        opening.result()?.unchecked_into::<IdbDatabase>().create_object_store(INSTANCES)
    });
    request.set_onupgradeneeded(Some(create.unchecked_ref()));
    let database: IdbDatabase = result_of(&request).await?.unchecked_into();
    // An open connection would keep a later release, in another tab, from upgrading the database.
    let connection = database.clone();
    database.set_onversionchange(Some(Closure::once_into_js(move || connection.close()).unchecked_ref()));
    Ok(database)
}

/// Stores the bytes, or with none deletes the key.
pub(super) async fn set(key: &str, bytes: Option<&[u8]>) -> Result<(), JsValue> {
    let transaction =
        database().await?.transaction_with_str_and_mode(INSTANCES, IdbTransactionMode::Readwrite)?;
    let store = transaction.object_store(INSTANCES)?;
    match bytes {
        Some(bytes) => store.put_with_key(&Uint8Array::from(bytes), &key.into())?,
        None => store.delete(&key.into())?,
    };
    // A full disk shows only when the transaction ends.
    let ended = Promise::new(&mut |resolve, reject| {
        transaction.set_oncomplete(Some(&resolve));
        transaction.set_onabort(Some(&reject));
    });
    JsFuture::from(ended).await.map(drop).map_err(|_| property(&transaction, "error"))
}

fn property(object: &JsValue, name: &str) -> JsValue {
    js_sys::Reflect::get(object, &name.into()).unwrap_or_default()
}

/// Whether `set` was refused for want of room.
pub(super) fn is_full(refusal: &JsValue) -> bool {
    property(refusal, "name") == "QuotaExceededError"
}

async fn ask(request: impl FnOnce(IdbObjectStore) -> Result<IdbRequest, JsValue>) -> Option<JsValue> {
    let store = database().await.ok()?.transaction_with_str(INSTANCES).ok()?.object_store(INSTANCES).ok()?;
    result_of(&request(store).ok()?).await.ok()
}

pub(super) async fn get(key: &str) -> Option<Vec<u8>> {
    let found = ask(|store| store.get(&key.into())).await?;
    Some(Uint8Array::new(&found).to_vec()).filter(|bytes| !bytes.is_empty())
}

pub(super) async fn keys() -> Vec<String> {
    let keys = ask(|store| store.get_all_keys()).await;
    keys.iter().flat_map(|keys| Array::from(keys).to_vec()).filter_map(|key| key.as_string()).collect()
}
