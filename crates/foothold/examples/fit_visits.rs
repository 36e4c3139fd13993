//! Fits Huff's rule to visits that are in memory, and solves under the fitted rule.

use foothold::{Instance, Settings, Visits};

fn main() -> foothold::Result<()> {
    let minutes = [[2.0, 9.0, 6.0], [5.0, 4.0, 7.0], [10.0, 3.0, 4.0]];
    let counts = [[40.0, 3.0, 6.0], [14.0, 20.0, 8.0], [2.0, 30.0, 18.0]];
    let instance = Instance::from_matrix("survey", &[500.0, 400.0, 600.0], &minutes)?;

    let mut seen = Vec::new();
    for (customer, row) in instance.customers().zip(counts) {
        seen.extend(
            instance.sites().zip(row).map(|(site, count)| (customer, instance.site_point(site), count)),
        );
    }
    let fit = Visits::from_counts(&instance, seen)?.fit("huff:2".parse()?, None)?;

    let mut settings = Settings::new(1, 1);
    fit.apply(&mut settings);
    println!("Under {}, open at {:?}", settings.rule, foothold::solve(&instance, &settings)?.leader);
    Ok(())
}
