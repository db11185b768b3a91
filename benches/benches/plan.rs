//! The default mode of `owl-lp` beside Owl's, in CPU time, on the realistic households.
//!
//! The interpreter needs the packages in `baselines/owl-requirements.txt`. With the argument
//! `claims`, it times only the search over claiming ages.

use std::hint::black_box;

use cpu_time::ProcessTime;
use decum_benches::{Fallible, Race, field, python};
use owl_lp::{CaseReader, Solver};
use serde_json::json;

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/owl-lp/tests/cases");
const ROUNDS: usize = 3;

fn main() -> Fallible {
    if std::env::args().any(|argument| argument == "claims") {
        return claiming_ages();
    }
    let mut names = Vec::new();
    for entry in std::fs::read_dir(CASES)? {
        let file = entry?.file_name().to_string_lossy().into_owned();
        names.extend(
            file.strip_suffix(".expected.json") // The search for claiming ages has a race of its own.
                .filter(|name| *name >= "09" && !name.starts_with("31"))
                .map(String::from),
        );
    }
    names.sort();

    println!(
        "{:28}{:>10}{:>10}{:>8}{:>16}",
        "case", "ours, ms", "Owl, ms", "ratio", "objective gain"
    );
    let mut races = Vec::new();
    for name in &names {
        let case = format!("{CASES}/{name}.toml");
        let owl = python("owl.py", &json!({ "case": case, "rounds": ROUNDS }))?;
        let problem = CaseReader::new().first_year(field(&owl, "year")? as i32).read(&case)?;
        let (mut ours, mut objective) = (f64::INFINITY, 0.0);
        for _ in 0..ROUNDS {
            let start = ProcessTime::now();
            objective = Solver::new().solve(black_box(&problem))?.objective;
            ours = ours.min(start.elapsed().as_secs_f64());
        }
        let baseline = field(&owl, "seconds")?;
        let gain = 100.0 * (objective / field(&owl, "objective")? - 1.0);
        println!(
            "{name:28}{:10.1}{:10.1}{:8.1}{gain:+15.3}%",
            1e3 * ours,
            1e3 * baseline,
            baseline / ours
        );
        races.push(Race { ours, baseline });
    }

    let mean = |time: fn(&Race) -> f64| {
        (races.iter().map(|race| time(race).ln()).sum::<f64>() / races.len() as f64).exp()
    };
    Race { ours: mean(|race| race.ours), baseline: mean(|race| race.baseline) }
        .report("Geometric mean", 20.0);
    let closest =
        races.iter().min_by(|a, b| (a.baseline / a.ours).total_cmp(&(b.baseline / b.ours)));
    closest.ok_or("no cases")?.report("Closest case", 1.0);
    claiming_ages()
}

/// Owl takes long enough to be timed once.
fn claiming_ages() -> Fallible {
    let case = format!("{CASES}/31_ss_claim_age.toml");
    let owl = python("owl.py", &json!({ "case": case, "rounds": 1 }))?;
    let problem = CaseReader::new().first_year(field(&owl, "year")? as i32).read(&case)?;
    let start = ProcessTime::now();
    let claims = Solver::new().search_claims(black_box(&problem))?;
    let race = Race { ours: start.elapsed().as_secs_f64(), baseline: field(&owl, "seconds")? };
    race.report("Claiming ages of case 31", 20.0);
    let gain = 100.0 * (claims.plan.objective / field(&owl, "objective")? - 1.0);
    println!("  {} ages, objective {gain:+.3}%", claims.tables[0].rows.len());
    Ok(())
}
