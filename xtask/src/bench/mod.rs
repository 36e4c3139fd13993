//! The benchmarks, as one Markdown table. They report figures and never fail on time; a wrong value does fail.

mod contested;
mod decisions;
mod fit;
mod highs;
mod large;
mod mature;
mod product;
mod proportional;
mod published;
mod roads;
mod runner;
mod small;
mod solved;

use anyhow::{Context, Result};

use runner::Bench;

#[derive(clap::Args)]
pub struct Options {
    /// Fewer instances and shorter limits: a few minutes
    #[arg(long)]
    quick: bool,
    /// Run only these parts: decisions, fit, mature, mature-huff, nation, frames, contested, generated,
    /// uniform, ties, published, scale, stopped, large, huff, capture, threads,
    /// loading, roads, highs, page. These long ones run only when named: study, guo, deep, far, contested-rules
    #[arg(long, value_delimiter = ',', value_name = "PART,…")]
    only: Vec<String>,
    /// The commit whose build runs beside this one
    #[arg(long, value_name = "COMMIT", default_value = "64a472d")]
    beside: String,
}

type Suite = fn(&Bench) -> Result<()>;

const PARTS: [(&str, Suite); 21] = [
    ("decisions", decisions::run),
    ("fit", fit::run),
    ("mature", mature::nearest),
    ("mature-huff", mature::proportional),
    ("nation", mature::nation),
    ("frames", mature::frames),
    ("contested", contested::run),
    ("generated", small::generated),
    ("uniform", small::uniform),
    ("ties", small::ties),
    ("published", published::some),
    ("scale", large::scale),
    ("stopped", large::stopped),
    ("large", large::beyond_a_proof),
    ("huff", proportional::huff),
    ("capture", proportional::capture),
    ("threads", small::threads),
    ("loading", product::loading),
    ("roads", roads::run),
    ("highs", highs::compare),
    ("page", product::page),
];

const LONG_PARTS: [(&str, Suite); 5] = [
    ("study", product::study),
    ("guo", published::all),
    ("deep", small::deep),
    ("far", large::far),
    ("contested-rules", contested::other_rules),
];

pub fn run(options: &Options) -> Result<()> {
    let named = |name: &String| {
        let part = PARTS.iter().chain(&LONG_PARTS).find(|(part, _)| part == name);
        part.copied().with_context(|| format!("there is no part called {name}: see --help"))
    };
    let parts = if options.only.is_empty() {
        PARTS.to_vec()
    } else {
        options.only.iter().map(named).collect::<Result<_>>()?
    };
    let bench = Bench::new(options.quick, &options.beside)?;
    println!("| work | measured |\n|---|---|");
    parts.iter().try_for_each(|(_, suite)| suite(&bench))
}
