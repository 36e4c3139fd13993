//! Builds the static site.
//!
//! Everything but `index.html`, the service worker and the publisher's settings goes in a folder named after its contents. So a
//! page never meets a worker of another release, whatever a host or a browser has cached.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};

use anyhow::Result;

use crate::shell::{Run, root, say, target};
use crate::wasm::Wasm;

/// Stands for the release's folder in `Trunk.toml`, `index.html` and the service worker.
const PLACEHOLDER: &str = "__RELEASE__";
const AT_TOP: [&str; 3] = ["index.html", "service-worker.js", "settings.json"];

pub fn build(wasm: &Wasm) -> Result<()> {
    say("Building the page with Trunk");
    let staged = target().join("site");
    fs::create_dir_all(&staged)?;
    wasm.command("trunk", "build --release --locked --skip-version-check --dist")?
        .arg(&staged)
        .env_remove("NO_COLOR")
        // Standard output is for results, such as the benchmarks' table.
        .stdout(std::io::stderr())
        .run()?;

    let mut files = Vec::new();
    for entry in fs::read_dir(&staged)? {
        let entry = entry?;
        if entry.file_type()?.is_file() {
            let name = entry.file_name().to_string_lossy().into_owned();
            files.push((name, fs::read(entry.path())?));
        }
    }
    files.sort();
    let mut hasher = DefaultHasher::new();
    files.hash(&mut hasher);
    let release = format!("release-{:08x}", hasher.finish() as u32);

    let site = root().join("pkg");
    if site.exists() {
        fs::remove_dir_all(&site)?;
    }
    fs::create_dir_all(site.join(&release))?;
    for (name, bytes) in files {
        if AT_TOP.contains(&name.as_str()) {
            fs::write(site.join(name), String::from_utf8(bytes)?.replace(PLACEHOLDER, &release))?;
        } else {
            fs::write(site.join(&release).join(name), bytes)?;
        }
    }
    say("The site is in pkg/");
    Ok(())
}
