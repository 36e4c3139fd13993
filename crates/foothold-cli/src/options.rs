//! The flags that several commands share, and the experiment that they describe.

use std::path::PathBuf;

use anyhow::Result;
use clap::{ArgAction, Args};
use foothold::{BucketOrder, Engine, Instance, Link, Method, Outside, Rule, Settings, Site, Source};

use crate::files::{ReadOptions, as_link};
use crate::output::note;

/// How a method runs. Each flag that is given overrides a saved experiment's setting.
#[derive(Args)]
#[command(next_help_heading = "Running")]
pub struct RunOptions {
    /// Under huff and mnl: the follower can't open where the leader opens
    #[arg(long, help_heading = None::<&str>)]
    exclusive: bool,
    /// Exchange the firms: their p and r, their open stores and their sides of the rule. Given twice, it has no effect
    #[arg(long, action = ArgAction::Count, help_heading = None::<&str>)]
    swap: u8,
    /// Let customers stay at home, as if the follower had a store at distance D from everybody, of attractiveness A [default A: the median candidate's]
    #[arg(long, value_name = "D[,A]", allow_negative_numbers = true, help_heading = "Decisions")]
    outside: Option<Outside>,
    /// Under huff and mnl: a store pulls with its attractiveness to this power [default: 1]
    #[arg(long, value_name = "G", allow_negative_numbers = true, help_heading = "Decisions")]
    size_power: Option<f64>,
    /// What solves the subproblems: search, or mip for the integer programs on microlp (small instances) [default: search]
    #[arg(long)]
    engine: Option<Engine>,
    /// Seeds s-shaped:random, random buckets and restarts [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Stop after this long, with the best found so far
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// End once the bounds are within this many points of demand, such as 0.5
    #[arg(long, value_name = "POINTS", allow_negative_numbers = true)]
    gap: Option<f64>,
    /// The most iterations of iterative and alternating [default: no limit], ks and rks [default: 100]
    #[arg(long, value_name = "N")]
    max_iterations: Option<usize>,
    /// Sites in the initial kernel [default: those that are non-zero in the LP]
    #[arg(long, value_name = "N", help_heading = "Kernel search")]
    kernel_size: Option<usize>,
    /// Sites in a bucket [default: as many as in the initial kernel]
    #[arg(long, value_name = "N", help_heading = "Kernel search")]
    bucket_size: Option<usize>,
    /// The most buckets tried [default: 3]
    #[arg(long, value_name = "N", help_heading = "Kernel search")]
    buckets: Option<usize>,
    /// A site leaves the kernel once this many solutions have passed it over [default: 2]
    #[arg(long, value_name = "N", help_heading = "Kernel search")]
    drop_after: Option<usize>,
    /// reduced-cost, marginal-gain or random [default: reduced-cost]
    #[arg(long, value_name = "ORDER", help_heading = "Kernel search")]
    bucket_order: Option<BucketOrder>,
}

