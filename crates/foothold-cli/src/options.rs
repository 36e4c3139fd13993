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
    /// Exchange the firms: their p and r, their open stores and their sides of the rule. Twice is not at all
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

impl RunOptions {
    pub fn apply(&self, settings: &mut Settings) {
        settings.exclusive |= self.exclusive;
        settings.swap ^= self.swap % 2 == 1;
        settings.outside = self.outside.or(settings.outside);
        settings.size_power = self.size_power.unwrap_or(settings.size_power);
        settings.engine = self.engine.unwrap_or(settings.engine);
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.time_limit = self.time_limit.or(settings.time_limit);
        settings.max_iterations = self.max_iterations.or(settings.max_iterations);
        let kernel = &mut settings.kernel;
        kernel.size = self.kernel_size.or(kernel.size);
        kernel.bucket_size = self.bucket_size.or(kernel.bucket_size);
        kernel.buckets = self.buckets.unwrap_or(kernel.buckets);
        kernel.drop_after = self.drop_after.unwrap_or(kernel.drop_after);
        kernel.order = self.bucket_order.unwrap_or(kernel.order);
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
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    read: ReadOptions,
}

impl ExperimentOptions {
    /// The experiment as a link describes it, and its instance.
    pub fn load(&self) -> Result<(Link, Instance)> {
        let mut link = if let Some(link) = as_link(&self.file)? {
            if self.read.is_given() {
                note(
                    "warning: the flags about reading are not used, as a link holds its instance ready-made",
                );
            }
            link
        } else {
            let reading = self.read.read(&self.file, self.rule)?;
            Link::new(Source::Data(reading.instance), reading.settings.unwrap_or_default())
        };
        let settings = &mut link.settings;
        self.run.apply(settings);
        settings.p = self.p.or(settings.p);
        settings.r = self.r.or(settings.r);
        settings.rule = self.rule.unwrap_or(settings.rule);
        // A saved experiment's exclusive sites and size power go with its rule.
        settings.exclusive &= self.run.exclusive || self.rule.is_none_or(Rule::is_proportional);
        if self.run.size_power.is_none() && self.rule.is_some_and(|rule| !rule.is_proportional()) {
            settings.size_power = 1.0;
        }
        settings.plans = self
            .plans
            .or(settings.plans.filter(|_| self.method.is_none_or(|method| method == Method::Exact)));
        settings.threads = self.threads.unwrap_or(settings.threads);
        let implied = settings.engine == Engine::Mip && settings.method == Method::Exact;
        settings.method = self.method.unwrap_or(if implied { Method::Iterative } else { settings.method });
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
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).trim(csv::Trim::All).from_reader(list.as_bytes());
    let labels = reader.records().next().transpose()?.unwrap_or_default();
    Ok(labels.iter().map(|label| instance.find_site(label)).collect::<Result<_, _>>()?)
}
