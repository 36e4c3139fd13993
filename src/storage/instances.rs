//! Instances too large for a link. Those least recently opened make room for new ones.

use foothold::Instance;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use super::database;
use super::preferences::{preference, set_preference};

pub const MOST_INSTANCES: usize = 30;
pub const MOST_BYTES: usize = 300_000_000;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub key: String,
    pub name: String,
    pub bytes: usize,
}

/// The latest first. The first release kept no such list, and what it stored is never evicted.
fn recent() -> Vec<Entry> {
    preference("stored").and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
}

fn set_recent(change: impl FnOnce(&mut Vec<Entry>)) {
    let mut entries = recent();
    change(&mut entries);
    set_preference("stored", &serde_json::to_string(&entries).unwrap_or_default());
}

/// The others that are stored, those least recently opened last.
fn others(key: &str) -> Vec<Entry> {
    recent().into_iter().filter(|entry| entry.key != key).collect()
}

/// Room is made first. If the browser's own quota is smaller than ours, more give way.
pub async fn keep(key: &str, name: &str, bytes: &[u8]) -> Result<(), JsValue> {
    let mut used = bytes.len();
    for (place, entry) in (1..).zip(others(key)) {
        used += entry.bytes;
        if place >= MOST_INSTANCES || used > MOST_BYTES {
            delete(&entry.key).await;
        }
    }
    if let Err(refusal) = database::set(key, Some(bytes)).await {
        let mut others = others(key);
        let mut freed = 0;
        let first_evicted = others.iter().rposition(|entry| {
            freed += entry.bytes;
            freed >= bytes.len()
        });
        if !database::is_full(&refusal) {
            return Err(refusal);
        }
        // Nothing is given up unless that frees as much as is needed.
        let Some(first_evicted) = first_evicted else {
            return Err(refusal);
        };
        for entry in others.split_off(first_evicted) {
            delete(&entry.key).await;
        }
        database::set(key, Some(bytes)).await?;
    }
    set_recent(|entries| {
        entries.retain(|entry| entry.key != key);
        entries.insert(0, Entry { key: key.into(), name: name.into(), bytes: bytes.len() });
    });
    Ok(())
}

pub async fn open(key: &str) -> Option<Vec<u8>> {
    set_recent(|entries| {
        if let Some(place) = entries.iter().position(|entry| entry.key == key) {
            entries[..=place].rotate_right(1)
        }
    });
    database::get(key).await
}

/// If the browser refuses, the instance stays in the list.
pub async fn delete(key: &str) {
    if database::set(key, None).await.is_ok() {
        set_recent(|entries| entries.retain(|entry| entry.key != key));
    }
}

pub async fn list() -> Vec<Entry> {
    let keys = database::keys().await;
    let mut entries = recent();
    entries.retain(|entry| keys.contains(&entry.key));
    for key in keys {
        if entries.iter().all(|entry| entry.key != key) {
            let bytes = database::get(&key).await.unwrap_or_default();
            let name = Instance::from_bytes(&bytes).map_or(key.clone(), |instance| instance.name().into());
            entries.push(Entry { key, name, bytes: bytes.len() });
        }
    }
    entries
}