/// A setting's key, and its value as text if its flag is given.
pub type Flag = (&'static str, Option<String>);

pub fn flag(key: &'static str, value: Option<impl ToString>) -> Flag {
    (key, value.map(|value| value.to_string()))
}

impl RunOptions {
    /// Changes the settings by these flags and some `more`, all at once.
    pub fn apply(&self, more: impl IntoIterator<Item = Flag>, settings: &mut Settings) -> Result<()> {
        let Self {
            exclusive,
            swap,
            outside,
            size_power,
            engine,
            seed,
            time_limit,
            gap,
            max_iterations,
            kernel_size,
            bucket_size,
            buckets,
            drop_after,
            bucket_order,
        } = *self;
        let flags = [
            flag("exclusive", exclusive.then_some(true)),
            flag("swap", (swap % 2 == 1).then_some(!settings.swap)),
            flag("outside", outside),
            flag("size-power", size_power),
            flag("engine", engine),
            flag("seed", seed),
            flag("time-limit", time_limit),
            flag("gap", gap),
            flag("max-iterations", max_iterations),
            flag("kernel-size", kernel_size),
            flag("bucket-size", bucket_size),
            flag("buckets", buckets),
            flag("drop-after", drop_after),
            flag("bucket-order", bucket_order),
        ];
        let given = flags.into_iter().chain(more).filter_map(|(key, text)| Some((key, text?)));
        Ok(settings.change(given)?)
    }
}

#[derive(Args)]
pub struct ExperimentOptions {
    /// The instance: a file of any format, - for standard input, or a link to the page
    file: PathBuf,
    /// The leader's new stores; 0 if its open ones stay put [default: 3]
    #[arg(short, allow_negative_numbers = true)]
    p: Option<usize>,
    /// The follower's new stores; 0 if its open ones stay put [default: 3]
    #[arg(short, allow_negative_numbers = true)]
    r: Option<usize>,
    /// How customers choose: binary:MU, s-shaped:ALPHA[,BETA], s-shaped:random, s-shaped:file, inverse, logit:BETA,
    /// huff:LAMBDA[,OFFSET] or mnl:BETA [default: binary:0.5]
    #[arg(long)]
    rule: Option<Rule>,
    /// exact, iterative, ks, rks, local, alternating or median [default: exact]
    #[arg(long)]
    method: Option<Method>,
    /// Threads for the exact method [default: 1]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// The leader opens at these sites, which count toward p
    #[arg(long, value_name = "ID,ID,…", allow_hyphen_values = true, help_heading = "Decisions")]
    require: Vec<String>,
    /// The leader doesn't open at these sites; the follower still may
    #[arg(long, value_name = "ID,ID,…", allow_hyphen_values = true, help_heading = "Decisions")]
    forbid: Vec<String>,
    /// With exact: list the K best different sets of sites, up to 100
    #[arg(long, value_name = "K", help_heading = "Decisions")]
    plans: Option<usize>,
    /// Plain text for a link or a saved experiment, which the page shows beside the map
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = None::<&str>)]
    note: Option<String>,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    read: ReadOptions,
}

impl ExperimentOptions {
    /// The experiment as a link describes it, and its instance.
    pub fn load(&self) -> Result<(Link, Instance)> {
        self.load_with_sites(&[])
    }

    /// The same, for a command that has `lists` of sites of its own, which `--candidates` must keep.
    pub fn load_with_sites(&self, lists: &[String]) -> Result<(Link, Instance)> {
        let mut link = if let Some(link) = as_link(&self.file)? {
            if self.read.is_given() {
                note(
                    "warning: the flags about reading are not used, as a link holds its instance ready-made",
                );
            }
            self.read.save_distances(&link.source.instance()?)?;
            link
        } else {
            let mut named_sites = Vec::new();
            for list in [&self.require[..], &self.forbid, lists].concat() {
                named_sites.extend(labels_in(&list)?);
                named_sites.push(list);
            }
            let reading = self.read.read(&self.file, self.rule, named_sites)?;
            let mut link = Link::new(Source::Data(reading.instance), reading.settings.unwrap_or_default());
            link.set_note(reading.experiments_note.as_deref().unwrap_or_default())?;
            link
        };
        if let Some(text) = &self.note {
            link.set_note(text)?;
        }
        let flags = [
            flag("p", self.p),
            flag("r", self.r),
            flag("rule", self.rule),
            flag("method", self.method),
            flag("threads", self.threads),
            flag("plans", self.plans),
        ];
        self.run.apply(flags, &mut link.settings)?;
        let instance = link.source.instance()?;
        for (lists, ids) in
            [(&self.require, &mut link.settings.require), (&self.forbid, &mut link.settings.forbid)]
        {
            let sites = lists.iter().map(|list| sites_in(&instance, list)).collect::<Result<Vec<_>>>()?;
            if !lists.is_empty() {
                *ids = instance.site_labels(&sites.concat());
            }
        }
        link.settings.warning(&instance).inspect(|warning| note(warning));
        Ok((link, instance))
    }
}

/// The sites of a list like `3,17,"Washington, DC"`.
pub fn sites_in(instance: &Instance, list: &str) -> Result<Vec<Site>> {
    if let Ok(site) = instance.find_site(list) {
        return Ok(vec![site]);
    }
    Ok(labels_in(list)?.iter().map(|label| instance.find_site(label)).collect::<Result<_, _>>()?)
}

fn labels_in(list: &str) -> Result<Vec<String>> {
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).trim(csv::Trim::All).from_reader(list.as_bytes());
    Ok(reader.deserialize().next().transpose()?.unwrap_or_default())
}
