//! The exact search by HiGHS.

use std::time::{Duration, Instant};

use good_lp::{Expression, ProblemVariables, SolverModel, Variable, variable};

use crate::search::{Proof, Search};
use crate::{Column, Model};

/// HiGHS's best values, if it has any, and its proven least cost.
struct Answer {
    x: Option<Vec<f64>>,
    bound: f64,
    is_complete: bool,
}

/// A bound may pass a known plan by this share before that shows it to be wrong: HiGHS's tolerances.
const TOLERANCE: f64 = 1e-6;

/// Offers HiGHS's plan to `search`, and returns what it has proven.
pub(crate) fn prove(search: &mut Search, gap: f64, time_limit: Duration) -> Proof {
    let model = Model::new(search.model);
    let Some(Answer { x, bound, is_complete }) = solve(&model, model.columns(), gap, time_limit)
    else {
        return Proof { bound: f64::NEG_INFINITY, is_complete: true };
    };
    if let Some(x) = x {
        search.start_from_point(&x);
    }
    let is_wrong = search
        .best
        .as_ref()
        .is_some_and(|best| bound > best.cost + TOLERANCE * (1.0 + best.cost.abs()));
    Proof { bound: if is_wrong { f64::NEG_INFINITY } else { bound }, is_complete }
}

fn solve(model: &Model, columns: &[Column], gap: f64, time_limit: Duration) -> Option<Answer> {
    let mut variables = ProblemVariables::new();
    let x: Vec<Variable> = (columns.iter())
        .map(|column| {
            let bounded = variable().min(column.lower).max(column.upper);
            variables.add(if column.binary { bounded.integer() } else { bounded })
        })
        .collect();
    let cost: Expression = columns.iter().zip(&x).map(|(column, &x)| column.cost * x).sum();
    let mut problem = variables.minimise(cost).using(good_lp::highs);
    for (row, &rhs) in model.matrix().to_csr().outer_iterator().zip(model.rhs()) {
        let sum: Expression = row.iter().map(|(column, &value)| value * x[column]).sum();
        problem.add_constraint(sum.eq(rhs));
    }

    // `good_lp` reports no bound, so the last step goes through the model that it has built.
    let mut highs = problem.try_into_inner().ok()?;
    highs.make_quiet();
    highs.try_set_option("mip_rel_gap", gap).ok()?;
    highs.try_set_option("time_limit", time_limit.as_secs_f64()).ok()?;
    highs.try_set_option("mip_feasibility_tolerance", 1e-8).ok()?;
    let start = Instant::now();
    let solved = highs.try_solve().ok()?;
    let is_complete = start.elapsed() < time_limit;
    let has_plan = solved.int_info_value(c"primal_solution_status").ok()? == 2;
    let bound = if columns.iter().any(|column| column.binary) {
        solved.double_info_value(c"mip_dual_bound").ok()?
    } else {
        f64::NEG_INFINITY
    };
    Some(Answer {
        x: has_plan.then(|| solved.get_solution().columns().to_vec()),
        bound,
        is_complete,
    })
}

#[cfg(all(test, feature = "files"))]
mod tests {
    use decum_simplex::{Program, Simplex, Status};

    use super::*;
    use crate::CaseReader;

    #[test]
    fn the_simplex_agrees_with_highs_on_every_case() {
        let mut compared = 0;
        for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap()
        {
            let path = entry.unwrap().path();
            let Some(stem) = path.to_str().unwrap().strip_suffix(".expected.json") else {
                continue;
            };
            let problem = CaseReader::new().first_year(2026).read(format!("{stem}.toml")).unwrap();
            let model = problem.model();
            let (matrix, each) = (model.matrix(), |of: fn(&Column) -> f64| {
                model.columns().iter().map(of).collect::<Vec<_>>()
            });
            let costs = each(|column| column.cost);
            let mut simplex = Simplex::new(&Program {
                starts: matrix.indptr().raw_storage(),
                rows: matrix.indices(),
                values: matrix.data(),
                rhs: model.rhs(),
                costs: &costs,
                lower: &each(|column| column.lower),
                upper: &each(|column| column.upper),
            })
            .unwrap();
            assert_eq!(simplex.solve(), Status::Optimal);

            let relax = |column: &Column| Column { binary: false, ..column.clone() };
            let relaxed: Vec<Column> = model.columns().iter().map(relax).collect();
            let x = solve(&model, &relaxed, 0.0, Duration::from_secs(600)).unwrap().x.unwrap();
            let difference =
                simplex.cost() / costs.iter().zip(x).map(|(cost, x)| cost * x).sum::<f64>() - 1.0;
            println!("{:28} {difference:+.1e}", problem.name());
            assert!(difference.abs() < 1e-6);
            compared += 1;
        }
        assert_eq!(compared, 30);
    }
}
