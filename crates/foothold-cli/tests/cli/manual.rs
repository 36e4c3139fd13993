//! Every command and link in the README, the docs and `--help` works.

use std::fs;
use std::path::{Path, PathBuf};

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let paths = fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

/// Runs the `foothold` lines of a text in order, in a new folder. Returns what each printed.
#[cfg(unix)]
fn run_commands(text: &str) -> Vec<String> {
    let folder = crate::common::workplace();
    // The manual's commands are run from a checkout.
    std::os::unix::fs::symlink(
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs"),
        folder.path().join("docs"),
    )
    .unwrap();
    // This stands in for the ten layouts that aren't ours to ship.
    fs::write(folder.path().join("111EuclS.txt"), fs::read(folder.path().join("towns.csv")).unwrap())
        .unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_foothold")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let text = text.replace("\\\n", "");
    let commands: Vec<&str> =
        text.lines().map(str::trim).filter(|line| line.starts_with("foothold ")).collect();
    let run = |line: &&str| {
        // The whole study takes minutes, and `cargo xtask bench` runs it: here it gets no time to solve.
        let line = if line.starts_with("foothold study") && !line.contains("--pairs") {
            format!("{line} --time-limit 0")
        } else {
            (*line).to_owned()
        };
        let output = std::process::Command::new("sh")
            .args(["-ec", &line])
            .env("PATH", &path)
            .current_dir(folder.path())
            .output()
            .unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    commands.iter().map(run).collect()
}

#[cfg(unix)]
#[test]
fn every_command_runs() {
    assert!(pages().iter().map(|(_, text)| run_commands(text).len()).sum::<usize>() >= 15);
    for command in ["", "solve", "evaluate", "rank", "fit", "generate", "study", "export", "link"] {
        let help = crate::common::command(Path::new("."), &format!("{command} --help"))
            .env("COLUMNS", "80")
            .output();
        let help = String::from_utf8(help.unwrap().stdout).unwrap();
        // An example that a narrow terminal wraps can't be pasted.
        let examples = help.split("Examples:\n").nth(1).and_then(|rest| rest.split("\n\n").next());
        let examples = examples.unwrap_or_else(|| panic!("{command} --help has no example"));
        assert_eq!(run_commands(examples).len(), examples.replace("\\\n", "").lines().count(), "{examples}");
    }
}

#[test]
fn every_sample_file_is_solved() {
    let mut samples = 0;
    for (_, text) in pages() {
        for sample in ["```csv\n", "```json\n"].iter().flat_map(|fence| text.split(fence).skip(1)) {
            let instance = foothold::read("sample", sample.split("```").next().unwrap().as_bytes()).unwrap();
            assert_eq!(
                foothold::solve(&instance, &Default::default()).unwrap().status,
                foothold::Status::Optimal
            );
            samples += 1;
        }
    }
    assert!(samples >= 2);
}

#[test]
fn every_link_leads_somewhere() {
    let mut experiments = 0;
    for (path, text) in pages() {
        for fragment in text.split('`').filter(|code| code.starts_with("#v=")) {
            experiments += 1;
            assert_ne!(
                crate::common::json(Path::new("."), &format!("solve {fragment}"))["status"],
                "unproven"
            );
        }
        for target in text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            if target.starts_with("https://") {
                continue;
            }
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(file.exists(), "{target} in {}", path.display());
            let is_it = |line: &str| {
                line.starts_with('#')
                    && line
                        .trim_start_matches(['#', ' '])
                        .to_lowercase()
                        .replace(' ', "-")
                        .replace(['\'', ',', '.'], "")
                        == heading
            };
            assert!(
                heading.is_empty() || fs::read_to_string(file).unwrap().lines().any(is_it),
                "{target} in {}",
                path.display()
            );
        }
    }
    assert!(experiments > 0);
}

/// A block of text holds pieces of what the commands above it print, in order, with an ellipsis between two.
#[cfg(unix)]
#[test]
fn the_analysts_page_shows_what_its_commands_print() {
    let (_, text) = pages().into_iter().find(|(path, _)| path.ends_with("analysts.md")).unwrap();
    let mut outputs = run_commands(&text).into_iter();
    let mut printed = String::new();
    let mut pieces = 0;
    for block in text.split("```").skip(1).step_by(2) {
        if let Some(commands) = block.strip_prefix("sh\n") {
            printed = outputs.by_ref().take(commands.matches("foothold ").count()).collect();
        }
        for piece in block.strip_prefix("text\n").into_iter().flat_map(|shown| shown.split("…\n")) {
            printed = printed
                .split_once(piece)
                .unwrap_or_else(|| panic!("{piece}is not in\n{printed}"))
                .1
                .to_owned();
            pieces += 1;
        }
    }
    assert!(pieces >= 10);
}
