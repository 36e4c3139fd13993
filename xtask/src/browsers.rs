//! Node.js, the npm packages, and browsers to test in. Those that are missing are installed.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::debian;
use crate::shell::{Run, cache, command, on_path, root, say};

const LEAST_NODE: u32 = 20;
/// What npm fetches where the machine's own is older, as Debian 12's is.
const NODE: &str = "node@20.20.2";

pub struct Node {
    /// Goes first on the PATH.
    own: Option<PathBuf>,
}

impl Node {
    pub fn ensure() -> Result<Self> {
        if on_path("npm").is_none() {
            debian::install(&["nodejs", "npm"], "The browser tests need Node.js, with npm: install it")?;
        }
        let version = command("node --version").read()?;
        let major: u32 = version
            .trim_start_matches('v')
            .split('.')
            .next()
            .and_then(|major| major.parse().ok())
            .context("node has no version")?;
        let home = cache()?.join(NODE);
        let own = (major < LEAST_NODE).then(|| home.join("node_modules/node/bin"));
        if own.as_ref().is_some_and(|folder| !folder.exists()) {
            say(&format!(
                "Node.js {version} is too old for the tests: installing {NODE} into {}",
                home.display()
            ));
            command(&format!("npm install --no-audit --no-fund {NODE} --prefix")).arg(&home).run()?;
        }
        let node = Self { own };
        let lock = std::fs::read("package-lock.json")?;
        let installed = root().join("node_modules/.installed-lock");
        if std::fs::read(&installed).ok().as_ref() != Some(&lock) {
            say("Installing the browser tests' npm packages into node_modules/");
            node.command("npm ci --no-audit --no-fund")?.run()?;
            std::fs::write(installed, lock)?;
        }
        Ok(node)
    }

    pub fn command(&self, words: &str) -> Result<Command> {
        let mut command = command(words);
        let path = std::env::var_os("PATH").unwrap_or_default();
        command
            .env("PATH", std::env::join_paths(self.own.iter().cloned().chain(std::env::split_paths(&path)))?);
        Ok(command)
    }
}

/// Playwright, and where its browsers are.
pub struct Browsers {
    pub node: Node,
    /// Each with the variable that tells the tests of it.
    paths: Vec<(&'static str, PathBuf)>,
}

fn find(variable: &'static str, programs: &[&str]) -> Option<(&'static str, PathBuf)> {
    let found = std::env::var_os(variable)
        .map(PathBuf::from)
        .or_else(|| programs.iter().find_map(|program| on_path(program)));
    Some((variable, found?))
}

impl Browsers {
    /// With none on the PATH, Playwright uses its own.
    pub fn chromium() -> Result<Self> {
        let node = Node::ensure()?;
        let found = || find("FOOTHOLD_CHROMIUM", &["chromium", "chromium-browser", "google-chrome"]);
        if found().is_none()
            && (debian::was_used() || node.command("npx playwright install chromium")?.run().is_err())
        {
            debian::install(
                &["chromium"],
                "The browser tests need Chromium: install it, or give its path in FOOTHOLD_CHROMIUM",
            )?;
        }
        Ok(Self { node, paths: found().into_iter().collect() })
    }

    pub fn webkit_and_firefox() -> Result<Self> {
        let mini_browser =
            format!("/usr/lib/{}-linux-gnu/webkit2gtk-4.1/MiniBrowser", std::env::consts::ARCH);
        let found = || -> Option<Vec<_>> {
            on_path("xvfb-run")?;
            Some(vec![
                find("FOOTHOLD_WEBKIT", &["MiniBrowser", &mini_browser])?,
                find("FOOTHOLD_FIREFOX", &["firefox", "firefox-esr"])?,
            ])
        };
        let otherwise = "These tests need xvfb-run, Firefox and WebKitGTK's MiniBrowser: install them, and if need be give their paths in FOOTHOLD_FIREFOX and FOOTHOLD_WEBKIT";
        if found().is_none() {
            debian::install(&["webkit2gtk-driver", "firefox-esr", "xvfb", "xauth"], otherwise)?;
        }
        Ok(Self { node: Node::ensure()?, paths: found().context(otherwise)? })
    }

    /// `foothold` is the binary whose answers the page's are compared with.
    pub fn playwright(&self, arguments: &str, foothold: &Path) -> Result<Command> {
        let mut playwright = self.node.command(&format!("npx playwright test {arguments}"))?;
        playwright.envs(self.paths.iter().cloned()).env("FOOTHOLD_BINARY", foothold);
        Ok(playwright)
    }
}
